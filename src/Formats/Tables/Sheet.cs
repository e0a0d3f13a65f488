using System.Globalization;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>Streams the rows of a workbook's first sheet. A formula counts as the value that was last saved with it.</summary>
internal sealed class Sheet(InputFile file) : IRowSource
{
    private readonly Workbook _workbook = new(file);

    public List<Line> Top(int count) => [.. From(1).Take(count)];

    public IEnumerable<Line> From(long lineNumber)
    {
        using var xml = new XmlFile(_workbook.FirstSheet, keepSpaces: true);
        var number = 0L;
        foreach (var _ in xml.Descendants().Where(name => name == "row"))
        {
            var isNumbered = int.TryParse(xml.Attribute("r"), CultureInfo.InvariantCulture, out var given);
            number = isNumbered && given > number ? given : number + 1;
            if (RowAt(xml, file.Location with { Line = number }) is { Cells.Length: > 0 } row && number >= lineNumber)
            {
                yield return row;
            }
        }
    }

    /// <summary>Each cell says which column it is in, so none can be out of place.</summary>
    public bool Fits(Line row, int needed, int width) => true;

    public bool HasMoreThan(int rows) => false;

    public string Legible(string cell, Location at) => cell;

    // "AB7" is in column 27, counted from 0.
    private static int? ColumnOf(string? reference) => reference?.TakeWhile(char.IsAsciiLetterUpper).Take(4)
        .Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1;

    private Line RowAt(XmlFile xml, Location at)
    {
        var (cells, isExact, column) = (new List<string>(), new List<bool>(), -1);
        foreach (var _ in xml.Descendants().Where(name => name == "c"))
        {
            column = Math.Max(column + 1, ColumnOf(xml.Attribute("r")) ?? 0);
            var (text, isNumber) = column < Limits.Columns
                ? CellAt(xml, at)
                : throw at.Expected($"at most {Limits.Columns:N0} columns", "more");
            if (text.Trim() is { Length: > 0 } cell)
            {
                cells.AddRange([.. Enumerable.Repeat("", column - cells.Count), cell]);
                isExact.AddRange([.. Enumerable.Repeat(false, column - isExact.Count), isNumber]);
            }
        }

        return new Line(at.Line, [.. cells], [.. isExact]);
    }

    private (string Text, bool IsNumber) CellAt(XmlFile xml, Location at)
    {
        var (type, style, value, formula) = (xml.Attribute("t"), xml.Attribute("s"), "", (string?)null);
        foreach (var name in xml.Descendants())
        {
            formula = name == "f" ? xml.ReadText() : formula;
            value = name switch { "v" => xml.ReadText(), "is" => Workbook.RichText(xml), _ => value };
        }

        return type switch
        {
            // A program that writes formulas may not work them out. Such a cell must not pass for an empty one.
            not "str" when value.Length == 0 => (formula is null ? "" : $"={formula}", false),
            "s" => (_workbook.SharedText(value, at), false),
            "b" => (value == "1" ? "true" : "false", false),
            null or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                (_workbook.Shown(number, style), true),
            _ => (value, false),
        };
    }
}
