using System.Text;
using Fleet.Formats.Input;

namespace Fleet.Formats.Results;

/// <summary>
/// Files that appear whole or not at all. They are written under temporary names, and renamed by <see cref="Commit"/>.
/// Without that, disposing leaves the folder as it was.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly string _path;
    private readonly List<DraftFile> _drafts = [];

    // The folders that the constructor had to create, innermost first.
    private readonly List<string> _createdFolders = [];

    /// <summary>Creates the folder and its parents, if they are missing.</summary>
    /// <param name="path">Empty for the current folder.</param>
    /// <exception cref="InputException">The folder cannot be created.</exception>
    public OutputFolder(string path)
    {
        _path = path.Length > 0 ? path : ".";
        try
        {
            _createdFolders.AddRange(MissingFolders(_path));
            Directory.CreateDirectory(_path);
        }
        catch (Exception failure) when (IsPathFailure(failure))
        {
            throw Unwritable(_path, failure);
        }
    }

    /// <summary>Writes one file whole or not at all.</summary>
    public static void WriteFile(string path, Action<TextWriter> write)
    {
        using var folder = new OutputFolder(Path.GetDirectoryName(path) ?? "");
        write(folder.Create(Path.GetFileName(path)));
        folder.Commit();
    }

    /// <summary>Starts a file in UTF-8 with line feeds. The writer belongs to the folder, which closes it.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public TextWriter Create(string name)
    {
        var draftPath = Path.Combine(_path, $".{name}.{Path.GetRandomFileName()}.part");
        var finalPath = Path.Combine(_path, name);
        if (Directory.Exists(finalPath))
        {
            throw new Location(finalPath).Expected("a file to write", "a folder");
        }

        try
        {
            var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            var writer = new StreamWriter(draftPath, append: false, encoding, BufferSize) { NewLine = "\n" };
            _drafts.Add(new DraftFile(writer, draftPath, finalPath));
            return writer;
        }
        catch (Exception failure) when (IsPathFailure(failure))
        {
            throw Unwritable(finalPath, failure);
        }
    }

    /// <summary>Gives every file its final name, replacing any file that has it.</summary>
    public void Commit()
    {
        // Closing a file can fail on a full disk, so all are closed before the first is renamed.
        foreach (var draft in _drafts)
        {
            draft.Writer.Dispose();
        }

        foreach (var draft in _drafts)
        {
            File.Move(draft.DraftPath, draft.FinalPath, overwrite: true);
        }

        _drafts.Clear();
        _createdFolders.Clear();
    }

    /// <summary>Deletes the files that were not committed, and the folders created for them if those are empty.</summary>
    public void Dispose()
    {
        foreach (var draft in _drafts)
        {
            try
            {
                draft.Writer.Dispose();
            }
            catch (IOException)
            {
                // The disk is full, and the draft is deleted anyway.
            }

            File.Delete(draft.DraftPath);
        }

        foreach (var folder in _createdFolders)
        {
            if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }
    }

    private static IEnumerable<string> MissingFolders(string path)
    {
        var folder = Path.GetFullPath(path);
        while (folder is not null && !Path.Exists(folder))
        {
            yield return folder;
            folder = Path.GetDirectoryName(folder);
        }
    }

    private static bool IsPathFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException;

    private static InputException Unwritable(string path, Exception failure) =>
        new Location(path).Error($"expected a place that can be written to. {failure.Message}");

    /// <summary>A file that is being written under a temporary name.</summary>
    private sealed record DraftFile(StreamWriter Writer, string DraftPath, string FinalPath);
}
