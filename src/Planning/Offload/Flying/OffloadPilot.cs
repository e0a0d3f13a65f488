using System.Diagnostics;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Flying;

/// <summary>One UAV's own decisions: it counts its energy, turns home in time, plans its course and ranks its requests.</summary>
internal sealed class OffloadPilot
{
    // The way home is reckoned longer than the straight line, for steering round other UAVs and waiting for them.
    private const double DetourShare = 0.2;
    private const double DetourSeparations = 6;
    private const int WaitingSlots = 3;

    // A real UAV never reports the very point that it started from.
    private const double PadRadiusM = 2;

    private readonly OffloadMission _mission;
    private readonly Uav _uav;
    private readonly FlightRule _flight;
    private readonly double _homewardMps;
    private readonly double _homewardW;
    private readonly double _maxSlotJ;
    private readonly double _maxDetourM;

    public OffloadPilot(OffloadMission mission, int index, UavState? saved = null)
    {
        _mission = mission;
        _uav = mission.Uavs[index];
        _flight = OffloadPolicies.For(mission).Flight;
        State = saved ?? UavState.AtHome(_uav);

        var airframe = _uav.Airframe;
        var loiterMps = Loiter.SpeedMps(mission, index);
        _homewardMps = Math.Min(airframe.CruiseSpeedMps, _uav.MaxSpeedMps);
        _homewardW = airframe.PeakPowerW(loiterMps, _homewardMps);
        _maxSlotJ = airframe.PeakPowerW(loiterMps, _uav.MaxSpeedMps) * mission.SlotS;
        _maxDetourM = DetourSeparations * (mission.SeparationM + (loiterMps * mission.SlotS));
    }

    public UavState State { get; private set; }

    /// <summary>The charge that is left above the reserve.</summary>
    private double UsableJ => (_uav.BatteryJ ?? double.PositiveInfinity) - _uav.ReserveJ - State.DrainedJ;

    /// <summary>Accounts for the flight of the slot before, and decides this slot's phase and course.</summary>
    public UavReport Answer(UavBriefing briefing)
    {
        if (briefing.Slot > 0 && State.IsAirborne)
        {
            CountFlightTo(briefing.Place);
        }

        State = State with { Place = briefing.Place };
        if (_uav.BatteryJ is { } takeOffJ && briefing.BatteryJ is { } reportedJ)
        {
            State = State with { UnmodelledJ = takeOffJ - reportedJ - State.EnergyJ };
        }

        State = State with { Phase = NextPhase(briefing) };
        State = State with { Course = NextCourse(briefing) };
        return new UavReport(State, State.Phase == UavPhase.Serving ? briefing.Inbox.Rank() : []);
    }

    /// <summary>The state machine of <see cref="UavPhase"/>. The first case that matches is taken.</summary>
    private UavPhase NextPhase(UavBriefing briefing) => State.Phase switch
    {
        UavPhase.Serving when briefing.IsSilent => UavPhase.Lost,
        UavPhase.Serving when CanServeAnotherSlot() => UavPhase.Serving,
        UavPhase.Serving when IsOverPad(briefing) => UavPhase.Landed,
        UavPhase.Serving when MustLandNow() => UavPhase.LandedAway,
        UavPhase.Serving => UavPhase.Returning,

        UavPhase.Returning when briefing.IsSilent => UavPhase.Lost,
        UavPhase.Returning when IsOverPad(briefing) => UavPhase.Landed,
        UavPhase.Returning when MustLandNow() => UavPhase.LandedAway,
        UavPhase.Returning => UavPhase.Returning,

        // A lost UAV that reports again is judged afresh, even if it was on its way home before.
        UavPhase.Lost when briefing.IsSilent => UavPhase.Lost,
        UavPhase.Lost when CanServeAnotherSlot() => UavPhase.Serving,
        UavPhase.Lost when IsOverPad(briefing) => UavPhase.Landed,
        UavPhase.Lost when MustLandNow() => UavPhase.LandedAway,
        UavPhase.Lost => UavPhase.Returning,

        // A landing is final.
        UavPhase.Landed => UavPhase.Landed,
        UavPhase.LandedAway => UavPhase.LandedAway,

        _ => throw new UnreachableException($"A UAV has no phase {State.Phase}."),
    };

    private bool CanServeAnotherSlot() => UsableJ >= _maxSlotJ + HomewardAfterAnotherSlotJ();

    private bool IsOverPad(UavBriefing briefing) => State.Place.DistanceTo(_uav.Home) <= (briefing.IsOutside ? PadRadiusM : 0);

    // One more slot in the air might use some of the reserve.
    private bool MustLandNow() => UsableJ < _maxSlotJ;

    /// <summary>The energy to allow for getting home, after one more slot at top speed in the worst direction.</summary>
    private double HomewardAfterAnotherSlotJ()
    {
        if (_uav.IsParked)
        {
            return 0;
        }

        var straightM = State.Place.DistanceTo(_uav.Home) + (_uav.MaxSpeedMps * _mission.SlotS);
        var wayM = (straightM * (1 + DetourShare)) + Math.Min(_maxDetourM, DetourSeparations * straightM);
        return (wayM / _homewardMps * _homewardW) + (WaitingSlots * _maxSlotJ);
    }

    /// <summary>Adds the distance and energy of one slot's straight flight to a place.</summary>
    private void CountFlightTo(Point place)
    {
        var distanceM = State.Place.DistanceTo(place);

        // A reported place can make the step look slower or faster than the airframe flies.
        var speedMps = Math.Clamp(distanceM / _mission.SlotS, _uav.Airframe.MinSpeedMps, _uav.Airframe.MaxSpeedMps);
        var energyJ = _uav.Airframe.PowerW(speedMps) * _mission.SlotS;
        State = State with { DistanceM = State.DistanceM + distanceM, EnergyJ = State.EnergyJ + energyJ };
    }

    private Course NextCourse(UavBriefing briefing) => State.Phase switch
    {
        // A move in the last slot would serve nobody.
        UavPhase.Serving when briefing.Slot >= _mission.Slots - 1 => Course.Hold,
        UavPhase.Serving when _flight.PlansAt(briefing.Slot) => _flight.Steer(_uav, briefing),
        UavPhase.Serving => State.Course,
        UavPhase.Returning => new Course(_uav.Home, _homewardMps),
        _ => Course.Hold,
    };
}
