using System.Text;
using Fleet.Formats.Input;

namespace Fleet.Formats.Results;

/// <summary>
/// Files that appear whole or not at all. They are written under temporary names, and renamed by <see cref="Commit"/>.
/// Without that, disposing leaves the folder as it was.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string _path;
    private readonly List<string> _madeFolders = [];
    private readonly List<(StreamWriter Writer, string Draft, string Final)> _files = [];

    public OutputFolder(string path)
    {
        _path = path.Length > 0 ? path : ".";
        Guard(_path, () =>
        {
            for (var folder = Path.GetFullPath(_path); folder is not null
                && !Path.Exists(folder); folder = Path.GetDirectoryName(folder))
            {
                _madeFolders.Add(folder);
            }

            return Directory.CreateDirectory(_path);
        });
    }

    /// <summary>Writes one file whole or not at all.</summary>
    public static void WriteFile(string path, Action<TextWriter> write)
    {
        using var folder = new OutputFolder(Path.GetDirectoryName(path) ?? "");
        write(folder.Create(Path.GetFileName(path)));
        folder.Commit();
    }

    /// <summary>The writer belongs to the folder, which closes it.</summary>
    public TextWriter Create(string name)
    {
        var (draft, final) = (Path.Combine(_path, $".{name}.{Path.GetRandomFileName()}.part"), Path.Combine(_path, name));
        var writer = Directory.Exists(final)
            ? throw new Location(final).Expected("a file to write", "a folder")
            : Guard(final, () =>
                new StreamWriter(draft, append: false, new UTF8Encoding(false), bufferSize: 1 << 16) { NewLine = "\n" });
        _files.Add((writer, draft, final));
        return writer;
    }

    public void Commit()
    {
        _files.ForEach(file => file.Writer.Dispose());
        _files.ForEach(file => File.Move(file.Draft, file.Final, overwrite: true));
        _files.Clear();
        _madeFolders.Clear();
    }

    public void Dispose()
    {
        foreach (var (writer, draft, _) in _files)
        {
            try
            {
                writer.Dispose();
            }
            catch (IOException)
            {
                // The disk is full, and the draft is going anyway.
            }

            File.Delete(draft);
        }

        foreach (var folder in _madeFolders.Where(
            folder => Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            Directory.Delete(folder);
        }
    }

    private static T Guard<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Location(path).Error($"expected a place that can be written to. {failure.Message}");
        }
    }
}
