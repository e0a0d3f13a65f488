using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Schema;

/// <summary>Describes documents in JSON Schema, from the same <see cref="Field"/>s that <see cref="JsonBinder"/> fills.</summary>
internal sealed class SchemaWriter
{
    private readonly SortedDictionary<string, JsonNode?> _definitions = new(StringComparer.Ordinal);

    /// <summary>All that has been referred to.</summary>
    public JsonObject Definitions() => new(_definitions);

    public static JsonObject ObjectOf(IEnumerable<(string Name, JsonObject Schema)> fields) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)field.Schema))),
        ["additionalProperties"] = false,
    };

    /// <summary>Holds for an object that has a field, and not as null.</summary>
    public static JsonObject Given(string field) => new()
    {
        ["required"] = new JsonArray(field),
        ["properties"] = new JsonObject { [field] = new JsonObject { ["not"] = Typed("null") } },
    };

    /// <summary>A reference to a schema that is written once.</summary>
    public JsonObject Shared(string name, Func<JsonObject> write)
    {
        if (_definitions.TryAdd(name, null))
        {
            _definitions[name] = write();
        }

        return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
    }

    /// <param name="partial">Whether required fields may be left out.</param>
    public JsonObject Of(Type document, bool partial = false)
    {
        var fields = Field.Of(document).Values;
        JsonNode[] required = [.. fields.Where(field => field.IsRequired).Select(field => field.Name)];
        return Shared(NameOf(document) + (partial && required.Length > 0 ? "Defaults" : ""), () =>
        {
            var blank = (Document)Activator.CreateInstance(document)!;
            var schema = ObjectOf(fields.Select(field => (field.Name, Of(field, blank, field.IsRequired && !partial))));
            if (!partial && required.Length > 0)
            {
                schema["required"] = new JsonArray(required);
            }

            return schema;
        });
    }

    private static JsonObject Typed(params string[] types) =>
        new() { ["type"] = types is [var only] ? only : new JsonArray([.. types.Select(type => (JsonNode)type)]) };

    private static string NameOf(Type type) =>
        string.Concat(type.GenericTypeArguments.Take(1).Select(NameOf)) + type.Name.Split('`')[0].Replace("Document", "");

    private static JsonObject NumberOf(Field field)
    {
        var schema = Typed(field.IsWhole ? "integer" : "number");
        if (field.Range is { } range)
        {
            (schema[range.Allows(range.Min) ? "minimum" : "exclusiveMinimum"], schema["maximum"]) = (range.Min, range.Max);
        }

        return schema;
    }

    private static JsonObject SpreadOf(Field field)
    {
        var limits = ObjectOf([("min", NumberOf(field)), ("max", NumberOf(field))]);
        limits["required"] = new JsonArray("min", "max");
        var pair = new JsonObject { ["type"] = "array", ["items"] = NumberOf(field), ["minItems"] = 2, ["maxItems"] = 2 };
        return new JsonObject { ["anyOf"] = new JsonArray(NumberOf(field), pair, limits) };
    }

    // A field set to null counts as left out. Widening a plain type says so without costing editors their clear messages.
    private static JsonObject OrNull(JsonObject schema)
    {
        switch (schema["type"] ?? schema["enum"] ?? schema["anyOf"])
        {
            case JsonValue type:
                schema["type"] = new JsonArray(type.DeepClone(), "null");
                return schema;
            case JsonArray choices:
                choices.Add(choices.GetPropertyName() switch { "type" => "null", "enum" => null, _ => (JsonNode)Typed("null") });
                return schema;
            default:
                return new JsonObject { ["if"] = Typed("null"), ["else"] = schema };
        }
    }

    private static JsonNode? DefaultOf(Field field, Document blank) => field.Property.GetValue(blank) switch
    {
        Spread spread => new JsonArray(spread.Min, spread.Max),
        Enum choice => field.Choices.First(named => named.Value.Equals(choice)).Key,
        string { Length: > 0 } text => text,
        bool flag => flag,
        IConvertible number when field.IsNumber => number.ToDouble(null),
        _ => null,
    };

    private JsonObject Of(Field field, Document blank, bool isRequired)
    {
        var schema = blank.ValuesOf(field.Property.Name) is { } values
            ? new JsonObject { ["enum"] = new JsonArray([.. values]) }
            : ValueOf(field.Type, field, blank);
        schema = isRequired ? schema : OrNull(schema);
        if (field.IsNumber && field.Range is not null)
        {
            schema["description"] =
                $"Takes {field.Expectation}{(field.Type == typeof(Spread) ? ", or [min, max] to draw from" : "")}.";
        }

        if (!field.IsRequired && DefaultOf(field, blank) is { } given)
        {
            schema["default"] = given;
        }

        return schema;
    }

    private JsonObject ValueOf(Type type, Field field, Document owner) =>
        type.IsAssignableTo(typeof(Document)) ? Of(type)
        : type.IsAssignableTo(typeof(IShapedField)) ? ((IShapedField)Activator.CreateInstance(type)!).Schema(this, owner)
        : type.IsArray ? new JsonObject { ["type"] = "array", ["items"] = ValueOf(type.GetElementType()!, field, owner) }
        : type.IsEnum ? new JsonObject { ["enum"] = new JsonArray([.. field.Choices.Keys.Select(name => (JsonNode)name)]) }
        : type == typeof(Spread) ? SpreadOf(field)
        : type == typeof(string) ? Typed("string", "number")
        : type == typeof(bool) ? Typed("boolean")
        : type == typeof(double) || field.IsWhole ? NumberOf(field)
        : throw new NotSupportedException($"The schema has no way to describe {field.Name}, a {type}.");
}
