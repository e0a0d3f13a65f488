// A line with a distance along it, and what of it lies near a place. Both searches halve the line, and drop a part that
// is too short to reach the place from its two ends. That needs no index, and visits little more than the segments found.

using Fleet.Formats.Geography;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Routes;

/// <summary>A part of a route, by distance along it.</summary>
internal readonly record struct Stretch(double StartM, double EndM)
{
    public double LengthM => EndM - StartM;
}

/// <summary>A line on a mission's plane. Where it was given in degrees, every length is that on the ellipsoid.</summary>
internal sealed class Route
{
    // Short enough for a geodesic to be straight on the plane to a few centimetres, 500 km from the origin.
    private const double LongestSegmentM = 5000;

    // Far from a place, its own scale is off by a few thousandths.
    private const double ScaleMargin = 1.01;

    private readonly List<Point> _points = [];
    private readonly List<double> _alongM = [];
    private readonly bool _isOnEarth;

    private Route(bool isOnEarth) => _isOnEarth = isOnEarth;

    public double LengthM => _alongM[^1];

    /// <summary>How far from the plane's origin it goes.</summary>
    public double ExtentM => _points.Max(point => point.LengthM);

    public static Route Of(RouteMap map)
    {
        var route = new Route(map.IsOnEarth);
        route._points.AddRange(map.Points);
        route._alongM.AddRange(map.AlongM);
        return route;
    }

    public static Route Flat(IEnumerable<Point> points)
    {
        var route = new Route(isOnEarth: false);
        foreach (var point in points)
        {
            route.Add(point, route._points is [.., var last] ? last.DistanceTo(point) : 0);
        }

        return route;
    }

    public static Route OnEarth(IReadOnlyList<Point> points, LocalPlane plane)
    {
        var (route, last) = (new Route(isOnEarth: true), plane.ToLatLon(points[0]));
        foreach (var point in points)
        {
            foreach (var place in Geodesic.Steps(last, plane.ToLatLon(point), LongestSegmentM))
            {
                route.Add(plane.ToPoint(place), Geodesic.DistanceM(last, place));
                last = place;
            }
        }

        return route;
    }

    public RouteMap ToMap(Dictionary<string, Point> sites) => new([.. _points], [.. _alongM], _isOnEarth, sites);

    /// <summary>
    /// The place at a distance along the route and to the left of it. Beyond its ends, the route runs straight on.
    /// </summary>
    public Point At(double alongM, double leftM = 0)
    {
        var segment = SegmentAt(alongM);
        var perM = (_points[segment + 1] - _points[segment]) * (1 / (_alongM[segment + 1] - _alongM[segment]));
        return _points[segment] + (perM * (alongM - _alongM[segment])) + (new Point(-perM.YM, perM.XM) * leftM);
    }

    /// <summary>The distances along the route of the vertices between two places.</summary>
    public IEnumerable<double> VerticesM(double fromM, double toM) =>
        _alongM.Skip(SegmentAt(fromM) + 1).TakeWhile(alongM => alongM < toM);

    /// <summary>The place within a stretch, or on the whole route, that is nearest to a site.</summary>
    public (double AlongM, double AwayM) Nearest(Point site, Stretch? within = null)
    {
        var best = (AlongM: 0.0, AwayM: double.PositiveInfinity);
        var (first, last) = within is var (startM, endM) ? (SegmentAt(startM), SegmentAt(endM) + 1) : (0, _points.Count - 1);
        Search(site, first, last, () => best.AwayM, segment =>
        {
            var (footM, asideM) = Foot(site, segment);
            var alongM = Math.Clamp(footM, _alongM[segment], _alongM[segment + 1]);
            best = double.Hypot(asideM, footM - alongM) is var awayM && awayM < best.AwayM ? (alongM, awayM) : best;
        });
        return best;
    }

    /// <summary>How far a site lies past the end of the route that is its nearest place. Negative before the start.</summary>
    public double OvershootM(Point site, double nearestM) =>
        nearestM <= 0 ? Math.Min(0, Foot(site, 0).AlongM)
        : nearestM >= LengthM ? Math.Max(0, Foot(site, _points.Count - 2).AlongM - LengthM)
        : 0;

    /// <summary>The unbroken stretches that lie within a distance of a site, in order. A hairpin gives several.</summary>
    public List<Stretch> Within(Point site, double radiusM)
    {
        var stretches = new List<Stretch>();
        Search(site, 0, _points.Count - 1, () => radiusM, segment =>
        {
            var (footM, asideM) = Foot(site, segment);
            var halfM = Math.Sqrt(Math.Max(0, (radiusM * radiusM) - (asideM * asideM)));
            var (startM, endM) = (Math.Max(footM - halfM, _alongM[segment]), Math.Min(footM + halfM, _alongM[segment + 1]));
            if (asideM > radiusM + 1e-9 || endM < startM)
            {
                return;
            }

            // Neighbouring segments round their shared vertex differently.
            if (stretches is [.., var last] && startM - last.EndM < 1e-6)
            {
                stretches[^1] = last with { EndM = endM };
            }
            else
            {
                stretches.Add(new Stretch(startM, endM));
            }
        });
        return stretches;
    }

    private void Add(Point point, double stepM)
    {
        if (_points.Count == 0 || stepM > 1e-6)
        {
            _alongM.Add(_points.Count == 0 ? 0 : LengthM + stepM);
            _points.Add(point);
        }
    }

    private int SegmentAt(double alongM)
    {
        var found = _alongM.BinarySearch(alongM);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, _points.Count - 2);
    }

    private void Search(Point site, int first, int last, Func<double> reachM, Action<int> visit)
    {
        var leastM =
            (Seen(site, first).LengthM + Seen(site, last).LengthM - (ScaleMargin * (_alongM[last] - _alongM[first]))) / 2;
        if (leastM > reachM())
        {
            return;
        }

        if (last - first > 1)
        {
            Search(site, first, (first + last) / 2, reachM, visit);
            Search(site, (first + last) / 2, last, reachM, visit);
        }
        else if (last > first)
        {
            visit(first);
        }
    }

    // Where the segment's line, drawn on, passes the site. It is measured from the nearer vertex, where the scale is truest.
    private (double AlongM, double AsideM) Foot(Point site, int segment)
    {
        var (from, to) = (Seen(site, segment), Seen(site, segment + 1));
        var unit = (to - from) * (1 / from.DistanceTo(to));
        var (near, nearM) = from.LengthM <= to.LengthM ? (from, _alongM[segment]) : (to, _alongM[segment + 1]);
        return (nearM - near.Dot(unit), Math.Abs((near.XM * unit.YM) - (near.YM * unit.XM)));
    }

    // A vertex relative to a site, in true metres: the plane foreshortens the ground, but only toward its origin.
    private Point Seen(Point site, int vertex)
    {
        const double SquaredRadius = Geodesic.MeanRadiusM * Geodesic.MeanRadiusM;
        var offset = _points[vertex] - site;
        if (!_isOnEarth)
        {
            return offset;
        }

        var cosine = Math.Sqrt(1 - (site.Dot(site) / SquaredRadius));
        return offset + (site * (offset.Dot(site) / (SquaredRadius * cosine * (1 + cosine))));
    }
}
