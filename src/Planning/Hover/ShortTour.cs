// Problem: the shortest closed tour from a start through every stop.
// Idea: go to the nearest stop each time, then reverse stretches (2-opt, Croes 1958) and move short ones (Or 1976) until
//       neither helps. A small tour tries this with each stop as its first.
// Cost: O(n²) for each pass of improvements.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>A heuristic for the travelling salesman's tour through a mission's stops.</summary>
internal sealed class ShortTour
{
    // With up to this many stops, the search runs once with each of them as the first.
    private const int MaxStopsForRestarts = 32;
    private const int MaxMovedStops = 3;

    // A change must gain this share of the tour's length. Smaller gains could be rounding, and chasing them might never end.
    private const double MinGainShare = 1e-10;

    // The stops, and then the start.
    private readonly Point[] _places;

    // Indexes into _places, with the start at both ends. The private methods take positions in this route.
    private readonly int[] _route;
    private readonly double _minGainM;

    private ShortTour(Point start, Point[] stops, int firstStop, CancellationToken cancellation)
    {
        var startIndex = stops.Length;
        _places = [.. stops, start];
        _route = [startIndex, .. Enumerable.Range(0, stops.Length), startIndex];
        OrderByNearestNeighbour(firstStop, cancellation);
        _minGainM = MinGainShare * LengthM;
        Improve(cancellation);
    }

    private int StopCount => _route.Length - 2;

    private double LengthM => Enumerable.Range(1, _route.Length - 1).Sum(to => LegM(to - 1, to));

    /// <summary>The stops' indexes in the order to fly. Of the two ways round, it takes the nearer end first.</summary>
    public static int[] Through(Point start, Point[] stops, CancellationToken cancellation)
    {
        if (stops.Length == 0)
        {
            return [];
        }

        var nearestFirst = Enumerable.Range(0, stops.Length).OrderBy(stop => start.DistanceTo(stops[stop]));
        var attempts = stops.Length <= MaxStopsForRestarts ? stops.Length : 1;
        var tours = nearestFirst.Take(attempts).Select(firstStop => new ShortTour(start, stops, firstStop, cancellation));
        var shortest = tours.MinBy(tour => tour.LengthM)!;
        var order = shortest._route[1..^1];
        if (start.DistanceTo(stops[order[^1]]) < start.DistanceTo(stops[order[0]]))
        {
            Array.Reverse(order);
        }

        return order;
    }

    private void OrderByNearestNeighbour(int firstStop, CancellationToken cancellation)
    {
        Swap(1, firstStop + 1);
        for (var next = 2; next < StopCount; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            var unvisited = Enumerable.Range(next, StopCount + 1 - next);
            Swap(next, unvisited.MinBy(other => LegM(next - 1, other)));
        }
    }

    private void Improve(CancellationToken cancellation)
    {
        bool improved;
        do
        {
            improved = false;
            for (var first = 1; first <= StopCount; first++)
            {
                cancellation.ThrowIfCancellationRequested();
                improved |= TryReversingFrom(first);
                improved |= TryMovingFrom(first);
            }
        }
        while (improved);
    }

    private double LegM(int from, int to) => _places[_route[from]].DistanceTo(_places[_route[to]]);

    // 2-opt: reverses each stretch that starts at the position, if that shortens the tour.
    private bool TryReversingFrom(int first)
    {
        var improved = false;
        for (var last = first + 1; last < _route.Length - 1; last++)
        {
            var gainM = LegM(first - 1, first) + LegM(last, last + 1) - LegM(first - 1, last) - LegM(first, last + 1);
            if (gainM > _minGainM)
            {
                Reverse(first, last);
                improved = true;
            }
        }

        return improved;
    }

    // Or-opt: moves a short stretch that starts at the position into the first leg where that shortens the tour.
    private bool TryMovingFrom(int first)
    {
        for (var last = first; last < Math.Min(first + MaxMovedStops, _route.Length - 1); last++)
        {
            var savedM = LegM(first - 1, first) + LegM(last, last + 1) - LegM(first - 1, last + 1);
            for (var after = 0; after < _route.Length - 1; after++)
            {
                var isElsewhere = after < first - 1 || after > last;
                if (!isElsewhere)
                {
                    continue;
                }

                var forwardM = LegM(after, first) + LegM(last, after + 1);
                var backwardM = LegM(after, last) + LegM(first, after + 1);
                var gainM = savedM + LegM(after, after + 1) - Math.Min(forwardM, backwardM);
                if (gainM > _minGainM)
                {
                    Move(first, last, after, keepDirection: forwardM <= backwardM);
                    return true;
                }
            }
        }

        return false;
    }

    // Reversing the stretch together with what it passes, and then only the latter, moves it and turns it round.
    private void Move(int first, int last, int after, bool keepDirection)
    {
        if (keepDirection)
        {
            Reverse(first, last);
        }

        var length = last - first + 1;
        if (after > last)
        {
            Reverse(first, after);
            Reverse(first, after - length);
        }
        else
        {
            Reverse(after + 1, last);
            Reverse(after + 1 + length, last);
        }
    }

    private void Reverse(int first, int last) => Array.Reverse(_route, first, last - first + 1);

    private void Swap(int one, int other) => (_route[one], _route[other]) = (_route[other], _route[one]);
}
