using Fleet.Formats.Geography;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Routes;

/// <summary>Makes one route, and the ground that it lies on, from the lines of a file.</summary>
internal static class RouteReader
{
    public static (Route Route, ScenarioPlane Ground) Read(RouteDocument document, OriginDocument? origin, ScenarioContext context)
    {
        var file = context.Open(document.File, document.At.Field("file"));
        var lines = RouteFile.Read(file, document);
        var ground = new ScenarioPlane(origin, [], lines.SelectMany(line => line.Degrees), context);
        var plane = lines.Exists(line => line.Degrees.Count > 0) ? ground.Plane : null;
        List<LinePiece> pieces =
        [
            .. lines.Select(
                line => new LinePiece([.. line.Metres, .. line.Degrees.Select(place => ground.PointOf(place, line.At))], line.At))
                .Where(piece => piece.Points.Any(point => point != piece.Points[0])),
        ];
        if (pieces.Count == 0)
        {
            throw file.Location.Expected(
                "a line through at least two different places", lines.Count == 0 ? "no line" : "none that long");
        }

        var points = new Stitcher(pieces, document.JoinM, NameOf, file.Location).Stitch();
        if (document.SimplifyM > 0)
        {
            points = [.. Polyline.Corners(points, document.SimplifyM).Select(corner => points[corner])];
        }

        if (document.Reverse)
        {
            points.Reverse();
        }

        var route = plane is null ? Route.Flat(points) : Route.OnEarth(points, plane);
        return route.LengthM > 0
            ? (route, ground)
            : throw document.At.Field("simplifyM").Expected("less than the size of the route", $"{document.SimplifyM}");

        string NameOf(Point point) =>
            plane?.ToLatLon(point) is var (lat, lon) ? $"lat {lat:F6}, lon {lon:F6}" : $"({point.XM:0.##}, {point.YM:0.##}) m";
    }
}
