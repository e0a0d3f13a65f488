using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Binding;

/// <summary>
/// Fills documents from JSON. The serializer could do that too, but its errors speak of CLR types, and it knows nothing
/// of ranges or of the nearest name. A field set to null counts as left out.
/// </summary>
internal static class JsonBinder
{
    /// <summary>Makes a document from a JSON object, or throws an <see cref="InputException"/> for its first mistake.</summary>
    /// <param name="partial">Whether required fields may be left out, to be filled from elsewhere.</param>
    public static T Bind<T>(JsonNode? node, Location at, bool partial = false)
        where T : Document => (T)BindDocument(typeof(T), node, at, partial);

    /// <summary>Checks a JSON value and converts it to the type of one field.</summary>
    public static object BindField(Field field, JsonNode node, Location at) => BindValue(field.Type, field, node, at);

    /// <summary>Describes a JSON value, in words that follow "but found" in a message.</summary>
    public static string Describe(JsonNode? node, Location at) => node?.GetValueKind() switch
    {
        null => "null",
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "an array",
        JsonValueKind.String => $"the text {Wording.Quote(TextOf(node, at))}",
        _ => Wording.Quote(node.ToJsonString()).Trim('"'),
    };

    /// <summary>Returns the text of a JSON string. Throws for any other value, and for text that is not valid Unicode.</summary>
    public static string TextOf(JsonNode node, Location at)
    {
        try
        {
            if (node.GetValueKind() != JsonValueKind.String)
            {
                throw at.Expected("text", Describe(node, at));
            }

            return node.GetValue<string>();
        }
        catch (InvalidOperationException)
        {
            throw at.Expected("text", "half of a surrogate pair");
        }
    }

    private static Document BindDocument(Type type, JsonNode? node, Location at, bool partial)
    {
        var given = node as JsonObject ?? throw at.Expected("an object", Describe(node, at));
        var document = (Document)Activator.CreateInstance(type)!;
        document.At = at;

        var fields = Field.Of(type);
        foreach (var (name, value) in given)
        {
            var field = fields.GetValueOrDefault(name) ?? throw at.Error(Wording.Unknown("field", name, fields.Keys));
            if (value is not null)
            {
                field.Set(document, BindField(field, value, at.Field(name)));
            }
        }

        if (!partial)
        {
            CheckRequiredFields(fields, given, at);
        }

        return document;
    }

    private static void CheckRequiredFields(OrderedDictionary<string, Field> fields, JsonObject given, Location at)
    {
        foreach (var field in fields.Values)
        {
            if (field.IsRequired && given[field.Name] is null)
            {
                throw at.Field(field.Name).Expected(field.Expectation, "none");
            }
        }
    }

    /// <param name="type">The field's own type, or that of a part of it: an array's item or a spread's limit.</param>
    private static object BindValue(Type type, Field field, JsonNode? node, Location at)
    {
        if (type.IsAssignableTo(typeof(Document)))
        {
            return BindDocument(type, node, at, partial: false);
        }

        if (node is not null && type.IsAssignableTo(typeof(IShapedField)))
        {
            var shaped = (IShapedField)Activator.CreateInstance(type)!;
            shaped.Read(node, at);
            return shaped;
        }

        return node?.GetValueKind() switch
        {
            JsonValueKind.Array when type.IsArray => BindArray(type, field, node.AsArray(), at),
            JsonValueKind.Array or JsonValueKind.Object when type == typeof(Spread) => BindSpread(field, node, at),
            JsonValueKind.Number when type == typeof(double) => field.Checked(node.GetValue<double>(), at),
            JsonValueKind.Number when field.IsNumber => field.FromNumber(node.GetValue<double>(), at),
            JsonValueKind.Number when type == typeof(string) => node.ToJsonString(),
            JsonValueKind.String when type == typeof(string) => BindText(field, node, at),
            JsonValueKind.String when type.IsEnum => field.FromText(TextOf(node, at), at),
            JsonValueKind.True or JsonValueKind.False when type == typeof(bool) => node.GetValue<bool>(),
            _ => throw at.Expected(ExpectationOf(type, field), Describe(node, at)),
        };
    }

    private static string ExpectationOf(Type type, Field field)
    {
        if (type == field.Type)
        {
            return field.Expectation;
        }

        return type == typeof(string) ? "text" : "a number";
    }

    private static string BindText(Field field, JsonNode node, Location at)
    {
        var text = TextOf(node, at);

        // A path is not normalized, because it must stay as the disk has it.
        return field.Name == "file" ? text : Spelling.Normalize(text);
    }

    private static Array BindArray(Type type, Field field, JsonArray items, Location at)
    {
        var itemType = type.GetElementType()!;
        var array = Array.CreateInstanceFromArrayType(type, items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            var item = BindValue(itemType, field, items[index], at.Item(index));
            array.SetValue(item, index);
        }

        return array;
    }

    private static Spread BindSpread(Field field, JsonNode node, Location at)
    {
        var (minNode, maxNode) = LimitsOf(field, node, at);
        var min = (double)BindValue(typeof(double), field, minNode, at);
        var max = (double)BindValue(typeof(double), field, maxNode, at);
        if (min > max)
        {
            throw at.Expected("the lower limit first", $"{min} and then {max}");
        }

        return new Spread(min, max);
    }

    private static (JsonNode? Min, JsonNode? Max) LimitsOf(Field field, JsonNode node, Location at)
    {
        switch (node)
        {
            case JsonArray { Count: 2 } pair:
                return (pair[0], pair[1]);
            case JsonObject limits:
                // Binding only checks the object's shape. The caller checks the limits against the field's own range.
                Bind<SpreadDocument>(limits, at);
                return (limits["min"], limits["max"]);
            default:
                throw at.Expected($"{field.Expectation}, or [min, max]", Describe(node, at));
        }
    }

    /// <summary>A <see cref="Spread"/> that is written as an object.</summary>
    private sealed class SpreadDocument : Document
    {
        public required double Min { get; set; }

        public required double Max { get; set; }
    }
}
