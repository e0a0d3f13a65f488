// With uploads back to back, each node sets two points on the diagram of position against time, which the paper calls
// doorjambs. At its entry point the UAV must have entered the range, as the upload starts. At its exit point the UAV must not
// have left it, as the work ends. The string pulled taut between these points costs least under every convex power curve.
// A funnel (Lee and Preparata 1984) finds it in linear time, where the looking before crossing of Shan et al. 2020 looks
// again from every corner and takes quadratic time.

namespace Fleet.Planning.Corridor.Speed;

/// <summary>The shortest path between the entry and exit points of a problem's windows.</summary>
internal sealed class TautString
{
    private readonly Action<Knot, Knot> _onEdge;
    private readonly Chain _entries = new(side: -1);
    private readonly Chain _exits = new(side: 1);

    // The last corner that is known to be on the string. Both chains start from it.
    private Knot _apex;

    private TautString(Knot start, Action<Knot, Knot> onEdge)
    {
        _apex = start;
        _onEdge = onEdge;
    }

    /// <summary>
    /// Gives each straight piece in order, on a clock that counts upload time from 0. A gap between ranges is a piece that
    /// takes no time. The string's far end is free, and is pulled at <paramref name="pullMps"/>: the pieces stop at the
    /// last point that bends it.
    /// </summary>
    public static void Pull(SpeedProblem problem, double pullMps, Action<Knot, Knot> onEdge)
    {
        var taut = new TautString(new Knot(0, problem.From.PositionM), onEdge);

        // Computing overlaps later uploads, so exit points wait here until the clock reaches them.
        var pendingExits = new PriorityQueue<Knot, (double TimeS, double PositionM)>();
        var clockS = 0.0;
        foreach (var window in problem.Windows)
        {
            while (pendingExits.TryPeek(out var exit, out _) && exit.TimeS <= clockS)
            {
                taut.AddExit(pendingExits.Dequeue());
            }

            taut.AddEntry(new Knot(clockS, window.StartM));
            clockS += window.UploadS;
            var finishS = clockS + window.ComputeS;
            pendingExits.Enqueue(new Knot(finishS, window.EndM), (finishS, window.EndM));
        }

        while (pendingExits.TryDequeue(out var exit, out _))
        {
            taut.AddExit(exit);
        }

        taut.PullFreeEnd(pullMps);
    }

    // Positive if the way to b is faster than the way to a.
    private static double Cross(Knot from, Knot a, Knot b) =>
        ((a.TimeS - from.TimeS) * (b.PositionM - from.PositionM)) - ((a.PositionM - from.PositionM) * (b.TimeS - from.TimeS));

    private void AddEntry(Knot point) => Add(point, _entries, _exits);

    private void AddExit(Knot point) => Add(point, _exits, _entries);

    private void Add(Knot point, Chain own, Chain opposite)
    {
        // The string no longer touches points of its own side that the new one hides.
        while (own.Count > 0)
        {
            var beforeLast = own.Count > 1 ? own[^2] : _apex;
            var isHidden = own.Side * Cross(beforeLast, own[^1], point) <= 0;
            if (!isHidden)
            {
                break;
            }

            own.DropLast();
        }

        // If the new point closes the funnel, the string must bend round the first points of the other side.
        while (own.Count == 0 && opposite.Count > 0 && own.Side * Cross(_apex, opposite[0], point) < 0)
        {
            AdvanceApex(opposite);
        }

        own.Add(point);
    }

    // Pulls the free end at a speed, and follows the side that is in its way for as long as it is.
    private void PullFreeEnd(double pullMps)
    {
        var chain = IsBentBy(_exits) ? _exits : _entries;
        while (IsBentBy(chain))
        {
            AdvanceApex(chain);
        }

        bool IsBentBy(Chain points) => points.Count > 0
            && points.Side * (points[0].PositionM - _apex.PositionM - (pullMps * (points[0].TimeS - _apex.TimeS))) < 0;
    }

    private void AdvanceApex(Chain chain)
    {
        var corner = chain.TakeFirst();
        _onEdge(_apex, corner);
        _apex = corner;
    }

    /// <summary>One side of the funnel: the points that a string from the apex could still bend round.</summary>
    /// <param name="side">1 if the string must pass at or behind these points, and -1 if at or beyond them.</param>
    private sealed class Chain(int side)
    {
        private readonly List<Knot> _points = [];
        private int _first;

        public int Side => side;

        public int Count => _points.Count - _first;

        public Knot this[int index] => _points[_first + index];

        public void Add(Knot point)
        {
            if (Count == 0)
            {
                _points.Clear();
                _first = 0;
            }

            _points.Add(point);
        }

        public void DropLast() => _points.RemoveAt(_points.Count - 1);

        public Knot TakeFirst() => _points[_first++];
    }
}
