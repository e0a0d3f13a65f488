using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>The energy that one UAV must keep, above its reserve, to get home or at least to land where it is.</summary>
internal sealed class BatteryRule
{
    // The way home is reckoned longer than the straight line, for steering round other UAVs and waiting for them.
    private const double DetourShare = 0.2;
    private const double DetourSeparations = 6;
    private const int WaitingSlots = 3;

    // The most that a fixed wing flies to line up with its home, in radii of its circle.
    private const double LiningUpRadii = 8;

    // In wind, fixed wings can share less ground. A UAV then allows a lap of waiting for every so many of them.
    private const double WingsPerLapInWind = 3;

    // Power is tabled, and the best airspeed against the wind is sought, at so many steps of airspeed.
    private const int AirspeedSteps = 32;

    private readonly UavLimits _limits;
    private readonly bool _isReal;
    private readonly double _homewardMps;
    private readonly double _homewardW;
    private readonly double _maxSlotJ;
    private readonly double _maxDetourM;
    private readonly double _waitingS;

    // The most power at any airspeed up to each step.
    private readonly double[] _peakW;

    public BatteryRule(OffloadMission mission, UavLimits limits)
    {
        var uav = limits.Uav;
        var airframe = uav.Airframe;
        _limits = limits;
        _isReal = mission.IsReal;
        _homewardMps = HomewardAirspeedMps(limits);
        _homewardW = airframe.PeakPowerW(limits.LoiterMps, _homewardMps);
        _maxSlotJ = airframe.PeakPowerW(airframe.MinSpeedMps, Math.Max(uav.MaxSpeedMps, limits.WindSpeedMps)) * mission.SlotS;
        _maxDetourM = DetourSeparations * mission.SeparationM;
        _waitingS = _isReal && uav.BatteryJ is not null ? WaitingS(mission) : 0;
        _peakW = limits.CanHover && uav.AccelerationMps2 is not null && uav.BatteryJ is not null
            ? [.. Enumerable.Range(1, AirspeedSteps).Select(step => airframe.PeakPowerW(0, AirspeedAt(step)))]
            : [];
    }

    /// <summary>The course home from a place.</summary>
    public Course CourseHome(Point place) =>
        new(_limits.Uav.Home, _limits.WindSpeedMps > 0 ? HomewardGroundMps(place) : _homewardMps);

    /// <summary>The energy to fly one more slot in the worst direction, and then to get home.</summary>
    public double ToServeOnJ(Point place, Point velocityMps)
    {
        var uav = _limits.Uav;
        if (uav.IsParked)
        {
            return _maxSlotJ;
        }

        if (!_isReal)
        {
            var straightM = place.DistanceTo(uav.Home) + (uav.MaxSpeedMps * _limits.SlotS);
            var wayM = (straightM * (1 + DetourShare)) + Math.Min(_maxDetourM, DetourSeparations * straightM);
            return _maxSlotJ + ((wayM / _homewardMps * _homewardW) + (WaitingSlots * _maxSlotJ));
        }

        var homewardJ = _limits.CanHover ? RotorHomewardJ(place, velocityMps) : WingHomewardJ(place, velocityMps);
        return ToFlyOnJ(velocityMps) + homewardJ + (_waitingS * _homewardW) + (WaitingSlots * _maxSlotJ);
    }

    /// <summary>The energy to fly one more slot in any way, and then to brake to a hover if it has momentum.</summary>
    public double ToFlyOnJ(Point velocityMps)
    {
        if (_peakW.Length == 0 || _limits.Uav.IsParked)
        {
            return _maxSlotJ;
        }

        // While it brakes, its airspeed stays below the greater of what it is now and what it is in a hover.
        var airspeedMps = Math.Max(_limits.AirspeedMps(velocityMps) + _limits.MaxChangeMps, _limits.WindSpeedMps);
        var step = (int)Math.Min(AirspeedSteps - 1, airspeedMps / AirspeedAt(1));
        return _maxSlotJ + (_limits.SlotsToStop(velocityMps.LengthM) * _limits.SlotS * _peakW[step]);
    }

