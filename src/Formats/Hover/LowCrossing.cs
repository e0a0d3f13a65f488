using Fleet.Planning.Hover;

namespace Fleet.Formats.Hover;

/// <summary>The paper's tour stays at the hover altitude, which may be among trees and wires.</summary>
internal static class LowCrossing
{
    // Up to this far, an operator who has chosen the stops has seen what lies between them.
    private const double MaxUnremarkedM = 50;

    /// <summary>Warns of the longest crossing, if it is long and below the default transit altitude.</summary>
    public static void Check(HoverMission mission, HoverResult plan, Action<string> warn)
    {
        if (mission.IsReal || mission.Uav.AltitudeM >= HoverUav.DefaultTransitAltitudeM)
        {
            return;
        }

        var stops = plan.Stops.Select(stop => stop.Place);
        var start = plan.Tour.Start;
        var longestM = stops.Prepend(start).Zip(stops.Append(start), (from, to) => from.DistanceTo(to)).Max();
        if (longestM > MaxUnremarkedM)
        {
            warn($"the tour crosses {longestM:N0} m at an altitude of only {mission.Uav.AltitudeM:0.##} m. "
                + "Set uav.transitAltitudeM to climb between the stops.");
        }
    }
}
