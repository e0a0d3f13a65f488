using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Flying;

/// <summary>One UAV's own decisions: it counts its energy, turns home in time, plans its course and ranks its requests.</summary>
internal sealed class OffloadPilot
{
    // The way home is reckoned longer than the straight line, for steering round other UAVs and waiting for them.
    private const double DetourShare = 0.2;
    private const double DetourSeparations = 6;
    private const int SpareSlots = 3;

    // A real UAV never reports the very point that it started from.
    private const double PadRadiusM = 2;

    private readonly OffloadMission _mission;
    private readonly Uav _uav;
    private readonly FlightRule _flight;
    private readonly double _homewardMps, _homewardW, _dearestSlotJ, _detourM;

    public OffloadPilot(OffloadMission mission, int index, UavState? saved = null)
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

    private double SpareJ => (_uav.BatteryJ ?? double.PositiveInfinity) - _uav.ReserveJ - State.DrainedJ;

    public UavReport Answer(UavBriefing briefing)
    {
        if (briefing.Slot > 0 && State.IsAirborne)
        {
            FlyTo(briefing.Place);
        }

        State = State with
        {
            Place = briefing.Place,
            Phase = State.HasLanded ? State.Phase : briefing.Silent ? UavPhase.Lost : State.IsAirborne ? State.Phase
                : UavPhase.Serving,
            UnmodelledJ = _uav.BatteryJ - briefing.BatteryJ - State.EnergyJ ?? State.UnmodelledJ,
        };
        State = State with { Phase = NextPhase(briefing.Reports) };
        State = State with { Course = NextCourse(briefing) };
        return new UavReport(State, State.Phase == UavPhase.Serving ? briefing.Inbox.Rank() : []);
    }

    private void FlyTo(Point place)
    {
        var distanceM = State.Place.DistanceTo(place);

        // A reported place can make the step look slower or faster than the airframe flies.
        var speedMps = Math.Clamp(distanceM / _mission.SlotS, _uav.Airframe.MinSpeedMps, _uav.Airframe.MaxSpeedMps);
        var energyJ = _uav.Airframe.PowerW(speedMps) * _mission.SlotS;
        State = State with { Place = place, DistanceM = State.DistanceM + distanceM, EnergyJ = State.EnergyJ + energyJ };
    }

    private UavPhase NextPhase(bool reported)
    {
        if (!State.IsAirborne || (State.Phase == UavPhase.Serving && SpareJ >= _dearestSlotJ + HomewardAfterOneMoreSlotJ()))
        {
            return State.Phase;
        }

        return State.Place.DistanceTo(_uav.Home) <= (reported ? PadRadiusM : 0) ? UavPhase.Landed
            : SpareJ < _dearestSlotJ ? UavPhase.LandedAway : UavPhase.Returning;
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
            ? _flight.Steer(_uav, briefing)
            : State.Course,
        _ => Course.Hold,
    };
}
