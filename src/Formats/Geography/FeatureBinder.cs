using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Tables;

namespace Fleet.Formats.Geography;

/// <summary>
/// Fills one document from each point of a GeoJSON file, as <see cref="RowBinder"/> does from each row of a table.
/// Lines are passed over, so that a route and its nodes can share a file.
/// </summary>
internal static class FeatureBinder
{
    /// <param name="defaulted">The names of the fields that the defaults give.</param>
    public static IEnumerable<T> Bind<T>(InputFile file, TableDocument options, T defaults, ICollection<string> defaulted)
        where T : Document
    {
        var shapes = GeoJsonFile.Shapes(file).ToList();
        var mapped = options.Columns.Over(options.Known).ToDictionary(column => column.Spec.Name, column => column.Mapped);
        var fields = Field.Of(typeof(T)).Values
            .Select(field => (Field: field, Keys: KeysOf(field, mapped[field.Name], shapes)))
            .Where(entry => !Field.Of(typeof(PlaceDocument)).ContainsKey(entry.Field.Name)).ToArray();
        if (shapes.Count > 0 && shapes.TrueForAll(shape => shape.IsLine))
        {
            throw file.Location.Expected("Point features", "only lines");
        }

        foreach (var shape in shapes.Where(shape => !shape.IsLine))
        {
            var properties = PropertiesOf(shape);
            foreach (var position in shape.Type is "Point" or "MultiPoint" ? shape.Parts : throw NoPoint(shape))
            {
                var document = Placed(defaults, shape, position);
                foreach (var (field, keys) in fields)
                {
                    var ownId = field.Name == "id" && mapped["id"] is null ? shape.Feature?["id"] : null;
                    if (Find(field, keys, properties, ownId, shape.At) is var (name, value))
                    {
                        field.Set(document, ValueOf(field, value, shape.At.Field(Wording.Printable(name))));
                    }
                    else if (field.IsRequired && !defaulted.Contains(field.Name))
                    {
                        throw shape.At.Expected(
                            $"a property {field.Name}, or {field.Name} among the scenario's defaults for this file", "none");
                    }
                }

                yield return document;
            }
        }
    }

    private static string[] KeysOf(Field field, MappedColumn? mapped, List<Shape> shapes) => mapped switch
    {
        null => Array.ConvertAll(field.Headers, Header.Key),
        _ when Field.Of(typeof(PlaceDocument)).ContainsKey(field.Name) =>
            throw mapped.At.Error("in GeoJSON a place comes from the geometry, and cannot be mapped."),
        { Index: not null } => throw mapped.At.Expected("the name of a property, since the file is GeoJSON", "a position"),
        { Header: { } name } => shapes.Exists(shape => PropertiesOf(shape).Contains(Header.Key(name)))
            ? [Header.Key(name)]
            : throw mapped.At.Expected("a property that some feature has", Wording.Quote(name)),
        _ => [],
    };

    private static InputException NoPoint(Shape shape) =>
        shape.At.Expected("a Point", shape.Type is null ? "no geometry" : $"a {shape.Type}");

    private static T Placed<T>(T defaults, Shape shape, JsonNode? position)
        where T : Document
    {
        var document = (T)defaults.Copy();
        var place = document as PlaceDocument ?? throw shape.At.Expected("a table, since these items have no place", "GeoJSON");
        var (lat, lon) = shape.PlaceOf(position);
        (place.At, place.XM, place.YM, place.Lat, place.Lon) = (shape.At, null, null, lat, lon);
        return document;
    }

    // Null and blank properties count as left out, like empty cells.
    private static ILookup<string, (string Name, JsonNode Value)> PropertiesOf(Shape shape) =>
        (shape.Feature?["properties"] as JsonObject ?? [])
        .Where(property => property.Value is { } value && !IsBlank(value, shape.At))
        .ToLookup(property => Header.Key(property.Key), property => (property.Key, property.Value!));

    private static bool IsBlank(JsonNode value, Location at) =>
        value.GetValueKind() == JsonValueKind.String && string.IsNullOrWhiteSpace(JsonBinder.TextOf(value, at));

    private static (string Name, JsonNode Value)? Find(
        Field field, string[] keys, ILookup<string, (string Name, JsonNode Value)> properties, JsonNode? ownId, Location at)
    {
        var key = Array.Find(keys, properties.Contains);

        // A feature's own id is meant as its name if it is text. A number is usually a row count, and comes last.
        if (ownId is not null && key != "id" && (key is null || ownId.GetValueKind() == JsonValueKind.String))
        {
            return ("id", ownId);
        }

        return key is null ? null
            : properties[key].ToArray() is [var only] ? only
            : throw at.Expected($"only one property for {field.Name}",
                string.Join(" and ", properties[key].Select(one => Wording.Quote(one.Name))));
    }

    // Files that began as tables often keep their numbers as text.
    private static object ValueOf(Field field, JsonNode value, Location at) =>
        field.IsNumber && value.GetValueKind() == JsonValueKind.String
            && double.TryParse(JsonBinder.TextOf(value, at), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? field.FromNumber(number, at)
            : JsonBinder.BindField(field, value, at);
}
