using Fleet.Formats.Geography;
using Fleet.Formats.Tables;

namespace Fleet.Formats.Binding;

/// <summary>Fills one document from each row of a table, starting from a copy of the defaults.</summary>
internal static class RowBinder
{
    /// <summary>Returns the columns that a table of such documents may have, one for each field.</summary>
    public static IEnumerable<ColumnSpec> ColumnsOf<T>()
        where T : Document =>
        Field.Of(typeof(T)).Values.Select(field => new ColumnSpec(field.Name, field.Headers, field.IsNumber));

    /// <summary>Streams each row with its document. An empty cell leaves the default, unless the field needs a value.</summary>
    /// <param name="defaultedFields">The names of the fields that the defaults give.</param>
    public static IEnumerable<(Row Row, T Item)> Bind<T>(Table table, T defaults, ICollection<string> defaultedFields)
        where T : Document
    {
        var fieldColumns = FindColumns(table, typeof(T), defaultedFields);
        var placeColumns = defaults is PlaceDocument defaultPlace ? new PlaceColumns(table, defaultPlace) : null;
        foreach (var row in table.Rows())
        {
            var document = (T)defaults.Copy();
            document.At = row.At;
            foreach (var (field, column, needsValue) in fieldColumns)
            {
                if (needsValue || row.Text(column).Length > 0)
                {
                    field.Set(document, ValueOf(field, row, column));
                }
            }

            if (document is PlaceDocument place)
            {
                placeColumns!.Add(place);
            }

            yield return (row, document);
        }

        placeColumns?.RequireMetres();
    }

    // Returns the fields that the table has a column for, and throws if it lacks one that needs a value.
    private static List<FieldColumn> FindColumns(Table table, Type document, ICollection<string> defaultedFields)
    {
        var found = new List<FieldColumn>();
        foreach (var field in Field.Of(document).Values)
        {
            var needsValue = field.IsRequired && !defaultedFields.Contains(field.Name);
            if (table.Find(field.Name) is { } column)
            {
                found.Add(new FieldColumn(field, column, needsValue));
            }
            else if (needsValue)
            {
                throw table.ColumnError(
                    $"a column {field.Name}, or {field.Name} among the scenario's defaults for this file", field.Name);
            }
        }

        return found;
    }

    private static object ValueOf(Field field, Row row, Column column)
    {
        var at = row.At.Field(column.Header);
        return field.IsNumber ? field.FromNumber(row.Number(column), at) : field.FromText(row.Name(column), at);
    }

    /// <summary>A field and the column that fills it.</summary>
    /// <param name="NeedsValue">Whether the field is required and has no default.</param>
    private readonly record struct FieldColumn(Field Field, Column Column, bool NeedsValue);
}
