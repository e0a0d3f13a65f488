using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Schema;

/// <summary>Describes documents in JSON Schema, from the same <see cref="Field"/>s that <see cref="JsonBinder"/> fills.</summary>
internal sealed class SchemaWriter
{
    private readonly SortedDictionary<string, JsonNode?> _definitions = new(StringComparer.Ordinal);

    /// <summary>Returns the schema of an object that may have these fields and no others.</summary>
    public static JsonObject ObjectOf(IEnumerable<(string Name, JsonObject Schema)> fields) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)field.Schema))),
        ["additionalProperties"] = false,
    };

    /// <summary>Returns a schema that matches an object in which a field is present and not null.</summary>
    public static JsonObject HasField(string field) => new()
    {
        ["required"] = new JsonArray(field),
        ["properties"] = new JsonObject { [field] = new JsonObject { ["not"] = OfType("null") } },
    };

    /// <summary>Returns every definition that has been referred to, in order of name. Call it once, at the end.</summary>
    public JsonObject Definitions() => new(_definitions);

    /// <summary>Returns a reference to a named definition, and writes the definition if this is its first use.</summary>
    public JsonObject Reference(string name, Func<JsonObject> writeDefinition)
    {
        // The name is taken before the definition is written, so that a definition may refer to itself.
        if (_definitions.TryAdd(name, null))
        {
            _definitions[name] = writeDefinition();
        }

        return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
    }

    /// <summary>Returns a reference to the schema of a document type.</summary>
    /// <param name="partial">Whether required fields may be left out.</param>
    public JsonObject Of(Type document, bool partial = false)
    {
        var name = DefinitionNameOf(document);
        if (partial && Field.Of(document).Values.Any(field => field.IsRequired))
        {
            name += "Defaults";
        }

        return Reference(name, () => DocumentSchema(document, partial));
    }

    // ListSource<UavDocument, UavGenerator> is named "UavListSource".
    private static string DefinitionNameOf(Type type)
    {
        var prefix = type.GenericTypeArguments is [var first, ..] ? DefinitionNameOf(first) : "";
        var nameWithoutArity = type.Name.Split('`')[0];
        return prefix + nameWithoutArity.Replace("Document", "");
    }

    private static JsonObject OfType(string type) => new() { ["type"] = type };

    private static JsonObject OneOfValues(IEnumerable<JsonNode> values) => new() { ["enum"] = new JsonArray([.. values]) };

    private static JsonObject NumberSchema(Field field)
    {
        var schema = OfType(field.IsWhole ? "integer" : "number");
        if (field.Range is { } range)
        {
            var minKeyword = range.Allows(range.Min) ? "minimum" : "exclusiveMinimum";
            schema[minKeyword] = range.Min;
            schema["maximum"] = range.Max;
        }

        return schema;
    }

    private static JsonObject SpreadSchema(Field field)
    {
        var limits = ObjectOf([("min", NumberSchema(field)), ("max", NumberSchema(field))]);
        limits["required"] = new JsonArray("min", "max");
        var pair = new JsonObject { ["type"] = "array", ["items"] = NumberSchema(field), ["minItems"] = 2, ["maxItems"] = 2 };
        return new JsonObject { ["anyOf"] = new JsonArray(NumberSchema(field), pair, limits) };
    }

    // A field set to null counts as left out. The schema is widened in place where it can be, because editors give clearer
    // messages for that than for a conditional.
    private static JsonObject AllowNull(JsonObject schema)
    {
        if (schema["type"] is JsonValue type)
        {
            schema["type"] = new JsonArray(type.DeepClone(), "null");
        }
        else if (schema["type"] is JsonArray types)
        {
            types.Add((JsonNode)"null");
        }
        else if (schema["enum"] is JsonArray values)
        {
            values.Add(null);
        }
        else if (schema["anyOf"] is JsonArray alternatives)
        {
            alternatives.Add((JsonNode)OfType("null"));
        }
        else
        {
            return new JsonObject { ["if"] = OfType("null"), ["else"] = schema };
        }

        return schema;
    }

    // Returns the field's value in a blank document, or null if that is not worth stating.
    private static JsonNode? DefaultOf(Field field, Document blank) => field.Property.GetValue(blank) switch
    {
        Spread spread => new JsonArray(spread.Min, spread.Max),
        Enum choice => field.Choices.First(named => named.Value.Equals(choice)).Key,
        string { Length: > 0 } text => text,
        bool flag => flag,
        IConvertible number when field.IsNumber => number.ToDouble(null),
        _ => null,
    };

    private JsonObject DocumentSchema(Type document, bool partial)
    {
        var fields = Field.Of(document).Values;
        var blank = (Document)Activator.CreateInstance(document)!;
        var schema = ObjectOf(fields.Select(field => (field.Name, FieldSchema(field, blank, field.IsRequired && !partial))));

        JsonNode[] required = [.. fields.Where(field => field.IsRequired).Select(field => field.Name)];
        if (!partial && required.Length > 0)
        {
            schema["required"] = new JsonArray(required);
        }

        return schema;
    }

    private JsonObject FieldSchema(Field field, Document blank, bool isRequired)
    {
        var allowedValues = blank.AllowedValuesOf(field.Property.Name);
        var schema = allowedValues is null ? ValueSchema(field.Type, field, blank) : OneOfValues(allowedValues);
        if (!isRequired)
        {
            schema = AllowNull(schema);
        }

        if (field.IsNumber && field.Range is not null)
        {
            var spreadNote = field.Type == typeof(Spread) ? ", or [min, max] to draw from" : "";
            schema["description"] = $"Takes {field.Expectation}{spreadNote}.";
        }

        if (!field.IsRequired && DefaultOf(field, blank) is { } defaultValue)
        {
            schema["default"] = defaultValue;
        }

        return schema;
    }

    /// <param name="type">The field's own type, or that of an item of it.</param>
    private JsonObject ValueSchema(Type type, Field field, Document owner) => type switch
    {
        _ when type.IsAssignableTo(typeof(Document)) => Of(type),
        _ when type.IsAssignableTo(typeof(IShapedField)) => ((IShapedField)Activator.CreateInstance(type)!).Schema(this, owner),
        { IsArray: true } => new JsonObject { ["type"] = "array", ["items"] = ValueSchema(type.GetElementType()!, field, owner) },
        { IsEnum: true } => OneOfValues(field.Choices.Keys.Select(name => (JsonNode)name)),
        _ when type == typeof(Spread) => SpreadSchema(field),
        _ when type == typeof(string) => new JsonObject { ["type"] = new JsonArray("string", "number") },
        _ when type == typeof(bool) => OfType("boolean"),
        _ when type == typeof(double) || field.IsWhole => NumberSchema(field),
        _ => throw new NotSupportedException($"The schema has no way to describe {field.Name}, a {type}."),
    };
}
