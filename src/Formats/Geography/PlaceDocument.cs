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

    /// <summary>Whether the place is required. It is not where other fields can say where the thing is.</summary>
    internal virtual bool NeedsPlace => true;

    /// <summary>Returns the place in degrees, or null if it is in metres. Throws if it is incomplete or given twice.</summary>
    internal LatLon? Degrees()
    {
        if (XM is not null && YM is not null && Lat is null && Lon is null)
        {
            return null;
        }

        // A table may carry the same place in a map projection too.
        var isTableRow = At.Line > 0;
        var hasNoMetres = XM is null && YM is null;
        if (Lat is { } lat && Lon is { } lon && (isTableRow || hasNoMetres))
        {
            return new LatLon(lat, lon);
        }

        throw At.Expected("a place as xM and yM, or as lat and lon", DescribeGivenFields());
    }

    /// <summary>Returns the place on the plane of a mission that is already under way.</summary>
    /// <param name="plane">Null if the mission has no origin on the Earth, in which case degrees are refused.</param>
    internal Point PointOn(LocalPlane? plane)
    {
        if (Degrees() is not { } degrees)
        {
            return new Point(XM!.Value, YM!.Value);
        }

        return plane?.ToPoint(degrees)
            ?? throw At.Expected("xM and yM, because the mission has no origin on the Earth", "lat and lon");
    }

    private string DescribeGivenFields()
    {
        (string Name, double? Value)[] fields = [("xM", XM), ("yM", YM), ("lat", Lat), ("lon", Lon)];
        string[] given = [.. fields.Where(field => field.Value is not null).Select(field => field.Name)];
        return given.Length > 0 ? string.Join(" and ", given) : "neither";
    }
}

/// <summary>An item of a list that has a place and an id.</summary>
internal class SiteDocument : PlaceDocument
{
    [AlsoCalled("siteId", "identifier", "clientId", "vehicleId", "deviceId", "nodeId", "stationId", "uavId", "vehicle",
        "client", "trackId")]
    public string? Id { get; set; }
}
