using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>Where the UAV is and what it has spent at any moment of a plan.</summary>
internal sealed class HoverProgress(HoverUav uav, HoverResult plan)
{
    private const double JPerWh = 3600;

    public Point PlaceAt(double timeS)
    {
        var (from, leftS) = (plan.Tour.Start, 0.0);
        foreach (var stop in plan.Stops)
        {
            if (timeS <= stop.LeaveS)
            {
                return timeS >= stop.ArriveS ? stop.Place : from.Toward(stop.Place, (timeS - leftS) * plan.Tour.SpeedMps);
            }

            (from, leftS) = (stop.Place, stop.LeaveS);
        }

        return from.Toward(plan.Tour.Start, (timeS - leftS) * plan.Tour.SpeedMps);
    }

    /// <summary>The energy of flying, hovering, charging and computing so far. Takes a pass over the services.</summary>
    public double SpentJ(double timeS)
    {
        double Elapsed(double startS, double endS) => Math.Clamp(timeS, startS, endS) - startS;

        var (hoverS, workJ) = (0.0, 0.0);
        foreach (var stop in plan.Stops)
        {
            hoverS += Elapsed(stop.ArriveS, stop.LeaveS);
            foreach (var service in stop.Services)
            {
                workJ += uav.ChargePowerW * Elapsed(service.ChargeStartS, service.UploadStartS);
                workJ += uav.CpuPowerW(service.CpuHz) * Elapsed(service.ComputeStartS, service.ComputeEndS);
            }
        }

        var flightS = Elapsed(0, plan.DurationS) - hoverS;
        return workJ + (uav.HoverPowerW * hoverS) + (uav.Airframe.PowerW(plan.Tour.SpeedMps) * flightS);
    }

    /// <summary>Null if the UAV's battery is not given.</summary>
    public HoverBattery? Battery()
    {
        if (uav.BatteryWh * JPerWh is not { } capacityJ)
        {
            return null;
        }

        var marginJ = capacityJ - plan.Energy.TotalJ;
        if (marginJ >= 0)
        {
            return new HoverBattery(marginJ, null, null);
        }

        // Halving needs no sign change, which rounding could hide when the battery is only just too small.
        var (aliveS, emptyS) = (0.0, plan.DurationS);
        for (var halving = 0; halving < 60; halving++)
        {
            var middleS = (aliveS + emptyS) / 2;
            (aliveS, emptyS) = SpentJ(middleS) <= capacityJ ? (middleS, emptyS) : (aliveS, middleS);
        }

        return new HoverBattery(marginJ, aliveS, PlaceAt(aliveS));
    }
}