    /// <summary>The airspeed that takes the least energy for each metre against the wind.</summary>
    private static double HomewardAirspeedMps(UavLimits limits)
    {
        var uav = limits.Uav;
        var calmMps = Math.Max(limits.LoiterMps, Math.Min(uav.Airframe.CruiseSpeedMps, uav.MaxSpeedMps));
        if (limits.WindSpeedMps == 0)
        {
            return calmMps;
        }

        return Enumerable.Range(0, AirspeedSteps + 1)
            .Select(step => double.Lerp(calmMps, uav.MaxSpeedMps, (double)step / AirspeedSteps))
            .Where(airspeedMps => airspeedMps > limits.WindSpeedMps)
            .DefaultIfEmpty(uav.MaxSpeedMps)
            .MinBy(airspeedMps => uav.Airframe.PowerW(airspeedMps) / (airspeedMps - limits.WindSpeedMps));
    }

    /// <summary>The time for the slowest UAV to get out of the way: a multirotor's step aside, or a fixed wing's lap.</summary>
    private static double WaitingS(OffloadMission mission)
    {
        if (mission.Uavs.Length == 1 || mission.SeparationM == 0)
        {
            return 0;
        }

        var wingCount = mission.Uavs.Count(uav => !uav.Airframe.CanHover);
        var laps = mission.Wind.SpeedMps > 0 ? Math.Ceiling(wingCount / WingsPerLapInWind) : 1;
        var waitingS = 0.0;
        foreach (var limits in mission.Uavs.Where(uav => !uav.IsParked).Select(uav => UavLimits.Of(mission, uav)))
        {
            var ofUavS = limits.CanHover
                ? 2 * Math.Sqrt(HomewardWay.PadClearanceGaps * mission.SeparationM / limits.AccelerationMps2)
                : laps * Math.Tau * limits.CircleRadiusM(limits.LoiterMps) / CirclingMps(limits);
            waitingS = Math.Max(waitingS, ofUavS);
        }

        return waitingS;
    }

    /// <summary>No more than a fixed wing's mean speed over the ground on its way round a circle.</summary>
    private static double CirclingMps(UavLimits limits) =>
        limits.LoiterMps - (limits.WindSpeedMps * limits.WindSpeedMps / limits.LoiterMps);

    private double AirspeedAt(int step) => _limits.Uav.TopAirspeedMps * step / AirspeedSteps;

    private double HomewardGroundMps(Point place)
    {
        var way = _limits.Uav.Home - place;
        return way == default ? _homewardMps : _limits.GroundSpeedMps(Steering.DirectionOf(way), _homewardMps);
    }

    /// <summary>From where it would come to rest, to rest at home. The braking itself is counted apart.</summary>
    private double RotorHomewardJ(Point place, Point velocityMps)
    {
        var speedMps = velocityMps.LengthM;
        var fasterMps = Math.Min(speedMps + _limits.MaxChangeMps, _limits.Uav.MaxSpeedMps + _limits.WindSpeedMps);
        var brakingM = _limits.BrakingM(speedMps, double.PositiveInfinity);
        var rest = place + (Steering.DirectionOf(velocityMps) * brakingM);
        var strayM = _limits.BrakingM(fasterMps, double.PositiveInfinity) - brakingM + (speedMps * _limits.SlotS);
        var straightM = rest.DistanceTo(_limits.Uav.Home);

        // What it may stray, and its detours, may all be against the wind.
        var upwindM = strayM + Math.Min(_maxDetourM, DetourSeparations * (straightM + strayM));
        var groundMps = HomewardGroundMps(rest);
        var steadyS = (straightM / groundMps) + (upwindM / (_homewardMps - _limits.WindSpeedMps));

        // Speeding up and slowing down take longer, but a short way never reaches the full speed.
        var accelerationMps2 = _limits.AccelerationMps2;
        var rampsS = Math.Min(groundMps / accelerationMps2, 2 * Math.Sqrt((straightM + upwindM) / accelerationMps2));
        return (steadyS + rampsS) * (1 + DetourShare) * _homewardW;
    }

    private double WingHomewardJ(Point place, Point velocityMps)
    {
        var airframe = _limits.Uav.Airframe;

        // One that was lost has no velocity until it is cleared again.
        var airspeedMps = velocityMps == default ? _limits.LoiterMps : _limits.AirspeedMps(velocityMps);
        var turningS = LiningUpRadii * _limits.CircleRadiusM(Math.Max(airspeedMps, _limits.LoiterMps)) / CirclingMps(_limits);
        var straightS = place.DistanceTo(_limits.Uav.Home) / HomewardGroundMps(place) * (1 + DetourShare);
        var turningW = Math.Max(airframe.PowerW(airspeedMps), airframe.PowerW(_limits.LoiterMps));
        return (turningS * turningW) + (straightS * _homewardW);
    }
}
