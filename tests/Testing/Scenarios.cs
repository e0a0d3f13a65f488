using System.Text;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;

namespace Fleet.Testing;

/// <summary>Reads scenarios through the product's own reader.</summary>
internal static class Scenarios
{
    public static T Case<T>(string name, params string[] overrides)
        where T : Mission => (T)ScenarioReader.Read(Cases.PathOf(name), overrides, _ => { }).Mission;

    public static T Parse<T>(string json, params string[] overrides)
        where T : Mission => (T)WithFiles(json, [], overrides).Mission;

    /// <summary>A scenario whose only file is called "data".</summary>
    public static Scenario WithFile(string json, string data, params string[] overrides) =>
        WithFiles(json, new() { ["data"] = Encoding.UTF8.GetBytes(data) }, overrides);

    public static Scenario WithFiles(
        string json, Dictionary<string, byte[]> files, string[] overrides = null, Action<string> warn = null) =>
        ScenarioReader.Read(
            InputFile.FromBytes("scenario.json", Encoding.UTF8.GetBytes(json)),
            overrides ?? [],
            new ScenarioContext(
                (name, at) => InputFile.FromBytes(name, files.GetValueOrDefault(name) ?? throw at.Expected("a file", "none")),
                warn ?? (_ => { })));
}
