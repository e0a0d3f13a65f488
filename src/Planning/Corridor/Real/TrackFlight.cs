using System.Runtime.InteropServices;
using Fleet.Planning.Flight.Paths;

namespace Fleet.Planning.Corridor.Real;

/// <summary>Writes down a flight along a corridor's track as it is flown: its legs, and when it reaches each place.</summary>
internal sealed class TrackFlight(CorridorTrack track, FlightState from)
{
    private readonly FlightState _from = from;
    private readonly List<Leg> _legs = [];

    public FlightState Now { get; private set; } = from;

    public void Fly(List<SpeedRun> runs)
    {
        foreach (var run in runs)
        {
            Add(track.LegOf(run, Now.PositionM, Now.TimeS, Now.AltitudeM));
        }
    }

    public void Climb(double altitudeM, double durationS) =>
        Add(new Leg(Now.PositionM, Now.PositionM, Now.TimeS, Now.TimeS + durationS, altitudeM));

    /// <summary>When the UAV first reached a distance along the route. Now, if it has not gone beyond that yet.</summary>
    public double ArrivalS(double routeM)
    {
        if (routeM <= _from.PositionM + Tolerance.PlaceM)
        {
            return _from.TimeS;
        }

        var index = FirstLegTo(routeM - Tolerance.PlaceM);
        return index < _legs.Count ? _legs[index].ArrivalS(routeM) : Now.TimeS;
    }

    /// <summary>When the UAV was last at a distance along the route. Infinite if it has not gone beyond that yet.</summary>
    public double DepartureS(double routeM)
    {
        var beyondM = routeM + (10 * Tolerance.PlaceM);
        var index = FirstLegTo(beyondM);
        return index < _legs.Count ? _legs[index].ArrivalS(beyondM) : double.PositiveInfinity;
    }

    /// <summary>The flight so far as a plan.</summary>
    public FlightPlan ToPlan(IEnumerable<Service> services) => new(_from, [.. _legs], [.. services], Missed: []);

    private int FirstLegTo(double routeM) =>
        Sorted.FirstAtLeast<Leg>(CollectionsMarshal.AsSpan(_legs), routeM, leg => leg.ToM);

    private void Add(Leg leg)
    {
        if (leg.EndS > leg.StartS)
        {
            if (_legs is [.., var last] && last.IsContinuedBy(leg))
            {
                _legs[^1] = last with { ToM = leg.ToM, EndS = leg.EndS };
            }
            else
            {
                _legs.Add(leg);
            }

            Now = new FlightState(leg.ToM, leg.EndS, leg.AltitudeM);
        }
    }
}
