using System.Globalization;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

internal readonly struct Row(Table table, string[] cells, Location at)
{
    public Location At => at;

    public string Text(Column column) => cells[column.Index];

    public double Number(Column column) =>
        double.TryParse(Numeral(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : throw at.Field(column.Header)
                .Expected("a number", Text(column).Length == 0 ? "an empty cell" : Wording.Quote(Text(column)));

    /// <summary>A time, in the units of <see cref="Timestamp.Ticks"/>.</summary>
    public long Ticks(Column column) => Timestamp.Ticks(Numeral(column), at.Field(column.Header));

    private string Numeral(Column column) => table.Plain(Text(column)) ?? throw at.Field(column.Header).Error(
        $"{Wording.Quote(Text(column))} could be a decimal or thousands, and the other numbers do not show which. "
        + "Add \"decimalMark\": \"comma\" or \"point\" beside \"file\" in the scenario.");
}
