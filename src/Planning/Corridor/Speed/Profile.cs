using System.Runtime.InteropServices;

namespace Fleet.Planning.Corridor.Speed;

/// <summary>
/// Position against time, as straight pieces between knots. It is built forward from the problem's start, and keeps between
/// stall and top speed whatever is asked of it.
/// </summary>
internal sealed class Profile(SpeedProblem problem, int capacity = 0)
{
    private readonly List<Knot> _knots = new(capacity) { new(problem.From.TimeS, problem.From.PositionM) };
    private readonly double _stallMps = problem.Airframe.MinSpeedMps;
    private readonly double _topMps = problem.Airframe.MaxSpeedMps;

    public ReadOnlySpan<Knot> Knots => CollectionsMarshal.AsSpan(_knots);

    public Knot End => _knots[^1];

    /// <summary>
    /// Extends the profile to a position, at the time nearest to <paramref name="atS"/> that the airframe's speeds allow.
    /// A position behind the end counts as the end's.
    /// </summary>
    public void ArriveAt(double toM, double atS)
    {
        var last = End;
        var distanceM = Math.Max(toM - last.PositionM, 0);
        var earliestS = last.TimeS + (distanceM / _topMps);
        var latestS = _stallMps > 0 ? last.TimeS + (distanceM / _stallMps) : double.PositiveInfinity;
        var next = new Knot(Math.Clamp(atS, earliestS, latestS), Math.Max(toM, last.PositionM));
        if (_knots.Count > 1 && Knot.IsRedundant(_knots[^2], last, next))
        {
            _knots[^1] = next;
        }
        else if (next.TimeS > last.TimeS)
        {
            _knots.Add(next);
        }
    }

    /// <summary>Extends the profile to a position, taking as near to a duration as the airframe's speeds allow.</summary>
    public void Spend(double toM, double durationS) => ArriveAt(toM, End.TimeS + durationS);

    public void FlyTo(double toM, double speedMps) => Spend(toM, (toM - End.PositionM) / speedMps);

    public void CruiseTo(double toM) => FlyTo(toM, problem.Airframe.CruiseSpeedMps);

    /// <summary>Cruises to the end of the corridor, and returns this same profile.</summary>
    public Profile CruiseToEnd()
    {
        CruiseTo(problem.Mission.LengthM);
        return this;
    }

    /// <summary>Returns the energy under a power curve. Give the curve's envelope to price mixes of two speeds.</summary>
    public double EnergyJ(Func<double, double> powerW) =>
        _knots.Zip(_knots.Skip(1), (from, to) => (to.TimeS - from.TimeS) * powerW(from.SpeedToMps(to))).Sum();

    /// <summary>Returns the position at a time. A time outside the profile gives the nearer end.</summary>
    public double PositionM(double timeS)
    {
        var next = Sorted.FirstAtLeast(Knots, timeS, knot => knot.TimeS);
        if (next == 0)
        {
            return _knots[0].PositionM;
        }

        if (next == _knots.Count)
        {
            return End.PositionM;
        }

        var from = _knots[next - 1];
        var to = _knots[next];
        return Math.Max(from.PositionM, to.PositionM - ((to.TimeS - timeS) * from.SpeedToMps(to)));
    }

    /// <summary>Returns when the UAV first reaches a position, before any hover there.</summary>
    public double ArrivalS(double positionM)
    {
        var next = Sorted.FirstAtLeast(Knots, positionM - Tolerance.PlaceM, knot => knot.PositionM);
        return PassingS(positionM, next);
    }

    /// <summary>Returns when the UAV first reaches each window, in linear time. Their starts must not fall.</summary>
    public IEnumerable<double> ArrivalsS(Window[] windows)
    {
        var next = 0;
        foreach (var window in windows)
        {
            while (next < _knots.Count && _knots[next].PositionM < window.StartM - Tolerance.PlaceM)
            {
                next++;
            }

            yield return PassingS(window.StartM, next);
        }
    }

    /// <summary>Returns when the UAV is last at a position, after any hover there.</summary>
    public double DepartureS(double positionM)
    {
        var next = Sorted.FirstAtLeast(Knots, positionM + Tolerance.PlaceM, knot => knot.PositionM);
        var hasKnotThere = next > 0 && _knots[next - 1].PositionM >= positionM;
        return hasKnotThere ? _knots[next - 1].TimeS : PassingS(positionM, next);
    }

    // Returns when the piece that ends at knot `next` passes a position, or the time of its end if it stops short.
    private double PassingS(double positionM, int next)
    {
        var to = _knots[Math.Min(next, _knots.Count - 1)];
        if (next == 0 || to.PositionM <= positionM)
        {
            return to.TimeS;
        }

        var from = _knots[next - 1];
        return from.TimeS + ((positionM - from.PositionM) / from.SpeedToMps(to));
    }
}
