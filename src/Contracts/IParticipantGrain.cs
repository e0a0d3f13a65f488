using Fleet.Planning.Missions;

namespace Fleet.Contracts;

/// <summary>The stamp on a call from a mission to a participant, which makes the call safe to repeat.</summary>
/// <param name="Epoch">Rises each time the mission starts or recovers.</param>
/// <param name="Call">Counts this participant's calls in the epoch, so that it can tell a repeat from a gap.</param>
[GenerateSerializer, Immutable, Alias("turn")]
internal readonly record struct CallStamp([property: Id(0)] long Epoch, [property: Id(1)] int Slot, [property: Id(2)] long Call);

/// <summary>A UAV, base station, ground node or block of clients. It stores nothing, and never calls its mission.</summary>
[Alias("participant-grain")]
internal interface IParticipantGrain : IGrainWithStringKey
{
    /// <summary>Sets the participant up for the stamp's epoch. It must be the first call of each epoch.</summary>
    /// <param name="index">Its place among the mission's participants of the same role.</param>
    /// <param name="saved">What <see cref="SaveAsync"/> returned, or null to begin as at the mission's start.</param>
    [Alias("join")]
    Task JoinAsync(CallStamp stamp, Mission mission, int index, [Immutable] byte[]? saved);

    /// <summary>Returns its state between two slots, for a checkpoint.</summary>
    [Alias("save")]
    Task<Snapshot> SaveAsync(CallStamp stamp);

    /// <summary>Deactivates the grain to free its memory, unless it has joined a later epoch.</summary>
    [Alias("leave")]
    Task LeaveAsync(long epoch);
}

/// <summary>A participant's state, encoded as it is stored in a checkpoint.</summary>
[GenerateSerializer, Immutable, Alias("snapshot")]
internal sealed record Snapshot([property: Id(0)] byte[] Bytes);

/// <summary>A participant cannot act on a call: the stamp is stale, or the participant has lost its state.</summary>
[GenerateSerializer, Alias("out-of-step")]
internal sealed class OutOfStepException(string message) : Exception(message);
