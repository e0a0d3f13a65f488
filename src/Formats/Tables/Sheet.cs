using System.Globalization;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>Streams the rows of a workbook's first sheet. A formula counts as the value that was last saved with it.</summary>
internal sealed class Sheet(InputFile file) : IRowSource
{
    // Four letters already reach past the limit on columns, and many more would overflow.
    private const int MaxColumnLetters = 4;

    private readonly Workbook _workbook = new(file);

    public List<SourceRow> TopRows(int count) => [.. RowsFrom(1).Take(count)];

    public IEnumerable<SourceRow> RowsFrom(long lineNumber)
    {
        using var xml = new XmlFile(_workbook.FirstSheet, keepSpaces: true);
        var rowNumber = 0L;
        foreach (var element in xml.Descendants())
        {
            if (element != "row")
            {
                continue;
            }

            // A row may leave its number out, and then follows the one before.
            var isNumbered = int.TryParse(xml.Attribute("r"), CultureInfo.InvariantCulture, out var givenNumber);
            rowNumber = isNumbered && givenNumber > rowNumber ? givenNumber : rowNumber + 1;
            var row = ReadRow(xml, file.Location with { Line = rowNumber });
            if (row.Cells.Length > 0 && rowNumber >= lineNumber)
            {
                yield return row;
            }
        }
    }

    /// <summary>Always true: each cell says which column it is in, so none can be out of place.</summary>
    public bool Fits(SourceRow row, int minCells, int width) => true;

    /// <summary>Always false: a sheet's rows cannot be counted without parsing them.</summary>
    public bool HasMoreThan(int rows) => false;

    /// <summary>Never throws: a workbook's text is Unicode.</summary>
    public void RequireLegible(string cell, Location at)
    {
    }

    // Returns the column of a cell reference, counted from 0, so 27 for "AB7". Returns -1 if the reference names no column.
    private static int ColumnIndexOf(string? reference)
    {
        var position = 0;
        foreach (var letter in (reference ?? "").TakeWhile(char.IsAsciiLetterUpper).Take(MaxColumnLetters))
        {
            position = (26 * position) + (letter - 'A' + 1);
        }

        return position - 1;
    }

    private SourceRow ReadRow(XmlFile xml, Location at)
    {
        var cells = new List<string>();
        var isStoredAsNumber = new List<bool>();
        var columnIndex = -1;
        foreach (var element in xml.Descendants())
        {
            if (element != "c")
            {
                continue;
            }

            // A cell may leave its reference out, and then follows the one before.
            columnIndex = Math.Max(columnIndex + 1, ColumnIndexOf(xml.Attribute("r")));
            if (columnIndex >= Limits.Columns)
            {
                throw at.Expected($"at most {Limits.Columns:N0} columns", "more");
            }

            var (text, isNumber) = ReadCell(xml, at);
            if (string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            while (cells.Count < columnIndex)
            {
                cells.Add("");
                isStoredAsNumber.Add(false);
            }

            cells.Add(text.Trim());
            isStoredAsNumber.Add(isNumber);
        }

        return new SourceRow(at.Line, [.. cells], [.. isStoredAsNumber]);
    }

    private (string Text, bool IsNumber) ReadCell(XmlFile xml, Location at)
    {
        var type = xml.Attribute("t");
        var styleIndex = xml.Attribute("s");
        var value = "";
        string? formula = null;
        foreach (var element in xml.Descendants())
        {
            switch (element)
            {
                case "f":
                    formula = xml.ReadText();
                    break;
                case "v":
                    value = xml.ReadText();
                    break;
                case "is":
                    value = Workbook.ReadRichText(xml);
                    break;
            }
        }

        // A program that writes formulas may not work them out, and such a cell must not pass for an empty one.
        // The type "str" marks a formula that was worked out to text, which may well be empty.
        if (value.Length == 0 && type != "str")
        {
            return (formula is null ? "" : $"={formula}", false);
        }

        // The types are "s" for a shared text, "b" for a Boolean, and "n" or none for a number.
        return type switch
        {
            "s" => (_workbook.SharedText(value, at), false),
            "b" => (value == "1" ? "true" : "false", false),
            null or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                (_workbook.FormatNumber(number, styleIndex), true),
            _ => (value, false),
        };
    }
}
