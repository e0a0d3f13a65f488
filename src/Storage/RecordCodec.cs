using System.Data.Common;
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

    public byte[] Encode<T>(T record)
    {
        using var writer = new ArcBufferWriter();
        writer.Write([Format]);
        serializer.Serialize(record, writer);
        using var written = writer.PeekSlice(writer.Length);
        return written.ToArray();
    }

    public T? Decode<T>(DbDataReader row, int column)
        where T : class => row.IsDBNull(column) ? null : Decode<T>(row.GetFieldValue<byte[]>(column));

    public T Decode<T>(byte[] stored) => stored is [Format, ..]
        ? serializer.Deserialize<T>(stored.AsSpan(1))!
        : throw new InvalidDataException(
            $"A stored record has format {stored.FirstOrDefault()}, and this release reads only {Format}.");
}
