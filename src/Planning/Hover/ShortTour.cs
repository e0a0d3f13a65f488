// Problem: the shortest closed tour from a start through every stop.
// Idea: go to the nearest stop each time, then reverse stretches (2-opt, Croes 1958) and move short ones (Or 1976) until
//       neither helps. A small tour tries this with each stop as its first.
// Cost: O(n²) for each pass of improvements.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

internal sealed class ShortTour
{
    private const int MostStopsToRestart = 32;
    private const int LongestMovedStretch = 3;

    // The start is the last place, and stands at both ends of the route.
    private readonly Point[] _places;
    private readonly int[] _route;

    // Smaller gains could be rounding, and chasing them might never end.
    private readonly double _leastGainM;

    private ShortTour(Point start, Point[] stops, int first, CancellationToken cancellation)
    {
        _places = [.. stops, start];
        _route = [stops.Length, .. Enumerable.Range(0, stops.Length), stops.Length];
        (_route[1], _route[first + 1]) = (_route[first + 1], _route[1]);
        for (var next = 2; next < stops.Length; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            var nearest = Enumerable.Range(next, stops.Length + 1 - next).MinBy(other => LegM(next - 1, other));
            (_route[next], _route[nearest]) = (_route[nearest], _route[next]);
        }

        _leastGainM = 1e-10 * LengthM;
        for (var improved = true; improved;)
        {
            improved = false;
            for (var from = 1; from <= stops.Length; from++)
            {
                cancellation.ThrowIfCancellationRequested();
                improved |= ReverseFrom(from) | MoveFrom(from);
            }
        }
    }

    private double LengthM => Enumerable.Range(1, _route.Length - 1).Sum(to => LegM(to - 1, to));

    /// <summary>The stops' indexes in the order to fly. Of the two ways round, it takes the nearer end first.</summary>
    public static int[] Through(Point start, Point[] stops, CancellationToken cancellation)
    {
        if (stops.Length == 0)
        {
            return [];
        }

        var firsts = Enumerable.Range(0, stops.Length).OrderBy(stop => start.DistanceTo(stops[stop]));
        var tours = firsts.Take(stops.Length <= MostStopsToRestart ? stops.Length : 1)
            .Select(first => new ShortTour(start, stops, first, cancellation));
        var order = tours.MinBy(tour => tour.LengthM)!._route[1..^1];
        if (start.DistanceTo(stops[order[^1]]) < start.DistanceTo(stops[order[0]]))
        {
            Array.Reverse(order);
        }

        return order;
    }

    private double LegM(int from, int to) => _places[_route[from]].DistanceTo(_places[_route[to]]);

    private bool ReverseFrom(int first)
    {
        var improved = false;
        for (var last = first + 1; last < _route.Length - 1; last++)
        {
            if (LegM(first - 1, first) + LegM(last, last + 1) - LegM(first - 1, last) - LegM(first, last + 1) > _leastGainM)
            {
                Reverse(first, last);
                improved = true;
            }
        }

        return improved;
    }

    private bool MoveFrom(int first)
    {
        for (var last = first; last < Math.Min(first + LongestMovedStretch, _route.Length - 1); last++)
        {
            var savedM = LegM(first - 1, first) + LegM(last, last + 1) - LegM(first - 1, last + 1);
            for (var after = 0; after < _route.Length - 1; after++)
            {
                var forwardM = LegM(after, first) + LegM(last, after + 1);
                var backwardM = LegM(after, last) + LegM(first, after + 1);
                var isElsewhere = after < first - 1 || after > last;
                if (isElsewhere && savedM + LegM(after, after + 1) - Math.Min(forwardM, backwardM) > _leastGainM)
                {
                    Move(first, last, after, forwardM <= backwardM);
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
}
