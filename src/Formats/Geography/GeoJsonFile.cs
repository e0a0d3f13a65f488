using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>One geometry of a GeoJSON file, with the feature that it belongs to, if any.</summary>
/// <param name="Type">Null for a feature without a geometry.</param>
internal sealed record Shape(string? Type, JsonNode? Coordinates, JsonObject? Feature, Location At)
{
    public bool IsLine => Type is "LineString" or "MultiLineString";

    /// <summary>The one part of a simple geometry, or each part of a multiple one.</summary>
    public IEnumerable<JsonNode?> Parts =>
        Type?.StartsWith("Multi", StringComparison.Ordinal) == true ? Items(Coordinates) : new[] { Coordinates };

    public JsonArray Items(JsonNode? node) =>
        node as JsonArray ?? throw At.Expected($"the coordinates of a {Type}", JsonBinder.Describe(node, At));

    public LatLon PlaceOf(JsonNode? position) =>
        position is JsonArray and [{ } lon, { } lat, ..]
            && (lon.GetValueKind(), lat.GetValueKind()) is (JsonValueKind.Number, JsonValueKind.Number)
            ? Degrees.Checked(lon.GetValue<double>(), lat.GetValue<double>(), At)
            : throw At.Expected(
                "a position as two numbers, [longitude, latitude]", Wording.Quote(position?.ToJsonString() ?? "null"));
}

/// <summary>Reads GeoJSON (RFC 7946): a feature collection, one feature or a bare geometry.</summary>
internal static partial class GeoJsonFile
{
    public static IEnumerable<Shape> Shapes(InputFile file)
    {
        var root = JsonFile.Read(file);

        // GeoJSON from before 2016 may name its coordinate system, and GIS programs still write that.
        if (root is JsonObject fields && fields["crs"] is JsonObject crs && crs["properties"] is JsonObject properties
            && (properties["name"] ?? properties["code"])?.ToString() is { } name && !InDegrees().IsMatch(name))
        {
            throw file.Location.Field("crs").Expected(
                "longitudes and latitudes", $"the projected or unknown system {Wording.Quote(name)}. {Degrees.Reproject}");
        }

        return Shapes(root, feature: null, file.Location);
    }

    private static IEnumerable<Shape> Shapes(JsonNode? node, JsonObject? feature, Location at)
    {
        var fields = node as JsonObject ?? throw at.Expected("a GeoJSON object", JsonBinder.Describe(node, at));
        var type = fields["type"] ?? throw at.Expected("GeoJSON, in which every object has a \"type\"", "none");
        return JsonBinder.TextOf(type, at.Field("type")) switch
        {
            "FeatureCollection" => Members("features"),
            "GeometryCollection" => Members("geometries"),
            "Feature" => fields["geometry"] is { } geometry ? Shapes(geometry, fields, at) : [new Shape(null, null, fields, at)],
            var name and ("Point" or "MultiPoint" or "LineString" or "MultiLineString" or "Polygon" or "MultiPolygon") =>
                [new Shape(name, fields["coordinates"], feature, at)],
            var name => throw at.Field("type").Expected("a GeoJSON type such as FeatureCollection", Wording.Quote(name)),
        };

        IEnumerable<Shape> Members(string name) =>
            (fields[name] as JsonArray ?? throw at.Field(name).Expected("an array", JsonBinder.Describe(fields[name], at)))
            .SelectMany((member, index) => Shapes(member, feature, at.Field(name).Item(index)));
    }

    // WGS 84, and the national systems in degrees that lie within about two metres of it.
    [GeneratedRegex(
        @"(CRS:?8[34]h?|WGS ?84|\b(4326|4979|4269|4258|4283|4167|4171|4490|4617|4674|6318|6668|7844))$", RegexOptions.IgnoreCase)]
    private static partial Regex InDegrees();
}
