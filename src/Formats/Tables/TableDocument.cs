using Fleet.Formats.Binding;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>What a user may say about a table, where its content does not show how to read it.</summary>
internal abstract class TableDocument : Document
{
    public ColumnMap Columns { get; set; } = new();

    public DecimalMark DecimalMark { get; set; }

    /// <summary>The columns that the table's reader can use.</summary>
    internal abstract IEnumerable<ColumnSpec> KnownColumns { get; }

    /// <summary>How to read dates that end in their year. Only tables that have times let the user choose.</summary>
    internal virtual DateOrder ChosenDateOrder => DateOrder.Auto;

    /// <summary>Tells the user what to write, and where, to set fields of this document. It follows "add" in a message.</summary>
    /// <param name="settings">Each is <c>field=value</c> or <c>field.member=value</c>.</param>
    internal virtual string HowToSet(params string[] settings)
    {
        var fields = settings
            .Select(setting => setting.Split('.', '='))
            .GroupBy(parts => parts[0])
            .Select(field => $"\"{field.Key}\": {FieldValueAsJson(field)}");
        return $"{string.Join(", ", fields)} beside \"file\" in the scenario";
    }

    // Takes the settings of one field, each split into [field, value] or [field, member, value].
    private static string FieldValueAsJson(IEnumerable<string[]> settings)
    {
        if (settings.First() is [_, var value])
        {
            return AsJson(value);
        }

        var members = settings.Select(parts => $"\"{parts[1]}\": {AsJson(parts[2])}");
        return "{" + string.Join(", ", members) + "}";
    }

    private static string AsJson(string value) => value == "false" || value.All(char.IsAsciiDigit) ? value : $"\"{value}\"";
}
