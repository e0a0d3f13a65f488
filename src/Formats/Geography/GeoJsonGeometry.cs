using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>One geometry of a GeoJSON file, with the feature that it belongs to, if any.</summary>
/// <param name="Type">The GeoJSON type, or null for a feature without a geometry.</param>
internal sealed record GeoJsonGeometry(string? Type, JsonNode? Coordinates, JsonObject? Feature, Location At)
{
    public bool IsPoint => Type is "Point" or "MultiPoint";

    public bool IsLine => Type is "LineString" or "MultiLineString";

    /// <summary>The coordinates of the one part of a simple geometry, or of each part of a multiple one.</summary>
    public IEnumerable<JsonNode?> Parts => IsMultiple ? AsArray(Coordinates) : new[] { Coordinates };

    private bool IsMultiple => Type is not null && Type.StartsWith("Multi", StringComparison.Ordinal);

    /// <summary>Returns some of this geometry's coordinates as an array, or throws if they are not one.</summary>
    public JsonArray AsArray(JsonNode? coordinates) =>
        coordinates as JsonArray ?? throw At.Expected($"the coordinates of a {Type}", JsonBinder.Describe(coordinates, At));

    /// <summary>Reads one position, [longitude, latitude]. A height after them is passed over.</summary>
    public LatLon PlaceOf(JsonNode? position)
    {
        if (position is JsonArray and [{ } lon, { } lat, ..] && IsNumber(lon) && IsNumber(lat))
        {
            return Degrees.Checked(lon.GetValue<double>(), lat.GetValue<double>(), At);
        }

        throw At.Expected("a position as two numbers, [longitude, latitude]", Wording.Quote(position?.ToJsonString() ?? "null"));
    }

    private static bool IsNumber(JsonNode node) => node.GetValueKind() == JsonValueKind.Number;
}
