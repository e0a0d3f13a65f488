using System.Globalization;
using System.Text.RegularExpressions;
using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Tables;
using Fleet.Formats.Traces;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Routes;

/// <summary>One line of a file, as drawn. Its places are all in degrees, or else all in metres.</summary>
internal sealed record DrawnLine(Location At)
{
    public List<LatLon> Degrees { get; init; } = [];

    public List<Point> Metres { get; } = [];
}

/// <summary>Reads the lines of a GeoJSON, KML, GPX or CSV file. Points, polygons and heights are passed over.</summary>
internal static partial class RouteFile
{
    /// <summary>Returns the file's lines in its own order. A table is one line.</summary>
    public static List<DrawnLine> Read(InputFile file, RouteDocument options)
    {
        if (file.Syntax == FileSyntax.Table)
        {
            return [FromTable(new Table(file, options))];
        }

        options.Columns.RequireNone("the file is not a table");
        if (file.Syntax == FileSyntax.Json)
        {
            return FromGeoJson(file);
        }

        var root = XmlFile.RootOf(file);
        return root switch
        {
            GpxReader.Root => FromGpx(file),
            "kml" or "Document" or "Folder" or "Placemark" => FromKml(file),
            _ => throw file.Location.Expected("a <kml> or a <gpx> file", Wording.Quote(root)),
        };
    }

    private static List<DrawnLine> FromGeoJson(InputFile file)
    {
        var parts = GeoJsonFile.Geometries(file)
            .Where(geometry => geometry.IsLine)
            .SelectMany(geometry => geometry.Parts.Select(part => (Geometry: geometry, Positions: geometry.AsArray(part))))
            .ToList();
        CheckPointCount(parts.Sum(part => part.Positions.Count), file.Location);

        var lines = new List<DrawnLine>(parts.Count);
        foreach (var (geometry, positions) in parts)
        {
            lines.Add(new DrawnLine(geometry.At) { Degrees = [.. positions.Select(geometry.PlaceOf)] });
        }

        return lines;
    }

    private static DrawnLine FromTable(Table table)
    {
        table.RequireAtMost(Limits.RoutePoints);
        var line = new DrawnLine(table.Location);
        foreach (var (row, place) in RowBinder.Bind(table, new PlaceDocument(), defaultedFields: []))
        {
            if (place.Degrees() is { } degrees)
            {
                line.Degrees.Add(degrees);
            }
            else
            {
                line.Metres.Add(new Point(place.XM!.Value, place.YM!.Value));
            }

            CheckPointCount(line.Degrees.Count + line.Metres.Count, row.At);
            if (line.Degrees.Count > 0 && line.Metres.Count > 0)
            {
                throw row.At.Expected("every place of a route in degrees, or every one in metres", "both");
            }
        }

        return line;
    }

    private static List<DrawnLine> FromGpx(InputFile file)
    {
        using var xml = new XmlFile(file);
        var trackSegments = new List<DrawnLine>();
        var routes = new List<DrawnLine>();
        var pointCount = 0;
        foreach (var element in xml.Descendants())
        {
            switch (element)
            {
                case "trkseg":
                    trackSegments.Add(new DrawnLine(xml.Location));
                    break;
                case "rte":
                    routes.Add(new DrawnLine(xml.Location));
                    break;
                case "trkpt":
                    AddPointTo(trackSegments);
                    break;
                case "rtept":
                    AddPointTo(routes);
                    break;
            }
        }

        // A file with both a track and a route has the same way twice, and the track is the finer.
        return trackSegments.Exists(segment => segment.Degrees.Count > 0) ? trackSegments : routes;

        void AddPointTo(List<DrawnLine> lines)
        {
            pointCount++;
            CheckPointCount(pointCount, file.Location);
            if (lines.Count == 0)
            {
                throw xml.Location.Expected($"<{xml.Name}> inside a track's segment or a route", "one outside");
            }

            lines[^1].Degrees.Add(new LatLon(xml.NumberAttribute("lat", 90), xml.NumberAttribute("lon", 180)));
        }
    }

    private static List<DrawnLine> FromKml(InputFile file)
    {
        using var xml = new XmlFile(file);
        var lines = new List<DrawnLine>();
        var pointCount = 0;

        // Points and polygons have coordinates too, so only those inside a line's element count.
        var isInLine = false;
        var lineDepth = 0;
        foreach (var element in xml.Descendants())
        {
            var at = xml.Location;
            if (xml.Depth <= lineDepth)
            {
                isInLine = false;
            }

            switch (element)
            {
                case "LineString" or "Track":
                    lines.Add(new DrawnLine(at));
                    isInLine = true;
                    lineDepth = xml.Depth;
                    break;

                // A LineString has all its points in one element, as in "lon,lat lon,lat".
                case "coordinates" when isInLine:
                    var tuples = Words(SpacedComma().Replace(xml.ReadText(), ","));
                    pointCount += tuples.Length;
                    CheckPointCount(pointCount, at);
                    lines[^1].Degrees.AddRange(tuples.Select(tuple => KmlPlaceOf(tuple.Split(','), at)));
                    break;

                // A Track has an element for each point, as in "lon lat height", which may be empty.
                case "coord" when isInLine:
                    var numerals = Words(xml.ReadText());
                    if (numerals.Length > 0)
                    {
                        pointCount++;
                        CheckPointCount(pointCount, at);
                        lines[^1].Degrees.Add(KmlPlaceOf(numerals, at));
                    }

                    break;
            }
        }

        return lines;
    }

    private static void CheckPointCount(int pointCount, Location at)
    {
        if (pointCount > Limits.RoutePoints)
        {
            throw at.Expected($"a route of at most {Limits.RoutePoints:N0} points", "more");
        }
    }

    // Splits at any white space.
    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static LatLon KmlPlaceOf(string[] numerals, Location at)
    {
        if (numerals.Length is 2 or 3 && TryParseFinite(numerals[0], out var lon) && TryParseFinite(numerals[1], out var lat))
        {
            return Degrees.Checked(lon, lat, at);
        }

        throw at.Expected("longitude,latitude or longitude,latitude,height", Wording.Quote(string.Join(',', numerals)));
    }

    private static bool TryParseFinite(string numeral, out double number) =>
        double.TryParse(numeral, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    // KML forbids spaces inside a tuple, but Google Earth reads them.
    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedComma();
}
