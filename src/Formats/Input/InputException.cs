namespace Fleet.Formats.Input;

/// <summary>Something that the user gave is wrong. The message says where, and what was expected.</summary>
internal sealed class InputException(string message) : Exception(message);

/// <summary>A place in what the user gave: a file, and a line or a field in it.</summary>
internal readonly record struct Location(string File, string Path = "", long Line = 0)
{
    public Location Field(string name) => this with { Path = Path.Length == 0 ? name : $"{Path}.{name}" };

    public Location Item(int index) => this with { Path = $"{Path}[{index}]" };

    public InputException Error(string problem) => new($"{this}: {problem}");

    public InputException Expected(string expected, string found) => Error($"expected {expected}, but found {found}.");

    public override string ToString()
    {
        var unit = File.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) ? "row" : "line";
        return string.Join(": ", new[] { File, Line > 0 ? $"{unit} {Line}" : "", Path }.Where(part => part.Length > 0));
    }
}
