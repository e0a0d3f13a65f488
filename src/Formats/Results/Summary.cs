namespace Fleet.Formats.Results;

/// <summary>A result for a person to read, before any layout. All of it is plain text.</summary>
internal sealed record Summary(IReadOnlyList<Fact> Facts, IReadOnlyList<SummaryTable> Tables)
{
    public string Title { get; init; } = "";

    /// <summary>How many of the first facts are about the whole flight. A page shows those above all else.</summary>
    public int WholeFlightFactCount { get; init; }
}

/// <summary>One labelled line of a summary.</summary>
internal readonly record struct Fact(string Label, string Value);

/// <summary>A table in a summary. The first column holds names, and the others hold figures.</summary>
internal sealed record SummaryTable(string[] Headers, IReadOnlyList<string[]> Rows);
