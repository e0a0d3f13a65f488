namespace Fleet.Formats.Input;

/// <summary>The binary format that wraps a file's content.</summary>
internal enum FileContainer
{
    None,
    Gzip,
    Zip,

    /// <summary>Microsoft's format for .xls workbooks, and for .xlsx ones that have a password.</summary>
    CompoundFile,
}

/// <summary>Recognises a file's container by its first bytes.</summary>
internal static class FileSignature
{
    /// <summary>Takes a seekable stream that is at its start, and leaves it there.</summary>
    public static FileContainer Of(Stream stored)
    {
        Span<byte> start = stackalloc byte[4];
        var length = stored.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stored.Position = 0;
        return start[..length] switch
        {
            [0x1F, 0x8B, ..] => FileContainer.Gzip,
            [(byte)'P', (byte)'K', 3, 4] => FileContainer.Zip,
            [0xD0, 0xCF, 0x11, 0xE0] => FileContainer.CompoundFile,
            _ => FileContainer.None,
        };
    }
}
