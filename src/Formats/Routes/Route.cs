// A line with a distance along it, and what of it lies near a place. Both searches halve the line, and drop a part that
// is too short to reach the place from its two ends. That needs no index, and visits little more than the segments found.

using Fleet.Formats.Geography;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Routes;

/// <summary>A line on a mission's plane. Where it was given in degrees, every length is that on the ellipsoid.</summary>
internal sealed class Route
{
    // A geodesic this short is straight on the plane to a few centimetres, even 500 km from the origin.
    private const double MaxSegmentM = 5000;

    // A point this near to the one before is dropped, so that every segment has a direction.
    private const double MinSegmentM = 1e-6;

    // Distances are true at the site that they are measured from. Far from it, they are off by a few thousandths.
    private const double ScaleMargin = 1.01;

    // Lets a circle that just touches a segment count as reaching it.
    private const double RadiusToleranceM = 1e-9;

    // Neighbouring segments round their shared vertex differently, so stretches this close are one.
    private const double VertexToleranceM = 1e-6;

    // Segment i runs from vertex i to vertex i + 1.
    private readonly List<Point> _vertices = [];
    private readonly List<double> _alongM = [];
    private readonly bool _isOnEarth;

    private Route(bool isOnEarth) => _isOnEarth = isOnEarth;

    public double LengthM => _alongM[^1];

    /// <summary>The greatest distance of the route from the plane's origin.</summary>
    public double ExtentM => _vertices.Max(vertex => vertex.LengthM);

    private int LastVertex => _vertices.Count - 1;

    private int LastSegment => _vertices.Count - 2;

    /// <summary>Restores a route from the form that <see cref="ToMap"/> gives.</summary>
    public static Route Of(RouteMap map)
    {
        var route = new Route(map.IsOnEarth);
        route._vertices.AddRange(map.Points);
        route._alongM.AddRange(map.AlongM);
        return route;
    }

    /// <summary>Makes a route whose lengths are those on the plane.</summary>
    public static Route Flat(IEnumerable<Point> points)
    {
        var route = new Route(isOnEarth: false);
        foreach (var point in points)
        {
            var stepM = route._vertices is [.., var previous] ? previous.DistanceTo(point) : 0;
            route.Append(point, stepM);
        }

        return route;
    }

    /// <summary>Makes a route that follows geodesics between points that were projected onto the plane.</summary>
    public static Route OnEarth(IReadOnlyList<Point> points, LocalPlane plane)
    {
        var route = new Route(isOnEarth: true);
        var previous = plane.ToLatLon(points[0]);
        foreach (var point in points)
        {
            foreach (var place in Geodesic.Steps(previous, plane.ToLatLon(point), MaxSegmentM))
            {
                route.Append(plane.ToPoint(place), Geodesic.DistanceM(previous, place));
                previous = place;
            }
        }

        return route;
    }

    /// <summary>Returns the route in the form that a mission stores, with the places of its nodes by id.</summary>
    public RouteMap ToMap(Dictionary<string, Point> sites) => new([.. _vertices], [.. _alongM], _isOnEarth, sites);

    /// <summary>
    /// Returns the place at a distance along the route and to the left of it. Beyond its ends, the route runs straight on.
    /// </summary>
    public Point At(double alongM, double leftM = 0)
    {
        var segment = SegmentAt(alongM);
        var segmentM = _alongM[segment + 1] - _alongM[segment];
        var forward = (_vertices[segment + 1] - _vertices[segment]) * (1 / segmentM);
        var left = new Point(-forward.YM, forward.XM);
        return _vertices[segment] + (forward * (alongM - _alongM[segment])) + (left * leftM);
    }

    /// <summary>Returns the distances along the route of the vertices between two distances, neither end included.</summary>
    public IEnumerable<double> VerticesM(double fromM, double toM) =>
        _alongM.Skip(SegmentAt(fromM) + 1).TakeWhile(alongM => alongM < toM);

    /// <summary>Finds the place on the route that is nearest to a site, and how far from the site it is.</summary>
    /// <param name="within">Limits the search to the segments that this stretch touches.</param>
    public (double AlongM, double AwayM) Nearest(Point site, Stretch? within = null)
    {
        var firstVertex = 0;
        var lastVertex = LastVertex;
        if (within is { } stretch)
        {
            firstVertex = SegmentAt(stretch.StartM);
            lastVertex = SegmentAt(stretch.EndM) + 1;
        }

        var nearest = (AlongM: 0.0, AwayM: double.PositiveInfinity);
        VisitSegmentsNear(site, firstVertex, lastVertex, () => nearest.AwayM, segment =>
        {
            var (footM, asideM) = FootOfPerpendicular(site, segment);
            var alongM = Math.Clamp(footM, _alongM[segment], _alongM[segment + 1]);
            var awayM = double.Hypot(asideM, footM - alongM);
            if (awayM < nearest.AwayM)
            {
                nearest = (alongM, awayM);
            }
        });
        return nearest;
    }

