using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Flying;

/// <summary>What a server is told in a slot: each block's requests to it, and how many to keep.</summary>
[GenerateSerializer, Immutable, Alias("inbox")]
internal sealed record Inbox([property: Id(0)] OffloadRequest[][] Requests, [property: Id(1)] int Depth)
{
    public OffloadRequest[] Rank() => OffloadRequest.Rank(Requests, Depth);
}

/// <param name="Place">Where the move that it was cleared for has brought it.</param>
[GenerateSerializer, Immutable, Alias("uav-briefing")]
internal sealed record UavBriefing(
    [property: Id(0)] int Slot,
    [property: Id(1)] Point Place,
    [property: Id(2)] Inbox Inbox,
    [property: Id(3)] Targets[] Targets,
    [property: Id(4)] Point? Station);

[GenerateSerializer, Immutable, Alias("uav-report")]
internal sealed record UavReport([property: Id(0)] UavState State, [property: Id(1)] OffloadRequest[] Ranked);

/// <summary>One UAV's own decisions: it counts its energy, turns home in time, plans its course and ranks its requests.</summary>
internal sealed class Pilot
{
    // The way home is reckoned longer than the straight line, for steering round other UAVs and waiting for them.
    private const double DetourShare = 0.2;
    private const double DetourSeparations = 6;
    private const int SpareSlots = 3;

    private readonly OffloadMission _mission;
    private readonly Uav _uav;
    private readonly FlightRule _flight;
    private readonly double _homewardMps, _homewardW, _dearestSlotJ, _detourM;

    public Pilot(OffloadMission mission, int index, UavState? saved = null)
    {
        (_mission, _uav, _flight) = (mission, mission.Uavs[index], OffloadPolicies.For(mission).Flight);
        State = saved ?? UavState.AtHome(_uav);

        var airframe = _uav.Airframe;
        var slowestMps = Loiter.SpeedMps(mission, index);
        _homewardMps = Math.Min(airframe.CruiseSpeedMps, _uav.MaxSpeedMps);
        _homewardW = airframe.PeakPowerW(slowestMps, _homewardMps);
        _dearestSlotJ = airframe.PeakPowerW(slowestMps, _uav.MaxSpeedMps) * mission.SlotS;
        _detourM = DetourSeparations * (mission.SeparationM + (slowestMps * mission.SlotS));
    }

    public UavState State { get; private set; }

    private double SpareJ => (_uav.BatteryJ ?? double.PositiveInfinity) - _uav.ReserveJ - State.EnergyJ;

    public UavReport Answer(UavBriefing briefing)
    {
        if (briefing.Slot > 0 && State.IsAirborne)
        {
            FlyTo(briefing.Place);
        }

        State = State with { Phase = NextPhase() };
        State = State with { Course = NextCourse(briefing) };
        return new UavReport(State, State.Phase == UavPhase.Serving ? briefing.Inbox.Rank() : []);
    }

    private void FlyTo(Point place)
    {
        var distanceM = State.Place.DistanceTo(place);
        var energyJ = _uav.Airframe.PowerW(distanceM / _mission.SlotS) * _mission.SlotS;
        State = State with { Place = place, DistanceM = State.DistanceM + distanceM, EnergyJ = State.EnergyJ + energyJ };
    }

    private UavPhase NextPhase()
    {
        if (!State.IsAirborne || (State.Phase == UavPhase.Serving && SpareJ >= _dearestSlotJ + HomewardAfterOneMoreSlotJ()))
        {
            return State.Phase;
        }

        return State.Place == _uav.Home ? UavPhase.Landed : SpareJ < _dearestSlotJ ? UavPhase.LandedAway : UavPhase.Returning;
    }

    private double HomewardAfterOneMoreSlotJ()
    {
        if (_uav.MaxSpeedMps == 0)
        {
            return 0;
        }

        var straightM = State.Place.DistanceTo(_uav.Home) + (_uav.MaxSpeedMps * _mission.SlotS);
        var wayM = (straightM * (1 + DetourShare)) + Math.Min(_detourM, DetourSeparations * straightM);
        return (wayM / _homewardMps * _homewardW) + (SpareSlots * _dearestSlotJ);
    }

    private Course NextCourse(UavBriefing briefing) => State.Phase switch
    {
        UavPhase.Returning => new Course(_uav.Home, _homewardMps),

        // A move in the last slot would serve nobody.
        UavPhase.Serving when briefing.Slot < _mission.Slots - 1 => _flight.PlansAt(briefing.Slot)
            ? _flight.Steer(_uav, State.Place, Targets.Rank(briefing.Targets), briefing.Station)
            : State.Course,
        _ => Course.Hold,
    };
}
