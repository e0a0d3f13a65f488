using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;

namespace Fleet.Formats.Tables;

/// <summary>Where a user says that a field is: under a header, at an index, or with neither, nowhere.</summary>
internal sealed record MappedColumn(string? Header, int? Index, Location At);

/// <summary>For each field, a header, a position from 1, or false to pass over a column of that name.</summary>
internal sealed class ColumnMap : IShapedField
{
    private readonly Dictionary<string, MappedColumn> _columns = [];
    private Location _at;

    public bool IsEmpty => _columns.Count == 0;

    public void Read(JsonNode node, Location at)
    {
        _at = at;
        var fields = node as JsonObject
            ?? throw at.Expected("an object such as {\"lat\": \"North\", \"lon\": 3}", JsonBinder.Describe(node, at));
        foreach (var (name, value) in fields.Where(field => field.Value is not null))
        {
            var fieldAt = at.Field(Wording.Printable(name));
            _columns[name] = value!.GetValueKind() switch
            {
                JsonValueKind.String when JsonBinder.TextOf(value, fieldAt).Trim() is { Length: > 0 } header =>
                    new MappedColumn(header, null, fieldAt),
                JsonValueKind.Number when value.GetValue<double>() is >= 1 and <= Limits.Columns and var position
                    && double.IsInteger(position) => new MappedColumn(null, (int)position - 1, fieldAt),
                JsonValueKind.False => new MappedColumn(null, null, fieldAt),
                _ => throw fieldAt.Expected(
                    $"a header, a position from 1 to {Limits.Columns:N0}, or false", JsonBinder.Describe(value, fieldAt)),
            };
        }
    }

    public JsonObject Schema(SchemaWriter writer, Document owner) => SchemaWriter.ObjectOf(
        ((TableDocument)owner).Known.Select(column => (column.Name, writer.Shared("Column", () => new JsonObject
        {
            ["description"] = "A header, a position from 1, or false to pass over a column of this name.",
            ["anyOf"] = new JsonArray(
                new JsonObject { ["type"] = "string", ["minLength"] = 1 },
                new JsonObject { ["type"] = "integer", ["minimum"] = 1, ["maximum"] = Limits.Columns },
                new JsonObject { ["enum"] = new JsonArray(false, null) }),
        }))));

    /// <summary>Each known column, with what the user said of it if anything.</summary>
    public (ColumnSpec Spec, MappedColumn? Mapped)[] Over(IEnumerable<ColumnSpec> known)
    {
        var specs = known.ToArray();
        string[] names = [.. specs.Select(spec => spec.Name)];
        return _columns.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unknown
            ? throw _at.Error(Wording.Unknown("field", unknown, names))
            : [.. specs.Select(spec => (spec, _columns.GetValueOrDefault(spec.Name)))];
    }

    public void RequireNone(string why)
    {
        if (!IsEmpty)
        {
            throw _at.Error($"{why}, so there are no columns to map.");
        }
    }
}
