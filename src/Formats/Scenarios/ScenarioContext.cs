using Fleet.Formats.Input;

namespace Fleet.Formats.Scenarios;

/// <summary>What reading a scenario needs from outside it: the files that it names, and somewhere to put warnings.</summary>
/// <param name="Open">Opens a file, given its path as the scenario writes it and the location of that path.</param>
internal sealed record ScenarioContext(Func<string, Location, InputFile> Open, Action<string> Warn)
{
    /// <summary>Makes a context that opens files on disk, relative to the scenario's folder.</summary>
    public static ScenarioContext Beside(string scenarioPath, Action<string> warn)
    {
        var folder = Path.GetDirectoryName(scenarioPath) ?? "";
        return new ScenarioContext((path, at) => InputFile.FromDisk(Path.Combine(folder, path), at), warn);
    }
}
