using System.Diagnostics;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Flying;

/// <summary>One UAV's own decisions: it counts its energy, turns home in time, plans its course and ranks its requests.</summary>
internal sealed class OffloadPilot
{
    // A real UAV never reports the very point that it started from.
    private const double PadRadiusM = 2;

    // A little over half of a slot's flight, so that a straight pass over the pad cannot miss it.
    private const double PadSteps = 0.51;

    private readonly OffloadMission _mission;
    private readonly Uav _uav;
    private readonly FlightRule _flight;
    private readonly UavLimits _limits;
    private readonly BatteryRule _battery;
    private readonly double _landingJ;

    public OffloadPilot(OffloadMission mission, int index, UavState? saved = null)
    {
        _mission = mission;
        _uav = mission.Uavs[index];
        _flight = OffloadPolicies.For(mission).Flight;
        _limits = UavLimits.Of(mission, _uav);
        _battery = new BatteryRule(mission, _limits);
        _landingJ = _uav.ClimbIn(mission.Wind)?.EnergyJ ?? 0;
        State = saved ?? UavState.AtHome(_uav, mission.Wind);
    }

    public UavState State { get; private set; }

    /// <summary>The charge that is left above the reserve and the cost of landing.</summary>
    private double UsableJ => (_uav.BatteryJ ?? double.PositiveInfinity) - _uav.ReserveJ - State.DrainedJ - _landingJ;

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
            State = State with { UnmodelledJ = takeOffJ - reportedJ - State.EnergyJ - State.ClimbJ };
        }

        var hadLanded = State.HasLanded;
        State = State with { Phase = NextPhase(briefing) };
        if (State.HasLanded && !hadLanded)
        {
            State = State with { ClimbJ = State.ClimbJ + _landingJ };
        }

        State = State with { Course = NextCourse(briefing) };
        return new UavReport(State, State.Phase == UavPhase.Serving ? briefing.Inbox.Rank() : []);
    }

    /// <summary>The state machine of <see cref="UavPhase"/>. The first case that matches is taken.</summary>
    private UavPhase NextPhase(UavBriefing briefing) => State.Phase switch
    {
        UavPhase.Serving when briefing.IsSilent => UavPhase.Lost,
        UavPhase.Serving when CanServeAnotherSlot(briefing) => UavPhase.Serving,
        UavPhase.Serving when IsOverPad(briefing) => UavPhase.Landed,
        UavPhase.Serving when MustLandNow(briefing) => UavPhase.LandedAway,
        UavPhase.Serving => UavPhase.Returning,

        UavPhase.Returning when briefing.IsSilent => UavPhase.Lost,
        UavPhase.Returning when IsOverPad(briefing) => UavPhase.Landed,
        UavPhase.Returning when MustLandNow(briefing) => UavPhase.LandedAway,
        UavPhase.Returning => UavPhase.Returning,

        // A lost UAV that reports again is judged afresh, even if it was on its way home before.
        UavPhase.Lost when briefing.IsSilent => UavPhase.Lost,
        UavPhase.Lost when CanServeAnotherSlot(briefing) => UavPhase.Serving,
        UavPhase.Lost when IsOverPad(briefing) => UavPhase.Landed,
        UavPhase.Lost when MustLandNow(briefing) => UavPhase.LandedAway,
        UavPhase.Lost => UavPhase.Returning,

        // A landing is final.
        UavPhase.Landed => UavPhase.Landed,
        UavPhase.LandedAway => UavPhase.LandedAway,

        _ => throw new UnreachableException($"A UAV has no phase {State.Phase}."),
    };

    private bool CanServeAnotherSlot(UavBriefing briefing) =>
        _uav.BatteryJ is null || UsableJ >= _battery.ToServeOnJ(State.Place, briefing.VelocityMps);

    private bool IsOverPad(UavBriefing briefing)
    {
        var distanceM = State.Place.DistanceTo(_uav.Home);
        var radiusM = briefing.IsOutside ? PadRadiusM : 0;
        if (_limits.CanHover)
        {
            return distanceM <= radiusM && (briefing.IsOutside || CanLandAtOnce(briefing));
        }

        // A fixed wing cannot always time its approach, and then lands at the end of the slot that is nearest to its home.
        return distanceM <= radiusM + (PadSteps * briefing.VelocityMps.LengthM * _mission.SlotS);
    }

    private bool MustLandNow(UavBriefing briefing) => MustStop(briefing) && CanLandAtOnce(briefing);

    // One more slot on its course might use some of the reserve before it could land.
    private bool MustStop(UavBriefing briefing) => UsableJ < _battery.ToFlyOnJ(briefing.VelocityMps);

    // A multirotor must come to rest first.
    private bool CanLandAtOnce(UavBriefing briefing) => !_limits.CanHover || briefing.VelocityMps.LengthM <= _limits.MaxChangeMps;

    /// <summary>Adds the distance and energy of one slot's straight flight to a place.</summary>
    private void CountFlightTo(Point place)
    {
        var distanceM = State.Place.DistanceTo(place);

        // A reported place can make the step look slower or faster than the airframe flies.
        var throughAirM = (place - State.Place).DistanceTo(_limits.WindMps * _mission.SlotS);
        var speedMps = Math.Clamp(throughAirM / _mission.SlotS, _uav.Airframe.MinSpeedMps, _uav.Airframe.MaxSpeedMps);
        var energyJ = _uav.Airframe.PowerW(speedMps) * _mission.SlotS;
        State = State with { DistanceM = State.DistanceM + distanceM, EnergyJ = State.EnergyJ + energyJ };
    }

    private Course NextCourse(UavBriefing briefing) => State.Phase switch
    {
        // A move in the last slot would serve nobody.
        UavPhase.Serving when briefing.Slot >= _mission.Slots - 1 => Course.Hold,
        UavPhase.Serving when _flight.PlansAt(briefing.Slot) => _flight.Steer(_uav, briefing),
        UavPhase.Serving => State.Course,
        UavPhase.Returning when MustStop(briefing) => Course.Hold,
        UavPhase.Returning => _battery.CourseHome(State.Place),
        _ => Course.Hold,
    };
}
