using Fleet.Planning.Missions;

namespace Fleet.Contracts;

/// <summary>Stamps every message from a mission to a participant.</summary>
/// <param name="Epoch">Rises each time the mission starts or recovers.</param>
/// <param name="Call">Counts this participant's messages in the epoch, so that it can tell a repeat from a gap.</param>
[GenerateSerializer, Immutable, Alias("turn")]
internal readonly record struct CallStamp([property: Id(0)] long Epoch, [property: Id(1)] int Slot, [property: Id(2)] long Call);

/// <summary>A UAV, base station, ground node or block of clients. It stores nothing, and never calls its mission.</summary>
[Alias("participant-grain")]
internal interface IParticipantGrain : IGrainWithStringKey
{
    /// <summary>Takes up a part in the mission, from its start or from what <see cref="SaveAsync"/> gave.</summary>
    [Alias("join")]
    Task JoinAsync(CallStamp turn, Mission mission, int index, [Immutable] byte[]? saved);

    [Alias("save")]
    Task<Snapshot> SaveAsync(CallStamp turn);

    /// <summary>Frees its memory, unless a later epoch has it.</summary>
    [Alias("leave")]
    Task LeaveAsync(long epoch);
}

[GenerateSerializer, Immutable, Alias("snapshot")]
internal sealed record Snapshot([property: Id(0)] byte[] Bytes);

/// <summary>A participant cannot take this turn: the turn is stale, or the participant has lost its state.</summary>
[GenerateSerializer, Alias("out-of-step")]
internal sealed class OutOfStepException(string message) : Exception(message);
