using System.Globalization;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>One row of data. It reads cells as text, numbers or times, and its errors name the line and the column.</summary>
internal readonly struct Row(Table table, SourceRow source, Location at)
{
    public Location At => at;

    /// <summary>Returns a cell as it is written, or "" if the row ends before it.</summary>
    public string Text(Column column) => column.Index < source.Cells.Length ? source.Cells[column.Index] : "";

    /// <summary>Returns a cell as normalized text that will be kept, such as an id. Throws if the text is garbled.</summary>
    public string Name(Column column)
    {
        var text = Text(column);
        table.RequireLegible(text, at.Field(column.Header));
        return Spelling.Normalize(text);
    }

    /// <summary>Whether a workbook stores the cell as a number, so that its decimal mark is certain.</summary>
    public bool IsStoredAsNumber(Column column) => source.IsStoredAsNumber is { } flags && flags.ElementAtOrDefault(column.Index);

    /// <summary>Returns a cell as a finite number, or throws.</summary>
    public double Number(Column column)
    {
        var numeral = InvariantNumeral(column);
        if (double.TryParse(numeral, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
        {
            return number;
        }

        var text = Text(column);
        throw at.Field(column.Header).Expected("a number", text.Length == 0 ? "an empty cell" : Wording.Quote(text));
    }

    /// <summary>Returns a cell as a time, in the units of <see cref="Timestamp.Ticks"/>, or throws.</summary>
    public long Ticks(Column column) => Timestamp.ReadingsOfYearLastDate(Text(column), table.Options.ChosenDateOrder) switch
    {
        [] => Timestamp.Ticks(InvariantNumeral(column), at.Field(column.Header)),
        [var only] => only,
        _ => throw at.Field(column.Header).Error($"{Wording.Quote(Text(column))} could have the day or the month first. "
            + $"Add {table.Options.HowToSet("dateOrder=day-first")}, or month-first."),
    };

    // Returns a cell with a decimal point and no groups of thousands. A cell that is no number comes back unchanged.
    private string InvariantNumeral(Column column)
    {
        var text = Text(column);
        if (IsStoredAsNumber(column))
        {
            return text;
        }

        // The other rows are consulted only for a numeral that can be read in two ways.
        var numeral = Numerals.ToInvariant(text) ?? Numerals.ToInvariant(text, table.MarksOf(column));
        return numeral ?? throw at.Field(column.Header).Error(
            $"{Wording.Quote(text)} could be a decimal or thousands, and the other numbers do not show which. "
            + $"Add {table.Options.HowToSet("decimalMark=comma")} if decimals follow a comma, or else point.");
    }
}
