using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;

namespace Fleet.Formats.Geography;

/// <summary>Reads GeoJSON (RFC 7946): a feature collection, one feature or a bare geometry.</summary>
internal static partial class GeoJsonFile
{
    /// <summary>Returns every geometry of a file in order, with collections flattened.</summary>
    public static IEnumerable<GeoJsonGeometry> Geometries(InputFile file)
    {
        var root = JsonFile.Read(file);
        if (CoordinateSystemOf(root) is { } system && !SystemInDegrees().IsMatch(system))
        {
            throw file.Location.Field("crs").Expected(
                "longitudes and latitudes",
                $"the projected or unknown system {Wording.Quote(system)}. {Degrees.ReprojectAdvice}");
        }

        return GeometriesIn(root, feature: null, file.Location);
    }

    // GeoJSON from before 2016 may name its coordinate system, and GIS programs still write that.
    private static string? CoordinateSystemOf(JsonNode? root)
    {
        if (root is JsonObject fields && fields["crs"] is JsonObject crs && crs["properties"] is JsonObject properties)
        {
            var name = properties["name"] ?? properties["code"];
            return name?.ToString();
        }

        return null;
    }

    /// <param name="feature">The feature that the node lies in, if any.</param>
    private static IEnumerable<GeoJsonGeometry> GeometriesIn(JsonNode? node, JsonObject? feature, Location at)
    {
        var fields = node as JsonObject ?? throw at.Expected("a GeoJSON object", JsonBinder.Describe(node, at));
        var typeNode = fields["type"] ?? throw at.Expected("GeoJSON, in which every object has a \"type\"", "none");
        var type = JsonBinder.TextOf(typeNode, at.Field("type"));
        return type switch
        {
            "FeatureCollection" => GeometriesInArray("features"),
            "GeometryCollection" => GeometriesInArray("geometries"),
            "Feature" when fields["geometry"] is { } geometry => GeometriesIn(geometry, feature: fields, at),
            "Feature" => [new GeoJsonGeometry(Type: null, Coordinates: null, Feature: fields, at)],
            "Point" or "MultiPoint" or "LineString" or "MultiLineString" or "Polygon" or "MultiPolygon" =>
                [new GeoJsonGeometry(type, fields["coordinates"], feature, at)],
            _ => throw at.Field("type").Expected("a GeoJSON type such as FeatureCollection", Wording.Quote(type)),
        };

        IEnumerable<GeoJsonGeometry> GeometriesInArray(string name)
        {
            var arrayAt = at.Field(name);
            var members = fields[name] as JsonArray ?? throw arrayAt.Expected("an array", JsonBinder.Describe(fields[name], at));
            return members.SelectMany((member, index) => GeometriesIn(member, feature, arrayAt.Item(index)));
        }
    }

    // WGS 84, and the national systems in degrees that lie within about two metres of it.
    [GeneratedRegex(
        @"(CRS:?8[34]h?|WGS ?84|\b(4326|4979|4269|4258|4283|4167|4171|4490|4617|4674|6318|6668|7844))$", RegexOptions.IgnoreCase)]
    private static partial Regex SystemInDegrees();
}
