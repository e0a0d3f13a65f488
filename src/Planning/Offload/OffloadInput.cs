using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload;

/// <summary>Position updates and new work for clients by number, as a traffic trace gives them.</summary>
[GenerateSerializer, Immutable, Alias("offload-input")]
internal sealed record OffloadInput([property: Id(0)] ClientMove[] Moves, [property: Id(1)] NewWork[] Work) : MissionInput
{
    public override int Size => Moves.Length + Work.Length;

    public override string? ProblemIn(Mission mission, int slot) =>
        mission is not OffloadMission offload ? $"A {mission.Kind} mission has no clients."
        : Moves.Select(move => move.Client).Concat(Work.Select(work => work.Client))
            .Any(client => (uint)client >= offload.Clients.Count)
            ? $"Clients are numbered from 0 to {offload.Clients.Count - 1}."
        : Moves.Any(move => !double.IsFinite(move.Place.LengthM + move.VxMps + move.VyMps)) ? "Places and speeds must be finite."
        : Work.Any(work => work.Bytes < 0) ? "Work cannot be negative."
        : null;
}

/// <summary>
/// A client is at a place in this slot, and goes straight on for some slots, this one included. Then it has left,
/// unless another move follows.
/// </summary>
[GenerateSerializer, Immutable, Alias("client-move")]
internal readonly record struct ClientMove(
    [property: Id(0)] int Client,
    [property: Id(1)] Point Place,
    [property: Id(2)] double VxMps,
    [property: Id(3)] double VyMps,
    [property: Id(4)] int Slots)
{
    /// <summary>The slots of a move that a live client reported itself.</summary>
    public const int Reported = int.MaxValue;
}

/// <summary>A new task for a client, and its own computing rate if that changes.</summary>
/// <param name="DeadlineS">Counted from the start of the slot that it arrives in.</param>
[GenerateSerializer, Immutable, Alias("new-work")]
internal readonly record struct NewWork(
    [property: Id(0)] int Client,
    [property: Id(1)] long Bytes,
    [property: Id(2)] double? LocalBytesPerS = null,
    [property: Id(3)] double? DeadlineS = null,
    [property: Id(4)] double? Priority = null)
{
    public const double LeastPriority = 0.01, MostPriority = 100;

    /// <summary>The first slot that would end too late.</summary>
    public int DueSlot(int slot, double slotS) =>
        (int)Math.Min(Clients.TaskQueues.Never, slot + Math.Floor((DeadlineS / slotS ?? double.PositiveInfinity) + 1e-9));
}
