using System.Data.Common;

namespace Fleet.Storage.Rows;

/// <summary>Reads the kinds of column for which <see cref="DbDataReader"/> has no method.</summary>
internal static class Columns
{
    public static string? GetStringOrNull(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    /// <summary>Reads an enum member that is stored by name.</summary>
    public static T GetEnum<T>(this DbDataReader row, int column)
        where T : struct, Enum => Enum.Parse<T>(row.GetString(column), ignoreCase: true);

    /// <summary>Reads an instant that is stored as Unix time in milliseconds.</summary>
    public static DateTimeOffset GetInstant(this DbDataReader row, int column) =>
        DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(column));

    public static T GetRecord<T>(this DbDataReader row, int column, RecordCodec codec) =>
        codec.Decode<T>(row.GetFieldValue<byte[]>(column));

    public static T? GetRecordOrNull<T>(this DbDataReader row, int column, RecordCodec codec)
        where T : class => row.IsDBNull(column) ? null : row.GetRecord<T>(column, codec);
}
