using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;

namespace Fleet.Formats.Tables;

/// <summary>Where a user says that a field is: under a header, or at an index from 0. With neither, it has no column.</summary>
internal sealed record MappedColumn(string? Header, int? Index, Location At);

/// <summary>
/// The "columns" object of a scenario. It gives a field a header, a position from 1, or false to pass over a column of that name.
/// </summary>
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
        foreach (var (name, value) in fields)
        {
            if (value is not null)
            {
                _columns[name] = ReadMapping(value, at.Field(Wording.Printable(name)));
            }
        }
    }

    public JsonObject Schema(SchemaWriter writer, Document owner)
    {
        var known = ((TableDocument)owner).KnownColumns;
        return SchemaWriter.ObjectOf(known.Select(column => (column.Name, writer.Reference("Column", MappingSchema))));
    }

    /// <summary>Pairs each known column with its mapping, if it has one. Throws if an unknown field is mapped.</summary>
    public (ColumnSpec Spec, MappedColumn? Mapped)[] PairWith(IEnumerable<ColumnSpec> known)
    {
        var specs = known.ToArray();
        string[] names = [.. specs.Select(spec => spec.Name)];
        var unknown = _columns.Keys.FirstOrDefault(name => !names.Contains(name));
        if (unknown is not null)
        {
            throw _at.Error(Wording.Unknown("field", unknown, names));
        }

        return [.. specs.Select(spec => (spec, _columns.GetValueOrDefault(spec.Name)))];
    }

    /// <summary>Throws if any column is mapped.</summary>
    /// <param name="reason">Why there are no columns, as in "the file is XML".</param>
    public void RequireNone(string reason)
    {
        if (!IsEmpty)
        {
            throw _at.Error($"{reason}, so there are no columns to map.");
        }
    }

    private static MappedColumn ReadMapping(JsonNode value, Location at)
    {
        switch (value.GetValueKind())
        {
            case JsonValueKind.String:
                var header = JsonBinder.TextOf(value, at).Trim();
                if (header.Length > 0)
                {
                    return new MappedColumn(header, Index: null, at);
                }

                break;
            case JsonValueKind.Number:
                var position = value.GetValue<double>();
                if (position is >= 1 and <= Limits.Columns && double.IsInteger(position))
                {
                    return new MappedColumn(Header: null, (int)position - 1, at);
                }

                break;
            case JsonValueKind.False:
                return new MappedColumn(Header: null, Index: null, at);
        }

        throw at.Expected($"a header, a position from 1 to {Limits.Columns:N0}, or false", JsonBinder.Describe(value, at));
    }

    private static JsonObject MappingSchema() => new()
    {
        ["description"] = "A header, a position from 1, or false to pass over a column of this name.",
        ["anyOf"] = new JsonArray(
            new JsonObject { ["type"] = "string", ["minLength"] = 1 },
            new JsonObject { ["type"] = "integer", ["minimum"] = 1, ["maximum"] = Limits.Columns },
            new JsonObject { ["enum"] = new JsonArray(false, null) }),
    };
}
