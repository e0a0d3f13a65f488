namespace Fleet.Storage.Databases;

/// <summary>Keeps a SQLite database's folder to one process at a time.</summary>
internal static class DataFolder
{
    private const string LockFileName = "fleet.lock";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>
    /// Creates the folder if it is missing, and locks it until the returned stream is disposed. The operating system drops
    /// the lock when the process ends, however it does.
    /// </summary>
    /// <exception cref="UnusableDatabaseException">The folder cannot be written to, or another process has it.</exception>
    public static FileStream Lock(string folder)
    {
        Create(folder);
        var path = Path.Combine(folder, LockFileName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new UnusableDatabaseException(
                $"{folder}: this data folder is in use by another Fleet process. Stop that one, or give another --data.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw NotWritable(folder, failure);
        }
    }

    private static void Create(string folder)
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                Directory.CreateDirectory(folder);
            }
            else
            {
                Directory.CreateDirectory(folder, OwnerOnly);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw NotWritable(folder, failure);
        }
    }

    private static UnusableDatabaseException NotWritable(string folder, Exception failure) =>
        new($"{folder}: expected a folder that can be written to. {failure.Message}");
}
