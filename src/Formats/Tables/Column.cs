namespace Fleet.Formats.Tables;

/// <summary>A column that a reader can use, and the headers that it may have, the likeliest first.</summary>
internal sealed record ColumnSpec(string Name, string[] Headers, bool IsNumber)
{
    /// <summary>The <see cref="HeaderKey"/> of each header.</summary>
    public string[] Keys { get; } = Array.ConvertAll(Headers, HeaderKey.Of);
}

/// <summary>A column that the file has.</summary>
/// <param name="Index">Its position in a row, counted from 0.</param>
/// <param name="Header">What messages call it: its header, or "column 3" if it has none.</param>
/// <param name="IsMapped">Whether the user said where it is.</param>
internal sealed record Column(int Index, string Header, bool IsNumber, bool IsMapped);
