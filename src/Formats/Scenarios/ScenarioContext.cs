using Fleet.Formats.Input;

namespace Fleet.Formats.Scenarios;

/// <summary>What reading a scenario needs from outside it: the files that it names, and somewhere to put warnings.</summary>
/// <param name="Open">Opens a file, given its path as the scenario writes it and the location of that path.</param>
internal sealed record ScenarioContext(Func<string, Location, InputFile> Open, Action<string> Warn)
{
    /// <summary>
    /// Lists the files directly in a folder, each under its path as the scenario would write it. It gives null if the path is not
    /// a folder.
    /// </summary>
    public Func<string, Location, IEnumerable<KeyValuePair<string, InputFile>>?> OpenFolder { get; init; } = (_, _) => null;

    /// <summary>Is told of each file that the mission needs, among those that <see cref="OpenFolder"/> has listed.</summary>
    public Action<string, InputFile> NoteUse { get; init; } = (_, _) => { };

    /// <summary>Makes a context that opens files on disk, relative to the scenario's folder.</summary>
    public static ScenarioContext Beside(string scenarioPath, Action<string> warn)
    {
        var folder = Path.GetDirectoryName(scenarioPath) ?? "";
        return new ScenarioContext((path, at) => InputFile.FromDisk(Path.Combine(folder, path), at), warn)
        {
            OpenFolder = (path, at) => FilesOnDisk(Path.Combine(folder, path), path, at),
        };
    }

    /// <summary>The start of the path of every file in a folder.</summary>
    public static string PrefixOf(string folder) => folder.TrimEnd('/', '\\') + "/";

    private static Dictionary<string, InputFile>? FilesOnDisk(string folder, string writtenAs, Location at)
    {
        if (!Directory.Exists(folder))
        {
            return null;
        }

        try
        {
            return Directory.EnumerateFiles(folder).ToDictionary(
                path => PrefixOf(writtenAs) + Path.GetFileName(path), path => new InputFile(path, () => File.OpenRead(path)));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw at.Error($"the folder cannot be read. {failure.Message}");
        }
    }
}
