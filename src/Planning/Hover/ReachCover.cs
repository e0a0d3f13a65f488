// Problem: place at most a given number of points so that every device has one within its reach.
// Idea: take the device that is farthest out of reach, and try giving it to each point in turn, or to a new one. A point moves
//       to the middle of what the reaches of its devices have in common, and the search backs up when they have nothing.
// Cost: exponential at worst, so it gives up after a fixed amount of work. Until then it is exact.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>A backtracking search for hover points that put every device within reach.</summary>
internal sealed class ReachCover(ReachDisc[] discs, int maxPoints, CancellationToken cancellation)
{
    /// <summary>A point may lie this far outside a disc, because the crossings of circles are rounded.</summary>
    public const double ToleranceM = 1e-7;

    // Work is counted in distances measured. Intersecting discs counts as this many for each pair of them.
    private const long MaxWork = 30_000_000;
    private const long WorkPerDiscPair = 10;

    // The points so far, each with the discs that it has to stay in.
    private readonly List<(Point Place, ReachDisc[] Discs)> _points = [];
    private long _workLeft = MaxWork;

    /// <summary>Places such that every disc holds one. Null if there are none, or if the work ran out.</summary>
    public Point[]? Find() => TryCoverRest() ? [.. _points.Select(point => point.Place)] : null;

    // Moves and adds points until every disc holds one. On failure, the points are left as they were.
    private bool TryCoverRest()
    {
        cancellation.ThrowIfCancellationRequested();
        if (FarthestUncovered() is not { } disc)
        {
            return true;
        }

        var nearestFirst = Enumerable.Range(0, _points.Count).OrderBy(index => disc.OutsideM(_points[index].Place)).ToArray();
        foreach (var index in nearestFirst)
        {
            if (TryMovingPoint(index, disc))
            {
                return true;
            }
        }

        return TryAddingPoint(disc);
    }

    private bool TryMovingPoint(int index, ReachDisc disc)
    {
        if (_workLeft <= 0)
        {
            return false;
        }

        var before = _points[index];
        ReachDisc[] assigned = [.. before.Discs, disc];
        if (PlaceInAll(assigned) is not { } place)
        {
            return false;
        }

        _points[index] = (place, assigned);
        if (TryCoverRest())
        {
            return true;
        }

        _points[index] = before;
        return false;
    }

    private bool TryAddingPoint(ReachDisc disc)
    {
        if (_workLeft <= 0 || _points.Count == maxPoints)
        {
            return false;
        }

        _points.Add((disc.Centre, [disc]));
        if (TryCoverRest())
        {
            return true;
        }

        _points.RemoveAt(_points.Count - 1);
        return false;
    }

    // The disc that is farthest from its nearest point. Null if every disc holds a point.
    private ReachDisc? FarthestUncovered()
    {
        _workLeft -= (long)discs.Length * _points.Count;
        ReachDisc? farthest = null;
        var farthestM = 2 * ToleranceM;
        foreach (var disc in discs)
        {
            var outsideM = double.PositiveInfinity;
            foreach (var point in _points)
            {
                outsideM = Math.Min(outsideM, disc.OutsideM(point.Place));
            }

            if (outsideM > farthestM)
            {
                farthest = disc;
                farthestM = outsideM;
            }
        }

        return farthest;
    }

    // A place in the intersection of the discs, or null if that is empty. The intersection is either one whole disc or has
    // crossings of circles for corners. It is convex, so it also holds the mean of the crossings and centres within it.
    private Point? PlaceInAll(ReachDisc[] assigned)
    {
        _workLeft -= WorkPerDiscPair * assigned.Length * assigned.Length;
        var crossings = assigned.SelectMany((disc, index) => assigned.Take(index).SelectMany(disc.CrossingsWith));
        var centres = assigned.Select(disc => disc.Centre);
        var inside = crossings.Concat(centres)
            .Where(place => Array.TrueForAll(assigned, disc => disc.OutsideM(place) <= ToleranceM))
            .ToList();
        if (inside.Count == 0)
        {
            return null;
        }

        return inside.Aggregate((sum, place) => sum + place) * (1.0 / inside.Count);
    }
}
