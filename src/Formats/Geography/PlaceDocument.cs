using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>A thing with a place, in metres or in degrees.</summary>
internal class PlaceDocument : Document
{
    [Between(-Limits.Metres, Limits.Metres), AlsoCalled("x", "east", "easting", "vehicleX")]
    public double? XM { get; set; }

    [Between(-Limits.Metres, Limits.Metres), AlsoCalled("y", "north", "northing", "vehicleY")]
    public double? YM { get; set; }

    [Degrees(90), AlsoCalled("latitude", "latDeg", "latitudeDeg")]
    public double? Lat { get; set; }

    [Degrees(180), AlsoCalled("lng", "long", "longitude", "lonDeg", "longitudeDeg")]
    public double? Lon { get; set; }

    /// <summary>False where other fields can say where it is.</summary>
    internal virtual bool NeedsPlace => true;

    /// <summary>Null for a place in metres.</summary>
    internal LatLon? Degrees() => (XM, YM, Lat, Lon) switch
    {
        (not null, not null, null, null) => null,

        // A table may carry the same place in a map projection too.
        (_, _, { } lat, { } lon) when At.Line > 0 || (XM, YM) is (null, null) => new LatLon(lat, lon),
        _ => throw At.Expected("a place as xM and yM, or as lat and lon", Given()),
    };

    /// <summary>The place on the plane of a mission that is already under way.</summary>
    internal Point PointOn(LocalPlane? plane) => Degrees() is not { } degrees ? new Point(XM!.Value, YM!.Value)
        : plane?.ToPoint(degrees)
            ?? throw At.Expected("xM and yM, because the mission has no origin on the Earth", "lat and lon");

    private string Given() =>
        new[] { ("xM", XM), ("yM", YM), ("lat", Lat), ("lon", Lon) }.Where(field => field.Item2 is not null)
            .Select(field => field.Item1).ToArray()
            is { Length: > 0 } given ? string.Join(" and ", given) : "neither";
}

/// <summary>An item of a list that has a place and a name.</summary>
internal class SiteDocument : PlaceDocument
{
    [AlsoCalled("siteId", "identifier", "clientId", "vehicleId", "deviceId", "nodeId", "stationId", "uavId", "vehicle",
        "client", "trackId")]
    public string? Id { get; set; }
}
