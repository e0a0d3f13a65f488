using System.Text;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using Fleet.Formats.Results;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Exports;

/// <summary>A flight for maps and spreadsheets.</summary>
internal static class MapFiles
{
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    public static void WriteCsv(FlightPath path, TextWriter writer)
    {
        var table = new CsvFile(writer, "waypoint", "lat", "lon", "altitudeM", "speedMps", "holdS");
        foreach (var (index, (place, altitudeM, speedMps, holdS)) in path.Waypoints.Index())
        {
            table.Add(index + 1).Add(place.Lat).Add(place.Lon).Add(altitudeM).Add(speedMps).Add(holdS).EndRow();
        }
    }

    /// <summary>Altitudes are properties, because a third coordinate would mean height above the ellipsoid.</summary>
    public static void WriteGeoJson(FlightPath path, TextWriter writer)
    {
        object[] features =
        [
            Feature("LineString", LineOf(path).Select(waypoint => Position(waypoint.Place)), new { Role = "path", path.Name }),
            .. path.Waypoints.Select((waypoint, index) => Feature(
                "Point",
                Position(waypoint.Place),
                new { Role = "waypoint", Waypoint = index + 1, waypoint.AltitudeM, waypoint.SpeedMps, waypoint.HoldS })),
            .. path.GroundPoints.Select(point => Feature("Point", Position(point.Place), new { Role = "ground", point.Name })),
        ];
        writer.WriteLine(JsonSerializer.Serialize(new { Type = "FeatureCollection", Features = features }, ResultDocument.Json));

        static object Feature(string type, object coordinates, object properties) =>
            new { Type = "Feature", Geometry = new { Type = type, Coordinates = coordinates }, Properties = properties };

        static double[] Position(LatLon place) => [Math.Round(place.Lon, 8), Math.Round(place.Lat, 8)];
    }

    public static void WriteKml(FlightPath path, TextWriter writer)
    {
        var waypoints = path.Waypoints.Select((waypoint, index) => Named(
            "Placemark",
            $"{index + 1}",
            new XElement(Kml + "ExtendedData", Data("speedMps", waypoint.SpeedMps), Data("holdS", waypoint.HoldS)),
            Aloft("Point", [waypoint])));
        var ground = path.GroundPoints.Select(point => Named(
            "Placemark", point.Name, new XElement(Kml + "Point", new XElement(Kml + "coordinates", Position(point.Place, 0)))));
        var document = Named(
            "Document",
            path.Name,
            Named("Placemark", "Path", Aloft("LineString", LineOf(path))),
            Named("Folder", "Waypoints", waypoints),
            Named("Folder", "On the ground", ground));
        new XDocument(new XElement(Kml + "kml", document)).Save(writer);
        writer.WriteLine();

        static XElement Data(string name, double value) =>
            new(Kml + "Data", new XAttribute("name", name), new XElement(Kml + "value", value));

        static XElement Aloft(string shape, IEnumerable<GeoWaypoint> waypoints) => new(
            Kml + shape,
            new XElement(Kml + "altitudeMode", "relativeToGround"),
            new XElement(
                Kml + "coordinates",
                string.Join(' ', waypoints.Select(waypoint => Position(waypoint.Place, waypoint.AltitudeM)))));

        static string Position(LatLon place, double altitudeM) =>
            $"{place.Lon:0.########},{place.Lat:0.########},{altitudeM:0.###}";
    }

    // A line needs two positions, even for a flight that stays in one place.
    private static IReadOnlyList<GeoWaypoint> LineOf(FlightPath path) =>
        path.Waypoints is [var only] ? [only, only] : path.Waypoints;

    // XML has no way to write most control characters.
    private static XElement Named(string element, string name, params object[] content) => new(
        Kml + element,
        new XElement(Kml + "name", string.Concat(name.EnumerateRunes().Select(
            letter => !letter.IsBmp || XmlConvert.IsXmlChar((char)letter.Value) ? letter : Rune.ReplacementChar))),
        content);
}
