using System.Runtime.InteropServices;

namespace Fleet.Planning.Corridor.Speed;

/// <summary>A point on the diagram of position against time.</summary>
internal readonly record struct Knot(double TimeS, double PositionM)
{
    public double SpeedToMps(Knot next) => (next.PositionM - PositionM) / (next.TimeS - TimeS);

    /// <summary>Whether going straight past the middle knot changes nothing but rounding.</summary>
    public static bool IsNeedless(Knot before, Knot middle, Knot after)
    {
        var sliverS = Tolerance.SliverS(after.TimeS);
        var (firstS, secondS) = (middle.TimeS - before.TimeS, after.TimeS - middle.TimeS);
        var (firstM, secondM) = (middle.PositionM - before.PositionM, after.PositionM - middle.PositionM);
        return Math.Min(firstS, secondS) <= sliverS
            || Math.Abs((firstS * secondM) - (secondS * firstM)) <= sliverS * (firstM + secondM);
    }
}

/// <summary>Position against time, built forward. Whatever is asked of it, it keeps between stall and top speed.</summary>
internal sealed class Profile(SpeedProblem course, int capacity = 0)
{
    private readonly List<Knot> _knots = new(capacity) { new(course.From.TimeS, course.From.PositionM) };
    private readonly double _stallMps = course.Airframe.MinSpeedMps;
    private readonly double _topMps = course.Airframe.MaxSpeedMps;

    public ReadOnlySpan<Knot> Knots => CollectionsMarshal.AsSpan(_knots);

    public Knot End => _knots[^1];

    public void Reach(double toM, double atS)
    {
        var last = End;
        var distanceM = Math.Max(toM - last.PositionM, 0);
        var latestS = _stallMps > 0 ? last.TimeS + (distanceM / _stallMps) : double.PositiveInfinity;
        var next = new Knot(Math.Clamp(atS, last.TimeS + (distanceM / _topMps), latestS), Math.Max(toM, last.PositionM));
        if (_knots.Count > 1 && Knot.IsNeedless(_knots[^2], last, next))
        {
            _knots[^1] = next;
        }
        else if (next.TimeS > last.TimeS)
        {
            _knots.Add(next);
        }
    }

    public void Spend(double toM, double durationS) => Reach(toM, End.TimeS + durationS);

    public void FlyTo(double toM, double speedMps) => Spend(toM, (toM - End.PositionM) / speedMps);

    public void CruiseTo(double toM) => FlyTo(toM, course.Airframe.CruiseSpeedMps);

    public Profile CruiseToEnd()
    {
        CruiseTo(course.Mission.LengthM);
        return this;
    }

    /// <summary>The energy of these speeds, or of the mixes that average them.</summary>
    public double EnergyJ(Func<double, double> powerW) =>
        _knots.Zip(_knots.Skip(1), (from, to) => (to.TimeS - from.TimeS) * powerW(from.SpeedToMps(to))).Sum();

    public double PositionM(double timeS)
    {
        var next = Sorted.FirstAtLeast(Knots, timeS, knot => knot.TimeS);
        if (next == 0 || next == _knots.Count)
        {
            return next == 0 ? _knots[0].PositionM : End.PositionM;
        }

        var (from, to) = (_knots[next - 1], _knots[next]);
        return Math.Max(from.PositionM, to.PositionM - ((to.TimeS - timeS) * from.SpeedToMps(to)));
    }

    /// <summary>When it first reaches a place.</summary>
    public double ArrivalS(double positionM) =>
        ArrivalS(positionM, Sorted.FirstAtLeast(Knots, positionM - Tolerance.PlaceM, knot => knot.PositionM));

    /// <summary>When it first reaches each window, in linear time.</summary>
    public IEnumerable<double> ArrivalsS(Window[] windows)
    {
        var next = 0;
        foreach (var window in windows)
        {
            while (next < _knots.Count && _knots[next].PositionM < window.StartM - Tolerance.PlaceM)
            {
                next++;
            }

            yield return ArrivalS(window.StartM, next);
        }
    }

    /// <summary>When it is last at a place.</summary>
    public double DepartureS(double positionM)
    {
        var next = Sorted.FirstAtLeast(Knots, positionM + Tolerance.PlaceM, knot => knot.PositionM);
        return next > 0 && _knots[next - 1].PositionM >= positionM ? _knots[next - 1].TimeS : ArrivalS(positionM, next);
    }

    private double ArrivalS(double positionM, int next)
    {
        var to = _knots[Math.Min(next, _knots.Count - 1)];
        return next == 0 || to.PositionM <= positionM
            ? to.TimeS
            : _knots[next - 1].TimeS + ((positionM - _knots[next - 1].PositionM) / _knots[next - 1].SpeedToMps(to));
    }
}
