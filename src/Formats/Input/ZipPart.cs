using System.IO.Compression;

namespace Fleet.Formats.Input;

/// <summary>One file of a zip archive, unpacked as it is read. It checks the checksum, which the runtime does not.</summary>
internal sealed class ZipPart(Stream stored, ZipArchiveEntry entry) : Stream
{
    private readonly Stream _content = entry.Open();
    private readonly System.IO.Hashing.Crc32 _checksum = new();

    public long PackedBytes => Math.Min(entry.CompressedLength, stored.Length);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    /// <summary>As the archive declares it. No more than this is ever read.</summary>
    public override long Length => entry.Length;

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static bool IsZip(Stream stored)
    {
        if (!stored.CanSeek)
        {
            return false;
        }

        var start = (stored.ReadByte(), stored.ReadByte(), stored.ReadByte(), stored.ReadByte());
        stored.Position = 0;
        return start is ('P', 'K', 3, 4);
    }

    /// <summary>The first file whose path is wanted. Closing it closes the archive's stream.</summary>
    public static ZipPart? Find(Stream stored, Func<string, bool> wanted) =>
        new ZipArchive(stored).Entries.FirstOrDefault(entry => wanted(entry.FullName.Replace('\\', '/'))) is { } found
            ? new ZipPart(stored, found)
            : null;

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = _content.Read(buffer, offset, count);
        _checksum.Append(buffer.AsSpan(offset, read));
        var isAtEnd = read == 0 && count > 0;
        return isAtEnd && _checksum.GetCurrentHashAsUInt32() != entry.Crc32 ? throw new InvalidDataException() : read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        stored.Dispose();
        base.Dispose(disposing);
    }
}
