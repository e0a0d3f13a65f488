using Fleet.Formats.Geography;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Routes;

/// <summary>Makes one route, and the plane that it lies on, from the lines of a file.</summary>
internal static class RouteReader
{
    /// <summary>Reads the lines and joins them, then simplifies and reverses the result if the document asks for that.</summary>
    public static (Route Route, ScenarioPlane Plane) Read(RouteDocument document, OriginDocument? origin, ScenarioContext context)
    {
        var file = context.Open(document.File, document.At.Field("file"));
        var lines = RouteFile.Read(file, document);
        var scenarioPlane = new ScenarioPlane(origin, [], lines.SelectMany(line => line.Degrees), context);
        List<LinePiece> pieces = [.. lines.Select(line => Project(line, scenarioPlane)).Where(HasLength)];
        if (pieces.Count == 0)
        {
            throw file.Location.Expected(
                "a line through at least two different places", lines.Count == 0 ? "no line" : "none that long");
        }

        // A route in metres stays flat, even if the scenario has an origin on the Earth.
        var isInDegrees = lines.Exists(line => line.Degrees.Count > 0);
        var projection = isInDegrees ? scenarioPlane.Plane : null;
        var points = new Stitcher(pieces, document.JoinM, point => Describe(point, projection), file.Location).Stitch();
        if (document.SimplifyM > 0)
        {
            points = [.. Polyline.Corners(points, document.SimplifyM).Select(corner => points[corner])];
        }

        if (document.Reverse)
        {
            points.Reverse();
        }

        var route = projection is null ? Route.Flat(points) : Route.OnEarth(points, projection);
        if (route.LengthM > 0)
        {
            return (route, scenarioPlane);
        }

        throw document.At.Field("simplifyM").Expected("less than the size of the route", $"{document.SimplifyM}");
    }

    private static LinePiece Project(DrawnLine line, ScenarioPlane plane)
    {
        var projected = line.Degrees.Select(place => plane.PointOf(place, line.At));
        return new LinePiece([.. line.Metres, .. projected], line.At);
    }

    private static bool HasLength(LinePiece piece) => piece.Points.Any(point => point != piece.Points[0]);

    // Writes a point for a message, in the units that the file has.
    private static string Describe(Point point, LocalPlane? projection)
    {
        if (projection is null)
        {
            return $"({point.XM:0.##}, {point.YM:0.##}) m";
        }

        var place = projection.ToLatLon(point);
        return $"lat {place.Lat:F6}, lon {place.Lon:F6}";
    }
}
