// Problem: place at most a given number of points so that every device has one within its reach.
// Idea: take the device that is farthest out of reach, and try giving it to each point in turn, or to a new one. A point moves
//       to the middle of what the reaches of its devices have in common, and the search backs up when they have nothing.
// Cost: exponential at worst, so it gives up after a fixed amount of work. Until then it is exact.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>The disc of hover places from which a device can meet its deadline.</summary>
internal readonly record struct ReachDisc(Point Centre, double RadiusM)
{
    public double OutsideM(Point place) => Centre.DistanceTo(place) - RadiusM;
}

internal sealed class ReachCover(ReachDisc[] reaches, int mostPoints, CancellationToken cancellation)
{
    /// <summary>A point may lie this far outside a reach, because the crossings of circles are rounded.</summary>
    public const double ToleranceM = 1e-7;

    private readonly List<(Point Place, ReachDisc[] Given)> _points = [];
    private long _workLeft = 30_000_000;

    /// <summary>Null if there are no such points, or the work ran out.</summary>
    public Point[]? Find() => Extend() ? [.. _points.Select(point => point.Place)] : null;

    private bool Extend()
    {
        cancellation.ThrowIfCancellationRequested();
        if (FarthestOut() is not { } next)
        {
            return true;
        }

        foreach (var index in Enumerable.Range(0, _points.Count).OrderBy(index => next.OutsideM(_points[index].Place)).ToArray())
        {
            var before = _points[index];
            if (_workLeft > 0 && Common([.. before.Given, next]) is { } place)
            {
                _points[index] = (place, [.. before.Given, next]);
                if (Extend())
                {
                    return true;
                }

                _points[index] = before;
            }
        }

        if (_workLeft <= 0 || _points.Count == mostPoints)
        {
            return false;
        }

        _points.Add((next.Centre, [next]));
        if (Extend())
        {
            return true;
        }

        _points.RemoveAt(_points.Count - 1);
        return false;
    }

    private ReachDisc? FarthestOut()
    {
        _workLeft -= (long)reaches.Length * _points.Count;
        var (farthest, farthestM) = ((ReachDisc?)null, 2 * ToleranceM);
        foreach (var reach in reaches)
        {
            var outsideM = double.PositiveInfinity;
            foreach (var point in _points)
            {
                outsideM = Math.Min(outsideM, reach.OutsideM(point.Place));
            }

            (farthest, farthestM) = outsideM > farthestM ? (reach, outsideM) : (farthest, farthestM);
        }

        return farthest;
    }

    // What discs have in common is convex, and is either one whole disc or has crossings for corners.
    private Point? Common(ReachDisc[] discs)
    {
        _workLeft -= 10L * discs.Length * discs.Length;
        var corners = discs.SelectMany((disc, index) => discs.Take(index).SelectMany(other => Crossings(disc, other)));
        var inside = corners.Concat(discs.Select(disc => disc.Centre))
            .Where(place => Array.TrueForAll(discs, disc => disc.OutsideM(place) <= ToleranceM))
            .ToList();
        return inside.Count > 0 ? inside.Aggregate((sum, place) => sum + place) * (1.0 / inside.Count) : null;
    }

    private static Point[] Crossings(ReachDisc one, ReachDisc other)
    {
        var (toward, apartM) = (other.Centre - one.Centre, one.Centre.DistanceTo(other.Centre));
        if (apartM > one.RadiusM + other.RadiusM || apartM <= Math.Abs(one.RadiusM - other.RadiusM))
        {
            return [];
        }

        var alongM = ((apartM * apartM) + (one.RadiusM * one.RadiusM) - (other.RadiusM * other.RadiusM)) / (2 * apartM);
        var asideM = Math.Sqrt(Math.Max(0, (one.RadiusM * one.RadiusM) - (alongM * alongM)));
        var (middle, aside) = (one.Centre + (toward * (alongM / apartM)), new Point(-toward.YM, toward.XM) * (asideM / apartM));
        return [middle + aside, middle - aside];
    }
}
