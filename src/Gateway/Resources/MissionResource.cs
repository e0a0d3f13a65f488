using Fleet.Contracts;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;

namespace Fleet.Gateway.Resources;

/// <summary>A mission, as the API shows it.</summary>
internal sealed record MissionResource(string Id, MissionState State, int Slot, string Kind, DateTimeOffset CreatedAt)
{
    public int? Slots { get; init; }

    public int LateSlots { get; init; }

    public string? Name { get; init; }

    public string? Fleet { get; init; }

    /// <summary>The fleet's UAVs that it was given.</summary>
    public string[]? Uavs { get; init; }

    /// <summary>What is left in each of those UAVs' batteries, once it has begun.</summary>
    public double?[]? ChargeWh { get; init; }

    public Alert[]? Alerts { get; init; }

    /// <summary>How much higher than its scenario says it flies, to clear the fleet's other missions.</summary>
    public double? LiftM { get; init; }

    public string? WaitingFor { get; init; }

    public string? Silo { get; init; }

    public DateTimeOffset? EndedAt { get; init; }

    public MissionFailure? Failure { get; init; }

    /// <summary>What <c>fleet run --json</c> prints. Lists leave it out.</summary>
    public object? Result { get; init; }

    public static MissionResource Of(MissionStatus status)
    {
        var alerts = Alert.AllOf(status);
        return new(status.Id, status.State, status.Slot, status.Kind, status.CreatedAt)
        {
            Slots = status.Progress.Slots,
            LateSlots = status.Progress.LateSlots,
            Name = status.Name.Length > 0 ? status.Name : null,
            Fleet = status.Fleet,
            Uavs = status.Assignment?.Uavs.Select(uav => uav.Id).ToArray(),
            ChargeWh = status.Assignment is null ? null : [.. status.Progress.Uavs.Select(ChargeLeftWh)],
            Alerts = alerts.Length > 0 ? alerts : null,
            LiftM = status.Assignment?.LiftM,
            WaitingFor = status.State == MissionState.Queued ? (status.WaitingFor ?? "earlier missions") : null,
            Silo = status.State == MissionState.Running ? status.Silo : null,
            EndedAt = status.EndedAt,
            Failure = status.Failure,
        };
    }

    /// <summary>Null for a UAV whose battery is not modelled.</summary>
    private static double? ChargeLeftWh(UavUse use) =>
        use.TakeOffJ is { } takeOffJ ? (takeOffJ - use.DrainedJ) / Energy.JPerWh : null;
}

/// <summary>The answer to a submission, given once the mission is durable.</summary>
internal sealed record NewMission(string Id, string[] Warnings);

/// <summary>A batch of inputs that is durable, and the slot at whose start it takes effect.</summary>
internal sealed record Receipt(int Slot);
