using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>
/// Flies a hover tour from the ground to the ground. A crossing from one stop to the next is a climb to the transit altitude,
/// a straight flight from rest to rest, and a descent. In the paper's setting it is level, and at one speed.
/// </summary>
internal static class HoverSortie
{
    /// <summary>A crossing up to this long stays at the hover altitude.</summary>
    public const double MaxHopM = 10;

    /// <summary>The take-off, the tour with a hold at each stop, and the landing.</summary>
    public static Sortie Of(HoverMission mission, HoverResult result)
    {
        var builder = TakeOff(mission, result.Tour.Start);
        foreach (var stop in result.Stops)
        {
            Cross(builder, mission, stop.Place);
            builder.Hold(stop.HoverS, EnergyAtJ(mission, stop));
        }

        Cross(builder, mission, result.Tour.Start);
        builder.Phase = SortiePhase.Landing;
        builder.Climb(0);
        return builder.Build();
    }

    /// <summary>What it takes to get from a hover above one place to a hover above another.</summary>
    /// <exception cref="Missions.InfeasibleException">The wind or the ground does not allow it.</exception>
    public static HoverCrossing CrossingOf(HoverMission mission, Point from, Point to)
    {
        var builder = TakeOff(mission, from);
        Cross(builder, mission, to);
        var segments = builder.Build().Segments.Where(segment => segment.Phase == SortiePhase.Work).ToList();
        return new HoverCrossing(
            segments.Sum(segment => segment.DurationS),
            segments.Sum(segment => segment.To.EnergyJ - segment.From.EnergyJ),
            segments.Select(segment => Math.Max(segment.StartMps, segment.EndMps)).DefaultIfEmpty().Max());
    }

    private static SortieBuilder TakeOff(HoverMission mission, Point place)
    {
        var model = new FlightModel(mission.Uav.Airframe, mission.Conditions);
        var builder = new SortieBuilder(model, place);
        builder.Climb(mission.Uav.AltitudeM);
        builder.Phase = SortiePhase.Work;
        return builder;
    }

    private static void Cross(SortieBuilder builder, HoverMission mission, Point to)
    {
        var from = builder.Now.Place;
        if (from == to)
        {
            return;
        }

        var heightM = from.DistanceTo(to) > MaxHopM ? mission.TransitAltitudeM : mission.Uav.AltitudeM;
        builder.FlyStraight(to, heightM);
        builder.Climb(builder.AltitudeOverM(to, mission.Uav.AltitudeM));
    }

    // Hovering, charging and computing.
    private static double EnergyAtJ(HoverMission mission, HoverStop stop)
    {
        var uav = mission.Uav;
        var radiatedJ = stop.Services.Sum(service => uav.ChargePowerW * (service.UploadStartS - service.ChargeStartS));
        var cpuJ = stop.Services.Sum(service => uav.CpuPowerW(service.CpuHz) * (service.ComputeEndS - service.ComputeStartS));
        return (mission.HoverPowerW * stop.HoverS) + radiatedJ + cpuJ;
    }
}

/// <summary>The flight from one hover to the next, with its climb and its descent.</summary>
/// <param name="TopSpeedMps">Over the ground.</param>
internal readonly record struct HoverCrossing(double DurationS, double EnergyJ, double TopSpeedMps);
