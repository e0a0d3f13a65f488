using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload;

/// <summary>Position updates and new tasks for clients by number, as a traffic trace gives them.</summary>
[GenerateSerializer, Immutable, Alias("offload-input")]
internal sealed record OffloadInput([property: Id(0)] ClientMove[] Moves, [property: Id(1)] NewWork[] Work) : MissionInput
{
    public override int Size => Moves.Length + Work.Length;

    /// <summary>The problem with giving any input about clients to a mission of another kind.</summary>
    public static string HasNoClients(Mission mission) => $"A {mission.Kind} mission has no clients.";

    public override string? ProblemIn(Mission mission, int slot)
    {
        if (mission is not OffloadMission offload)
        {
            return HasNoClients(mission);
        }

        var clients = Moves.Select(move => move.Client).Concat(Work.Select(task => task.Client));
        if (clients.Any(client => client < 0 || client >= offload.Clients.Count))
        {
            return $"Clients are numbered from 0 to {offload.Clients.Count - 1}.";
        }

        if (Moves.Any(move => !double.IsFinite(move.Place.LengthM + move.VxMps + move.VyMps)))
        {
            return "Places and speeds must be finite.";
        }

        return Work.Any(task => task.Bytes < 0) ? "Work cannot be negative." : null;
    }
}
