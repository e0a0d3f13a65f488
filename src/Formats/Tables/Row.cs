using System.Globalization;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

internal readonly struct Row(Table table, Line line, Location at)
{
    public Location At => at;

    public string Text(Column column) => column.Index < line.Cells.Length ? line.Cells[column.Index] : "";

    /// <summary>Text that will be kept, such as an id.</summary>
    public string Name(Column column) => Spelling.Standard(table.Legible(Text(column), at.Field(column.Header)));

    public bool IsExact(Column column) => line.IsExact?.ElementAtOrDefault(column.Index) == true;

    public double Number(Column column) =>
        double.TryParse(Numeral(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : throw at.Field(column.Header)
                .Expected("a number", Text(column).Length == 0 ? "an empty cell" : Wording.Quote(Text(column)));

    /// <summary>A time, in the units of <see cref="Timestamp.Ticks"/>.</summary>
    public long Ticks(Column column) => Timestamp.ReadingsOfLocal(Text(column), table.Options.Dates) switch
    {
        [] => Timestamp.Ticks(Numeral(column), at.Field(column.Header)),
        [var only] => only,
        _ => throw at.Field(column.Header).Error($"{Wording.Quote(Text(column))} could have the day or the month first. "
            + $"Add {table.Options.Advice("dateOrder=day-first")}, or month-first."),
    };

    private string Numeral(Column column) => IsExact(column) ? Text(column)
        : Numerals.Plain(Text(column)) ?? Numerals.Settled(Text(column), table.MarksOf(column))
        ?? throw at.Field(column.Header).Error(
            $"{Wording.Quote(Text(column))} could be a decimal or thousands, and the other numbers do not show which. "
            + $"Add {table.Options.Advice("decimalMark=comma")} if decimals follow a comma, or else point.");
}
