using Fleet.Formats.Binding;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>What a user may say about a table, where its content does not show how to read it.</summary>
internal abstract class TableDocument : Document
{
    public ColumnMap Columns { get; set; } = new();

    public DecimalMark DecimalMark { get; set; }

    /// <summary>The columns that the table's reader can use.</summary>
    internal abstract IEnumerable<ColumnSpec> Known { get; }

    internal virtual DateOrder Dates => DateOrder.Auto;

    /// <summary>Tells the user where to put fields of this document, each as <c>path=value</c>.</summary>
    internal virtual string Advice(params string[] settings)
    {
        var fields = settings.Select(setting => setting.Split('.', '=')).GroupBy(steps => steps[0]).Select(field =>
            $"\"{field.Key}\": " + (field.First() is [_, var value]
                ? Json(value)
                : $"{{{string.Join(", ", field.Select(steps => $"\"{steps[1]}\": {Json(steps[2])}"))}}}"));
        return $"{string.Join(", ", fields)} beside \"file\" in the scenario";

        static string Json(string value) => value == "false" || value.All(char.IsAsciiDigit) ? value : $"\"{value}\"";
    }
}
