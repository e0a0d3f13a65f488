using Fleet.Contracts;
using Fleet.Formats.Input;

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

    public static Alert[] AllOf(MissionStatus status)
    {
        var (progress, alerts) = (status.Progress, new List<Alert>());
        foreach (var (place, uav) in progress.Uavs.Index().Where(_ => !status.HasEnded))
        {
            var own = status.Assignment?.Uavs.ElementAtOrDefault(place);
            var id = own?.Id ?? uav.Name;
            var name = id is null ? "The UAV" : $"UAV {id}";
            if (uav.Lost)
            {
                alerts.Add(new(AlertKind.UavLost, $"{name} has stopped reporting.", id));
            }

            if ((uav.TakeOffJ - uav.DrainedJ) / (own?.CapacityJ ?? uav.TakeOffJ) is < LowBatteryShare and var share)
            {
                alerts.Add(new(AlertKind.BatteryLow, $"{name} has {100 * Math.Max(0, share):0}% of its battery left.", id));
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
}
