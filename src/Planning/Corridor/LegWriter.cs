using System.Collections.Immutable;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>Writes a profile out as legs, and cuts climbs into it. The profile's clock stands still during a climb.</summary>
internal sealed class LegWriter(Profile profile, FlightState from)
{
    private readonly ImmutableArray<Leg>.Builder _legs = ImmutableArray.CreateBuilder<Leg>(profile.Knots.Length - 1);
    private FlightState _state = from;
    private int _nextKnot = 1;

    /// <summary>The time spent in climbs so far.</summary>
    public double ClimbingS { get; private set; }

    /// <summary>Writes the legs up to a time on the profile's clock, and then a climb in place if the altitude differs.</summary>
    public void ClimbAt(double profileS, double altitudeM, double rateMps)
    {
        if (altitudeM == _state.AltitudeM)
        {
            return;
        }

        var sliverS = Tolerance.SliverS(profileS);
        FlyKnotsUpTo(profileS + sliverS);

        // A climb between two knots cuts the leg that joins them.
        if (profileS + ClimbingS > _state.TimeS + sliverS && _nextKnot < profile.Knots.Length)
        {
            AddLegTo(_state with { PositionM = profile.PositionM(profileS), TimeS = profileS + ClimbingS });
        }

        var climbS = Math.Max(Math.Abs(altitudeM - _state.AltitudeM) / rateMps, sliverS);
        ClimbingS += climbS;
        AddLegTo(_state with { TimeS = _state.TimeS + climbS, AltitudeM = altitudeM });
    }

    /// <summary>Writes the rest of the profile, and returns all the legs. Call it once.</summary>
    public ImmutableArray<Leg> Finish()
    {
        FlyKnotsUpTo(double.PositiveInfinity);
        return _legs.DrainToImmutable();
    }

    private void FlyKnotsUpTo(double profileS)
    {
        var knots = profile.Knots;
        while (_nextKnot < knots.Length && knots[_nextKnot].TimeS <= profileS)
        {
            var knot = knots[_nextKnot];
            AddLegTo(_state with { PositionM = knot.PositionM, TimeS = knot.TimeS + ClimbingS });
            _nextKnot++;
        }
    }

    private void AddLegTo(FlightState to)
    {
        _legs.Add(new Leg(_state.PositionM, to.PositionM, _state.TimeS, to.TimeS, to.AltitudeM));
        _state = to;
    }
}
