using System.IO.Compression;

namespace Fleet.Formats.Input;

/// <summary>One file of a zip archive, unpacked as it is read. It checks the checksum, which the runtime does not.</summary>
internal sealed class ZipPart(Stream stored, ZipArchiveEntry entry) : Stream
{
    private readonly Stream _content = entry.Open();
    private readonly System.IO.Hashing.Crc32 _checksum = new();

    /// <summary>The size in the archive. It is capped at the archive's own size, since the declared one may be false.</summary>
    public long PackedBytes => Math.Min(entry.CompressedLength, stored.Length);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    /// <summary>The unpacked size that the archive declares. No more than this is ever read.</summary>
    public override long Length => entry.Length;

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Whether a stream is a zip archive that can be opened, which takes seeking.</summary>
    public static bool IsZip(Stream stored) => stored.CanSeek && FileSignature.Of(stored) == FileContainer.Zip;

    /// <summary>Opens the first file whose path is wanted, or returns null. Disposing it closes the archive's stream.</summary>
    public static ZipPart? Find(Stream stored, Func<string, bool> isWanted)
    {
        var archive = new ZipArchive(stored);
        var found = archive.Entries.FirstOrDefault(entry => isWanted(entry.FullName.Replace('\\', '/')));
        return found is null ? null : new ZipPart(stored, found);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = _content.Read(buffer, offset, count);
        _checksum.Append(buffer.AsSpan(offset, read));
        var isAtEnd = read == 0 && count > 0;
        if (isAtEnd && _checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException();
        }

        return read;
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
