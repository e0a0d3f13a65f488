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
    /// <param name="partial">Whether required fields may be left out, to be filled from elsewhere.</param>
    public static T Bind<T>(JsonNode? node, Location at, bool partial = false)
        where T : Document => (T)BindDocument(typeof(T), node, at, partial);

    public static string Describe(JsonNode? node, Location at) => node?.GetValueKind() switch
    {
        null => "null",
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "an array",
        JsonValueKind.String => $"the text {Wording.Quote(TextOf(node, at))}",
        _ => Wording.Quote(node.ToJsonString()).Trim('"'),
    };

    public static string TextOf(JsonNode node, Location at)
    {
        try
        {
            return node.GetValueKind() == JsonValueKind.String
                ? node.GetValue<string>()
                : throw at.Expected("text", Describe(node, at));
        }
        catch (InvalidOperationException)
        {
            throw at.Expected("text", "half of a surrogate pair");
        }
    }

    /// <summary>The value of one field.</summary>
    public static object BindField(Field field, JsonNode node, Location at) => BindValue(field.Type, field, node, at);

    private static Document BindDocument(Type type, JsonNode? node, Location at, bool partial)
    {
        var given = node as JsonObject ?? throw at.Expected("an object", Describe(node, at));
        var (document, fields) = ((Document)Activator.CreateInstance(type)!, Field.Of(type));
        document.At = at;
        foreach (var (name, value) in given)
        {
            var field = fields.GetValueOrDefault(name) ?? throw at.Error(Wording.Unknown("field", name, fields.Keys));
            if (value is not null)
            {
                field.Set(document, BindField(field, value, at.Field(name)));
            }
        }

        return !partial && fields.Values.FirstOrDefault(field => field.IsRequired && given[field.Name] is null) is { } missing
            ? throw at.Field(missing.Name).Expected(missing.Expectation, "none")
            : document;
    }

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

            // A path must stay as the disk has it.
            JsonValueKind.String when type == typeof(string) =>
                field.Name == "file" ? TextOf(node, at) : Spelling.Standard(TextOf(node, at)),
            JsonValueKind.String when type.IsEnum => field.FromText(TextOf(node, at), at),
            JsonValueKind.True or JsonValueKind.False when type == typeof(bool) => node.GetValue<bool>(),
            _ => throw at.Expected(
                type == field.Type ? field.Expectation : type == typeof(string) ? "text" : "a number", Describe(node, at)),
        };
    }

    private static Array BindArray(Type type, Field field, JsonArray items, Location at)
    {
        var array = Array.CreateInstanceFromArrayType(type, items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            array.SetValue(BindValue(type.GetElementType()!, field, items[index], at.Item(index)), index);
        }

        return array;
    }

    private static Spread BindSpread(Field field, JsonNode node, Location at)
    {
        var (min, max) = node switch
        {
            JsonArray { Count: 2 } pair => (pair[0], pair[1]),
            JsonObject limits when Bind<SpreadDocument>(limits, at) is not null => (limits["min"], limits["max"]),
            _ => throw at.Expected($"{field.Expectation}, or [min, max]", Describe(node, at)),
        };
        var spread = new Spread(Limit(min), Limit(max));
        return spread.Min <= spread.Max
            ? spread
            : throw at.Expected("the lower limit first", $"{spread.Min} and then {spread.Max}");

        double Limit(JsonNode? limit) => (double)BindValue(typeof(double), field, limit, at);
    }

    private sealed class SpreadDocument : Document
    {
        public required double Min { get; set; }

        public required double Max { get; set; }
    }
}
