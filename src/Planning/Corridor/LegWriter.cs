using System.Collections.Immutable;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>Writes a profile out as legs, and cuts climbs into it. The profile's clock stands still during a climb.</summary>
internal sealed class LegWriter(Profile profile, FlightState from)
{
    private readonly ImmutableArray<Leg>.Builder _legs = ImmutableArray.CreateBuilder<Leg>(profile.Knots.Length - 1);
    private FlightState _at = from;
    private int _nextKnot = 1;

    /// <summary>The time spent in climbs so far.</summary>
    public double ClimbingS { get; private set; }

    public void ClimbAt(double profileS, double altitudeM, double rateMps)
    {
        if (altitudeM == _at.AltitudeM)
        {
            return;
        }

        var sliverS = Tolerance.SliverS(profileS);
        FlyKnotsUpTo(profileS + sliverS);
        if (profileS + ClimbingS > _at.TimeS + sliverS && _nextKnot < profile.Knots.Length)
        {
            Add(_at with { PositionM = profile.PositionM(profileS), TimeS = profileS + ClimbingS });
        }

        var climbS = Math.Max(Math.Abs(altitudeM - _at.AltitudeM) / rateMps, sliverS);
        ClimbingS += climbS;
        Add(_at with { TimeS = _at.TimeS + climbS, AltitudeM = altitudeM });
    }

    public ImmutableArray<Leg> Finish()
    {
        FlyKnotsUpTo(double.PositiveInfinity);
        return _legs.DrainToImmutable();
    }

    private void FlyKnotsUpTo(double profileS)
    {
        for (var knots = profile.Knots; _nextKnot < knots.Length && knots[_nextKnot].TimeS <= profileS; _nextKnot++)
        {
            Add(_at with { PositionM = knots[_nextKnot].PositionM, TimeS = knots[_nextKnot].TimeS + ClimbingS });
        }
    }

    private void Add(FlightState to)
    {
        _legs.Add(new Leg(_at.PositionM, to.PositionM, _at.TimeS, to.TimeS, to.AltitudeM));
        _at = to;
    }
}
