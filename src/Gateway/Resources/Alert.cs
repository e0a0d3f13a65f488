using Fleet.Contracts;
using Fleet.Formats.Input;
using Fleet.Planning.Fleets;

namespace Fleet.Gateway.Resources;

internal enum AlertKind
{
    UavLost,
    BatteryLow,
    NodeMissed,
    BehindClock,
}

/// <summary>Something about a mission that an operator should look at.</summary>
internal sealed record Alert(AlertKind Kind, string Message, string? Uav = null)
{
    private const double LowBatteryShare = 0.2;

    // A pause of the garbage collector makes a slot late, and the mission catches up by itself.
    private const double FarBehindS = 1;

    /// <summary>The mission's alerts: those of each UAV while it is unfinished, then its own.</summary>
    public static Alert[] AllOf(MissionStatus status)
    {
        var progress = status.Progress;
        var alerts = new List<Alert>();
        if (!status.HasEnded)
        {
            foreach (var (index, use) in progress.Uavs.Index())
            {
                alerts.AddRange(OfUav(use, status.Assignment?.Uavs.ElementAtOrDefault(index)));
            }
        }

        if (progress.MissedNodes > 0)
        {
            alerts.Add(new(AlertKind.NodeMissed, $"{Wording.Count(progress.MissedNodes, "node")} cannot be served."));
        }

        if (status.State == MissionState.Running && progress.BehindS >= FarBehindS)
        {
            alerts.Add(new(AlertKind.BehindClock, $"It is {progress.BehindS:N1} s behind its clock."));
        }

        return [.. alerts];
    }

    /// <param name="registered">Null for a mission that flies outside a fleet.</param>
    private static IEnumerable<Alert> OfUav(UavUse use, FleetUav? registered)
    {
        var id = registered?.Id ?? use.Name;
        var name = id is null ? "The UAV" : $"UAV {id}";
        if (use.Lost)
        {
            yield return new(AlertKind.UavLost, $"{name} has stopped reporting.", id);
        }

        if (use.TakeOffJ is not { } takeOffJ)
        {
            yield break;
        }

        var capacityJ = registered?.CapacityJ ?? takeOffJ;
        var shareLeft = (takeOffJ - use.DrainedJ) / capacityJ;
        if (shareLeft < LowBatteryShare)
        {
            yield return new(AlertKind.BatteryLow, $"{name} has {100 * Math.Max(0, shareLeft):0}% of its battery left.", id);
        }
    }
}
