namespace Fleet.Formats.Input;

/// <summary>A place in what the user gave: a file, and a line or a field in it.</summary>
/// <param name="Path">The way to a field, as in <c>uavs[0].rangeM</c>, or "" for none.</param>
/// <param name="Line">The line of a text or the row of a workbook, counted from 1, or 0 for none.</param>
internal readonly record struct Location(string File, string Path = "", long Line = 0)
{
    /// <summary>Returns the location of a field of the object that is here.</summary>
    public Location Field(string name) => this with { Path = Path.Length == 0 ? name : $"{Path}.{name}" };

    /// <summary>Returns the location of an item of the array that is here.</summary>
    public Location Item(int index) => this with { Path = $"{Path}[{index}]" };

    /// <summary>Makes an exception, for the caller to throw, whose message starts with this location.</summary>
    public InputException Error(string problem) => new($"{this}: {problem}");

    /// <summary>Makes an exception, for the caller to throw, that reads "expected …, but found …".</summary>
    public InputException Expected(string expected, string found) => Error($"expected {expected}, but found {found}.");

    public override string ToString()
    {
        var lineNoun = File.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) ? "row" : "line";
        var line = Line > 0 ? $"{lineNoun} {Line}" : "";
        string[] parts = [File, line, Path];
        return string.Join(": ", parts.Where(part => part.Length > 0));
    }
}
