using Orleans.Serialization;
using Orleans.Serialization.Buffers;

namespace Fleet.Storage;

/// <summary>
/// Turns records into stored bytes: a format number, then the Orleans binary encoding. That encoding names fields by
/// their ids and types by their aliases, so renaming a C# type or member changes nothing that is stored.
/// </summary>
internal sealed class RecordCodec(Serializer serializer)
{
    private const byte Format = 1;

    /// <typeparam name="T">The type as which the record must be decoded again.</typeparam>
    public byte[] Encode<T>(T record)
    {
        using var writer = new ArcBufferWriter();
        writer.Write([Format]);
        serializer.Serialize(record, writer);
        using var written = writer.PeekSlice(writer.Length);
        return written.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not in this release's format.</exception>
    public T Decode<T>(byte[] stored)
    {
        if (stored is not [Format, ..])
        {
            throw new InvalidDataException(
                $"A stored record has format {stored.FirstOrDefault()}, and this release reads only {Format}.");
        }

        return serializer.Deserialize<T>(stored.AsSpan(1))!;
    }
}
