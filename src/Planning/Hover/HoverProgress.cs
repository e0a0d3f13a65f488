using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>
/// Where the UAV is and what it has spent at any moment of a plan. After the first, each answer costs O(log n).
/// </summary>
internal sealed class HoverProgress(HoverUav uav, HoverResult plan)
{
    private readonly double[] _leavesS = [.. plan.Stops.Select(stop => stop.LeaveS)];
    private readonly RunningTotal _hoveredS = new(plan.Stops.Select(stop => (stop.ArriveS, stop.LeaveS, stop.HoverS)));

    private RunningTotal RadiatedJ => field ??= Drawn(service => (service.ChargeStartS, service.UploadStartS, uav.ChargePowerW));

    private RunningTotal CpuJ => field ??= Drawn(service => (service.ComputeStartS, service.ComputeEndS, uav.CpuPowerW(service.CpuHz)));

    public Point PlaceAt(double timeS)
    {
        var next = NextStop(timeS);
        var (from, leftS) = next == 0 ? (plan.Tour.Start, 0) : (plan.Stops[next - 1].Place, _leavesS[next - 1]);
        var to = next < _leavesS.Length ? plan.Stops[next].Place : plan.Tour.Start;
        return IsFlyingAt(timeS) ? from.Toward(to, (timeS - leftS) * plan.Tour.SpeedMps) : to;
    }

    public bool IsFlyingAt(double timeS) =>
        timeS < (NextStop(timeS) is var next && next < _leavesS.Length ? plan.Stops[next].ArriveS : plan.DurationS);

    /// <summary>How much of the tour lies behind.</summary>
    public double FlownM(double timeS) =>
        plan.Tour.SpeedMps * Math.Max(0, Math.Min(timeS, plan.DurationS) - _hoveredS.TotalAt(timeS));

    /// <summary>The energy of flying, hovering, charging and computing so far.</summary>
    public double SpentJ(double timeS) => RadiatedJ.TotalAt(timeS) + CpuJ.TotalAt(timeS)
        + (uav.HoverPowerW * _hoveredS.TotalAt(timeS)) + (uav.Airframe.CruiseJPerM * FlownM(timeS));

    /// <summary>Null if the UAV's battery is not given.</summary>
    public HoverBattery? Battery()
    {
        if (uav.BatteryWh * Energy.JPerWh is not { } capacityJ)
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

    // The stop that the UAV is at or flying to. On the way home there is none, and this is the number of stops.
    private int NextStop(double timeS) => Array.BinarySearch(_leavesS, timeS) is var found && found < 0 ? ~found : found;

    private RunningTotal Drawn(Func<HoverService, (double StartS, double EndS, double PowerW)> draw) => new(
        plan.Stops.SelectMany(stop => stop.Services).Select(draw)
            .Select(span => (span.StartS, span.EndS, span.PowerW * (span.EndS - span.StartS))));
}
