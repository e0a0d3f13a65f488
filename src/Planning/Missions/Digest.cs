using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Fleet.Planning.Missions;

/// <summary>
/// A hash of what happened in a mission. Each <see cref="Seal"/> chains the facts added since the last one onto it,
/// so a checkpoint needs to keep only the sealed value.
/// </summary>
internal sealed class Digest
{
    // A digest is the first half of a SHA-256 hash.
    private const int DigestBytes = 16;

    private readonly ArrayBufferWriter<byte> _facts = new();

    /// <param name="sealedSoFar">A value of <see cref="Seal"/> to continue from, or empty to start afresh.</param>
    public Digest(string sealedSoFar = "") => _facts.Write(Convert.FromHexString(sealedSoFar));

    public Digest Add(long value)
    {
        BinaryPrimitives.WriteInt64LittleEndian(_facts.GetSpan(sizeof(long)), value);
        _facts.Advance(sizeof(long));
        return this;
    }

    // Adding zero turns −0 into 0, which is the same fact.
    public Digest Add(double value) => Add(BitConverter.DoubleToInt64Bits(value + 0.0));

    public Digest Add(string text)
    {
        Add(text.Length);
        Encoding.UTF8.GetBytes(text, _facts);
        return this;
    }

    /// <summary>The hash of everything so far, as 32 hexadecimal digits.</summary>
    public string Seal()
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(_facts.WrittenSpan, hash);
        var digest = hash[..DigestBytes];
        _facts.ResetWrittenCount();
        _facts.Write(digest);
        return Convert.ToHexStringLower(digest);
    }
}
