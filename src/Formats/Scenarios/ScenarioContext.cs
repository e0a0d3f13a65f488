using Fleet.Formats.Input;

namespace Fleet.Formats.Scenarios;

/// <summary>What reading a scenario needs from outside it: the files that it names, and somewhere to put warnings.</summary>
/// <param name="Open">Takes a path as the scenario gives it, and where it does.</param>
internal sealed record ScenarioContext(Func<string, Location, InputFile> Open, Action<string> Warn)
{
    /// <summary>Opens files on disk, relative to the scenario's folder.</summary>
    public static ScenarioContext Beside(string scenarioPath, Action<string> warn) =>
        new((path, at) => InputFile.FromDisk(Path.Combine(Path.GetDirectoryName(scenarioPath) ?? "", path), at), warn);
}