    /// <summary>
    /// Returns how far a site lies past the route's end, or as a negative number how far before its start. Returns 0 if the
    /// site's nearest place is not an end.
    /// </summary>
    /// <param name="nearestM">The distance along the route of the site's nearest place.</param>
    public double OvershootM(Point site, double nearestM)
    {
        if (nearestM <= 0)
        {
            return Math.Min(0, FootOfPerpendicular(site, 0).AlongM);
        }

        if (nearestM >= LengthM)
        {
            return Math.Max(0, FootOfPerpendicular(site, LastSegment).AlongM - LengthM);
        }

        return 0;
    }

    /// <summary>Returns the unbroken stretches that lie within a distance of a site, in order. A hairpin gives several.</summary>
    public List<Stretch> StretchesWithin(Point site, double radiusM)
    {
        var stretches = new List<Stretch>();
        VisitSegmentsNear(site, 0, LastVertex, () => radiusM, segment =>
        {
            var (footM, asideM) = FootOfPerpendicular(site, segment);
            var halfChordM = Math.Sqrt(Math.Max(0, (radiusM * radiusM) - (asideM * asideM)));
            var startM = Math.Max(footM - halfChordM, _alongM[segment]);
            var endM = Math.Min(footM + halfChordM, _alongM[segment + 1]);
            if (asideM > radiusM + RadiusToleranceM || endM < startM)
            {
                return;
            }

            if (stretches is [.., var previous] && startM - previous.EndM < VertexToleranceM)
            {
                stretches[^1] = previous with { EndM = endM };
            }
            else
            {
                stretches.Add(new Stretch(startM, endM));
            }
        });
        return stretches;
    }

    private void Append(Point point, double stepM)
    {
        if (_vertices.Count == 0)
        {
            _alongM.Add(0);
            _vertices.Add(point);
        }
        else if (stepM > MinSegmentM)
        {
            _alongM.Add(LengthM + stepM);
            _vertices.Add(point);
        }
    }

    // A distance beyond either end of the route falls in the segment at that end.
    private int SegmentAt(double alongM)
    {
        var found = _alongM.BinarySearch(alongM);
        var vertexAtOrBefore = found >= 0 ? found : ~found - 1;
        return Math.Clamp(vertexAtOrBefore, 0, LastSegment);
    }

    // Visits, in order, each segment between two vertices that may come within a radius of the site. The radius is asked for
    // anew at each step, so that a visit can shrink it.
    private void VisitSegmentsNear(Point site, int firstVertex, int lastVertex, Func<double> radiusM, Action<int> visit)
    {
        var viaSiteM = OffsetFrom(site, firstVertex).LengthM + OffsetFrom(site, lastVertex).LengthM;
        var partM = ScaleMargin * (_alongM[lastVertex] - _alongM[firstVertex]);
        var minAwayM = (viaSiteM - partM) / 2;
        if (minAwayM > radiusM())
        {
            return;
        }

        if (lastVertex - firstVertex > 1)
        {
            var middleVertex = (firstVertex + lastVertex) / 2;
            VisitSegmentsNear(site, firstVertex, middleVertex, radiusM, visit);
            VisitSegmentsNear(site, middleVertex, lastVertex, radiusM, visit);
        }
        else if (lastVertex > firstVertex)
        {
            visit(firstVertex);
        }
    }

    // Returns where a segment's line, extended both ways, passes the site, and how far from it. It is measured from the nearer
    // vertex, where the scale is truest.
    private (double AlongM, double AsideM) FootOfPerpendicular(Point site, int segment)
    {
        var from = OffsetFrom(site, segment);
        var to = OffsetFrom(site, segment + 1);
        var direction = (to - from) * (1 / from.DistanceTo(to));

        var isFromNearer = from.LengthM <= to.LengthM;
        var nearer = isFromNearer ? from : to;
        var nearerAlongM = isFromNearer ? _alongM[segment] : _alongM[segment + 1];

        var alongM = nearerAlongM - nearer.Dot(direction);
        var asideM = Math.Abs((nearer.XM * direction.YM) - (nearer.YM * direction.XM));
        return (alongM, asideM);
    }

    // Returns a vertex relative to a site, in true metres. The plane foreshortens the Earth's surface, but only in the direction
    // of its origin, so the offset is stretched in that direction.
    private Point OffsetFrom(Point site, int vertex)
    {
        const double SquaredRadius = Geodesic.MeanRadiusM * Geodesic.MeanRadiusM;
        var offset = _vertices[vertex] - site;
        if (!_isOnEarth)
        {
            return offset;
        }

        var tiltCosine = Math.Sqrt(1 - (site.Dot(site) / SquaredRadius));
        var radialCorrection = offset.Dot(site) / (SquaredRadius * tiltCosine * (1 + tiltCosine));
        return offset + (site * radialCorrection);
    }
}
