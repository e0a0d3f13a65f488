// With uploads back to back, each node sets two doorjambs on the diagram of position against time: the UAV must have
// entered the range when the upload starts, and must not have left it when the work ends. The string pulled taut between
// the jambs costs least under every convex power curve. A funnel (Lee and Preparata 1984) finds it in linear time, where
// the looking before crossing of Shan et al. 2020 looks again from every corner and takes quadratic time.

namespace Fleet.Planning.Corridor.Speed;

internal sealed class TautString
{
    private readonly Action<Knot, Knot> _onEdge;
    private readonly Chain _entries = new(side: -1);
    private readonly Chain _exits = new(side: 1);
    private Knot _apex;

    private TautString(Knot start, Action<Knot, Knot> onEdge) => (_apex, _onEdge) = (start, onEdge);

    /// <summary>
    /// Gives each straight piece in order, on a clock that counts upload time from 0. A gap between ranges is a piece that
    /// takes no time. The string's far end is free, and is pulled at <paramref name="pullMps"/>: the pieces stop at the
    /// last jamb that bends it.
    /// </summary>
    public static void Pull(SpeedProblem course, double pullMps, Action<Knot, Knot> onEdge)
    {
        var taut = new TautString(new Knot(0, course.From.PositionM), onEdge);
        var computing = new PriorityQueue<Knot, (double TimeS, double PositionM)>();
        var clockS = 0.0;
        foreach (var window in course.Windows)
        {
            while (computing.TryPeek(out var exit, out _) && exit.TimeS <= clockS)
            {
                taut.AddExit(computing.Dequeue());
            }

            taut.Add(new Knot(clockS, window.StartM), taut._entries, taut._exits);
            clockS += window.UploadS;
            computing.Enqueue(new Knot(clockS + window.ComputeS, window.EndM), (clockS + window.ComputeS, window.EndM));
        }

        while (computing.TryDequeue(out var exit, out _))
        {
            taut.AddExit(exit);
        }

        taut.Release(pullMps);
    }

    // Positive if the way to b is faster than the way to a.
    private static double Cross(Knot from, Knot a, Knot b) =>
        ((a.TimeS - from.TimeS) * (b.PositionM - from.PositionM)) - ((a.PositionM - from.PositionM) * (b.TimeS - from.TimeS));

    private void AddExit(Knot jamb) => Add(jamb, _exits, _entries);

    private void Add(Knot jamb, Chain own, Chain opposite)
    {
        while (own.Count > 0 && own.Side * Cross(own.Count > 1 ? own[^2] : _apex, own[^1], jamb) <= 0)
        {
            own.DropLast();
        }

        while (own.Count == 0 && opposite.Count > 0 && own.Side * Cross(_apex, opposite[0], jamb) < 0)
        {
            Advance(opposite);
        }

        own.Add(jamb);
    }

    private void Release(double pullMps)
    {
        var chain = IsBentBy(_exits) ? _exits : _entries;
        while (IsBentBy(chain))
        {
            Advance(chain);
        }

        bool IsBentBy(Chain jambs) => jambs.Count > 0
            && jambs.Side * (jambs[0].PositionM - _apex.PositionM - (pullMps * (jambs[0].TimeS - _apex.TimeS))) < 0;
    }

    private void Advance(Chain chain)
    {
        var corner = chain.TakeFirst();
        _onEdge(_apex, corner);
        _apex = corner;
    }

    /// <summary>One side of the funnel: the jambs that a string from the apex could still bend round.</summary>
    private sealed class Chain(int side)
    {
        private readonly List<Knot> _jambs = [];
        private int _first;

        public int Side => side;

        public int Count => _jambs.Count - _first;

        public Knot this[int index] => _jambs[_first + index];

        public void Add(Knot jamb)
        {
            if (Count == 0)
            {
                _jambs.Clear();
                _first = 0;
            }

            _jambs.Add(jamb);
        }

        public void DropLast() => _jambs.RemoveAt(_jambs.Count - 1);

        public Knot TakeFirst() => _jambs[_first++];
    }
}
