using Fleet.Formats.Geography;
using Fleet.Formats.Tables;

namespace Fleet.Formats.Binding;

/// <summary>Fills one document from each row of a table, starting from a copy of the defaults.</summary>
internal static class RowBinder
{
    public static IEnumerable<ColumnSpec> ColumnsOf<T>()
        where T : Document =>
            Field.Of(typeof(T)).Values.Select(field => new ColumnSpec(field.Name, field.Headers, field.IsNumber));

    /// <param name="defaulted">The names of the fields that the defaults give.</param>
    public static IEnumerable<(Row Row, T Item)> Bind<T>(Table table, T defaults, ICollection<string> defaulted)
        where T : Document
    {
        var fields = Field.Of(typeof(T)).Values
            .Select(field =>
                (Field: field, Column: table.Find(field.Name), Needed: field.IsRequired && !defaulted.Contains(field.Name)))
            .ToArray();
        if (fields.FirstOrDefault(entry => entry.Needed && entry.Column is null).Field is { } lacking)
        {
            throw table.Lacks(
                $"a column {lacking.Name}, or {lacking.Name} among the scenario's defaults for this file", lacking.Name);
        }

        var places = defaults is PlaceDocument place ? new PlaceColumns(table, place) : null;
        foreach (var row in table.Rows())
        {
            var document = (T)defaults.Copy();
            document.At = row.At;
            foreach (var (field, column, needed) in fields)
            {
                if (column is not null && (needed || row.Text(column).Length > 0))
                {
                    var at = row.At.Field(column.Header);
                    field.Set(document,
                        field.IsNumber ? field.FromNumber(row.Number(column), at) : field.FromText(row.Name(column), at));
                }
            }

            places?.Add((document as PlaceDocument)!);
            yield return (row, document);
        }

        places?.RequireMetres();
    }
}
