using System.Text;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using Fleet.Formats.Results;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Exports;

/// <summary>Writes a flight for maps and spreadsheets.</summary>
internal static class MapFiles
{
    // Eight decimals of a degree are about a millimetre.
    private const int DegreeDecimals = 8;

    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    public static void WriteCsv(FlightPath path, TextWriter writer)
    {
        var table = new CsvFile(writer, "waypoint", "lat", "lon", "altitudeM", "speedMps", "holdS");
        foreach (var (index, waypoint) in path.Waypoints.Index())
        {
            table.Add(index + 1).Add(waypoint.Place.Lat).Add(waypoint.Place.Lon);
            table.Add(waypoint.AltitudeM).Add(waypoint.SpeedMps).Add(waypoint.HoldS).EndRow();
        }
    }

    /// <summary>Writes altitudes as properties, because a third coordinate would mean height above the ellipsoid.</summary>
    public static void WriteGeoJson(FlightPath path, TextWriter writer)
    {
        var linePositions = LineOf(path).Select(waypoint => GeoJsonPosition(waypoint.Place));
        var line = GeoJsonFeature("LineString", linePositions, new { Role = "path", path.Name });
        var waypoints = path.Waypoints.Select((waypoint, index) => GeoJsonFeature(
            "Point",
            GeoJsonPosition(waypoint.Place),
            new { Role = "waypoint", Waypoint = index + 1, waypoint.AltitudeM, waypoint.SpeedMps, waypoint.HoldS }));
        var groundPoints = path.GroundPoints.Select(
            point => GeoJsonFeature("Point", GeoJsonPosition(point.Place), new { Role = "ground", point.Name }));

        object[] features = [line, .. waypoints, .. groundPoints];
        writer.WriteLine(JsonSerializer.Serialize(new { Type = "FeatureCollection", Features = features }, ResultDocument.Json));
    }

    public static void WriteKml(FlightPath path, TextWriter writer)
    {
        var document = KmlNamed(
            "Document",
            path.Name,
            KmlNamed("Placemark", "Path", KmlAirborneShape("LineString", LineOf(path))),
            KmlNamed("Folder", "Waypoints", path.Waypoints.Select(KmlWaypoint)),
            KmlNamed("Folder", "On the ground", path.GroundPoints.Select(KmlGroundPoint)));
        new XDocument(new XElement(Kml + "kml", document)).Save(writer);
        writer.WriteLine();
    }

    // A line needs two positions, even for a flight that stays in one place.
    private static IReadOnlyList<GeoWaypoint> LineOf(FlightPath path) =>
        path.Waypoints is [var only] ? [only, only] : path.Waypoints;

    private static object GeoJsonFeature(string type, object coordinates, object properties) =>
        new { Type = "Feature", Geometry = new { Type = type, Coordinates = coordinates }, Properties = properties };

    private static double[] GeoJsonPosition(LatLon place) =>
        [Math.Round(place.Lon, DegreeDecimals), Math.Round(place.Lat, DegreeDecimals)];

    private static XElement KmlWaypoint(GeoWaypoint waypoint, int index)
    {
        var data = new XElement(Kml + "ExtendedData", KmlData("speedMps", waypoint.SpeedMps), KmlData("holdS", waypoint.HoldS));
        return KmlNamed("Placemark", $"{index + 1}", data, KmlAirborneShape("Point", [waypoint]));
    }

    private static XElement KmlGroundPoint(GroundPoint point)
    {
        var coordinates = new XElement(Kml + "coordinates", KmlPosition(point.Place, altitudeM: 0));
        return KmlNamed("Placemark", point.Name, new XElement(Kml + "Point", coordinates));
    }

    private static XElement KmlData(string name, double value) =>
        new(Kml + "Data", new XAttribute("name", name), new XElement(Kml + "value", value));

    private static XElement KmlAirborneShape(string shape, IEnumerable<GeoWaypoint> waypoints)
    {
        var positions = waypoints.Select(waypoint => KmlPosition(waypoint.Place, waypoint.AltitudeM - waypoint.GroundM));
        return new XElement(
            Kml + shape,
            new XElement(Kml + "altitudeMode", "relativeToGround"),
            new XElement(Kml + "coordinates", string.Join(' ', positions)));
    }

    private static string KmlPosition(LatLon place, double altitudeM) =>
        $"{place.Lon:0.########},{place.Lat:0.########},{altitudeM:0.###}";

    private static XElement KmlNamed(string element, string name, params object[] content) =>
        new(Kml + element, new XElement(Kml + "name", XmlSafe(name)), content);

    /// <summary>Replaces the characters that XML has no way to write, which include most control characters.</summary>
    private static string XmlSafe(string text) => string.Concat(text.EnumerateRunes().Select(
        letter => !letter.IsBmp || XmlConvert.IsXmlChar((char)letter.Value) ? letter : Rune.ReplacementChar));
}
