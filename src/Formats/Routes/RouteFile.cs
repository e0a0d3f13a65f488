using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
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
    public static List<DrawnLine> Read(InputFile file, RouteDocument options)
    {
        if (file.Syntax == FileSyntax.Table)
        {
            return [FromTable(new Table(file, options))];
        }

        options.Columns.RequireNone("the file is not a table");
        return file.Syntax == FileSyntax.Json ? FromGeoJson(file) : XmlFile.RootOf(file) switch
        {
            GpxReader.Root => FromGpx(file),
            "kml" or "Document" or "Folder" or "Placemark" => FromKml(file),
            var root => throw file.Location.Expected("a <kml> or a <gpx> file", Wording.Quote(root)),
        };
    }

    private static List<DrawnLine> FromGeoJson(InputFile file)
    {
        var parts = GeoJsonFile.Shapes(file).Where(shape => shape.IsLine)
            .SelectMany(shape => shape.Parts.Select(part => (Shape: shape, Positions: shape.Items(part)))).ToList();
        RequireFew(parts.Sum(part => part.Positions.Count), file.Location);
        return parts.ConvertAll(
            part => new DrawnLine(part.Shape.At) { Degrees = [.. part.Positions.Select(part.Shape.PlaceOf)] });
    }

    private static DrawnLine FromTable(Table table)
    {
        table.RequireAtMost(Limits.RoutePoints);
        var line = new DrawnLine(table.Location);
        foreach (var (row, place) in RowBinder.Bind(table, new PlaceDocument(), []))
        {
            if (place.Degrees() is { } degrees)
            {
                line.Degrees.Add(degrees);
            }
            else
            {
                line.Metres.Add(new Point(place.XM!.Value, place.YM!.Value));
            }

            RequireFew(line.Degrees.Count + line.Metres.Count, row.At);
            if (line is { Degrees.Count: > 0, Metres.Count: > 0 })
            {
                throw row.At.Expected("every place of a route in degrees, or every one in metres", "both");
            }
        }

        return line;
    }

    // A file with both has the same way twice, and the track is the finer.
    private static List<DrawnLine> FromGpx(InputFile file)
    {
        using var xml = new XmlFile(file);
        var (tracks, routes, count) = (new List<DrawnLine>(), new List<DrawnLine>(), 0);
        while (xml.Read())
        {
            RequireFew(count += xml.IsStartOf("trkpt") || xml.IsStartOf("rtept") ? 1 : 0, file.Location);
            if (xml.IsStartOf("trkseg") || xml.IsStartOf("rte"))
            {
                (xml.Name == "rte" ? routes : tracks).Add(new DrawnLine(xml.Location));
            }
            else if (xml.IsStartOf("trkpt") || xml.IsStartOf("rtept"))
            {
                var line = (xml.Name == "rtept" ? routes : tracks).LastOrDefault()
                    ?? throw xml.Location.Expected($"<{xml.Name}> inside a track's segment or a route", "one outside");
                line.Degrees.Add(new LatLon(xml.Number("lat", 90), xml.Number("lon", 180)));
            }
        }

        return tracks.Exists(track => track.Degrees.Count > 0) ? tracks : routes;
    }

    private static List<DrawnLine> FromKml(InputFile file)
    {
        using var xml = new XmlFile(file);
        var (lines, lineDepth, count) = (new List<DrawnLine>(), (int?)null, 0);
        while (xml.Read())
        {
            var at = xml.Location;
            lineDepth = xml.NodeType == XmlNodeType.Element && xml.Depth <= lineDepth ? null : lineDepth;
            if (xml.IsStartOf("LineString") || xml.IsStartOf("Track"))
            {
                lines.Add(new DrawnLine(at));
                lineDepth = xml.Depth;
            }
            else if (lineDepth is not null && xml.IsStartOf("coordinates"))
            {
                var tuples = Words(SpacedComma().Replace(xml.ReadText(), ","));
                RequireFew(count += tuples.Length, at);
                lines[^1].Degrees.AddRange(tuples.Select(tuple => PlaceOf(tuple.Split(','), at)));
            }
            else if (lineDepth is not null && xml.IsStartOf("coord") && Words(xml.ReadText()) is { Length: > 0 } numerals)
            {
                RequireFew(++count, at);
                lines[^1].Degrees.Add(PlaceOf(numerals, at));
            }
        }

        return lines;
    }

    private static void RequireFew(int points, Location at)
    {
        if (points > Limits.RoutePoints)
        {
            throw at.Expected($"a route of at most {Limits.RoutePoints:N0} points", "more");
        }
    }

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static LatLon PlaceOf(string[] numerals, Location at) =>
        numerals.Length is 2 or 3 && NumberOf(numerals[0]) is { } lon && NumberOf(numerals[1]) is { } lat
            ? Degrees.Checked(lon, lat, at)
            : throw at.Expected("longitude,latitude or longitude,latitude,height", Wording.Quote(string.Join(',', numerals)));

    private static double? NumberOf(string numeral) =>
        double.TryParse(numeral, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    // KML forbids spaces inside a tuple, but Google Earth reads them.
    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedComma();
}
