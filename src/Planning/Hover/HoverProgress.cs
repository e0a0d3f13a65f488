using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>
/// Where the UAV is and what it has spent at any moment of a plan. After the first, each answer costs O(log n).
/// </summary>
internal sealed class HoverProgress(HoverMission mission, HoverResult plan)
{
    // Enough to narrow the mission's duration down to the precision of a double.
    private const int BisectionSteps = 60;

    private readonly HoverUav _uav = mission.Uav;

    // Null for the paper's tour, which is level and at one speed.
    private readonly RealCrossings? _real =
        mission.IsReal ? new RealCrossings(HoverSortie.Of(mission, plan), plan.DurationS) : null;

    private readonly double[] _leaveTimesS = [.. plan.Stops.Select(stop => stop.LeaveS)];
    private readonly RunningTotal _hoveredS = new(plan.Stops.Select(stop => (stop.ArriveS, stop.LeaveS, stop.HoverS)));

    private RunningTotal RadiatedJ =>
        field ??= EnergyOf(service => (service.ChargeStartS, service.UploadStartS, _uav.ChargePowerW));

    private RunningTotal CpuJ =>
        field ??= EnergyOf(service => (service.ComputeStartS, service.ComputeEndS, _uav.CpuPowerW(service.CpuHz)));

    /// <summary>The UAV's place over the ground. After the end of the plan, that is its start.</summary>
    public Point PlaceAt(double timeS)
    {
        var next = NextStop(timeS);
        var destination = next < plan.Stops.Length ? plan.Stops[next].Place : plan.Tour.Start;
        if (!IsFlyingAt(timeS))
        {
            return destination;
        }

        if (_real is not null)
        {
            return _real.PointAt(timeS).Place;
        }

        var departure = next == 0 ? plan.Tour.Start : plan.Stops[next - 1].Place;
        var departureS = next == 0 ? 0 : plan.Stops[next - 1].LeaveS;
        return departure.Toward(destination, (timeS - departureS) * plan.Tour.SpeedMps);
    }

    /// <summary>The UAV's height above the place where it took off.</summary>
    public double AltitudeM(double timeS) => _real?.PointAt(timeS).AltitudeM ?? _uav.AltitudeM;

    /// <summary>The UAV's speed over the ground.</summary>
    public double SpeedMps(double timeS)
    {
        if (!IsFlyingAt(timeS))
        {
            return 0;
        }

        return _real?.SpeedMps(timeS) ?? plan.Tour.SpeedMps;
    }

    /// <summary>False from the moment that the UAV arrives at a stop to the moment that it leaves, both included.</summary>
    public bool IsFlyingAt(double timeS)
    {
        var next = NextStop(timeS);
        var arrivalS = next < plan.Stops.Length ? plan.Stops[next].ArriveS : plan.DurationS;
        return timeS < arrivalS;
    }

    /// <summary>The distance flown along the tour so far.</summary>
    public double FlownM(double timeS)
    {
        if (_real is not null)
        {
            return _real.PointAt(timeS).DistanceM;
        }

        var flyingS = Math.Min(timeS, plan.DurationS) - _hoveredS.TotalAt(timeS);
        return plan.Tour.SpeedMps * Math.Max(0, flyingS);
    }

    /// <summary>The energy of flying, hovering, charging and computing so far.</summary>
    public double SpentJ(double timeS)
    {
        var hoverJ = mission.HoverPowerW * _hoveredS.TotalAt(timeS);
        var flightJ = _real?.SpentJ(timeS) ?? (_uav.Airframe.CruiseJPerM * FlownM(timeS));
        return RadiatedJ.TotalAt(timeS) + CpuJ.TotalAt(timeS) + hoverJ + flightJ;
    }

    /// <summary>Whether the battery lasts, and if not, when and where it runs out. Null if the battery is not given.</summary>
    public HoverBattery? Battery()
    {
        if (_uav.BatteryWh is not { } batteryWh)
        {
            return null;
        }

        var capacityJ = batteryWh * Energy.JPerWh;
        var marginJ = capacityJ - plan.Energy.TotalJ;
        if (marginJ >= 0)
        {
            return new HoverBattery(marginJ, EmptyAtS: null, EmptyAt: null);
        }

        var emptyAtS = LastTimeWithin(capacityJ);
        return new HoverBattery(marginJ, emptyAtS, PlaceAt(emptyAtS));
    }

    // The last moment at which the UAV has spent no more than the given energy.
    // Plain bisection needs no sign change, which rounding could hide when the battery is only just too small.
    private double LastTimeWithin(double energyJ)
    {
        var withinS = 0.0;
        var beyondS = plan.DurationS;
        for (var step = 0; step < BisectionSteps; step++)
        {
            var middleS = (withinS + beyondS) / 2;
            if (SpentJ(middleS) <= energyJ)
            {
                withinS = middleS;
            }
            else
            {
                beyondS = middleS;
            }
        }

        return withinS;
    }

    // The stop that the UAV is at or flying to. On the way home there is none, and this is the number of stops.
    private int NextStop(double timeS)
    {
        var found = Array.BinarySearch(_leaveTimesS, timeS);
        return found < 0 ? ~found : found;
    }

    // The running energy of something that draws a steady power during one span of each service.
    private RunningTotal EnergyOf(Func<HoverService, (double StartS, double EndS, double PowerW)> drawOf)
    {
        var draws = plan.Stops.SelectMany(stop => stop.Services).Select(drawOf);
        return new RunningTotal(draws.Select(draw => (draw.StartS, draw.EndS, draw.PowerW * (draw.EndS - draw.StartS))));
    }
}
