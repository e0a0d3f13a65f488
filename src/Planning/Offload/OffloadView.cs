using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>A slot as it is watched: the UAVs and where they are to be next, the servers' grants, and the clients.</summary>
[GenerateSerializer, Immutable, Alias("offload-view")]
internal sealed record OffloadView : MissionFrame
{
    /// <summary>Further grants are left out. Only a policy that splits each slot among many clients has more.</summary>
    public const int MaxGrants = 20_000;

    // So many cells of the density grid count as one entry of the frame's size.
    private const int CellsPerEntry = 8;

    [Id(0)]
    public required UavState[] Uavs { get; init; }

    /// <summary>Where each UAV is to be at the start of the next slot.</summary>
    [Id(1)]
    public required Point[] Setpoints { get; init; }

    [Id(2)]
    public required NamedGrant[] Grants { get; init; }

    [Id(3)]
    public required ClientOverview Clients { get; init; }

    /// <summary>The id of the client of each of <see cref="ClientOverview.Spots"/>.</summary>
    [Id(4)]
    public required string[] SpotIds { get; init; }

    /// <summary>The work granted so far by each server.</summary>
    [Id(5)]
    public required long[] ServerBytes { get; init; }

    /// <summary>The work computed locally before this slot.</summary>
    [Id(6)]
    public required long LocalBytes { get; init; }

    public override int Size => 1 + Uavs.Length + Grants.Length + SpotIds.Length + (Clients.Density.Length / CellsPerEntry);

    /// <summary>The slot that a dispatcher has just settled.</summary>
    public static OffloadView Of(Dispatcher dispatcher, BlockReport[] blocks)
    {
        var state = dispatcher.State;
        var clients = ClientOverview.Merge(Array.ConvertAll(blocks, block => block.Overview));
        var namedGrants = state.Grants.Take(MaxGrants)
            .Select(grant => new NamedGrant(dispatcher.Directory.IdOf(grant.Client), dispatcher.PlaceOf(grant), grant));
        return new OffloadView
        {
            Slot = state.Slot - 1,
            Uavs = state.Uavs,
            Setpoints = Array.ConvertAll(state.Clearances, clearance => clearance.Place),
            Grants = [.. namedGrants],
            Clients = clients,
            SpotIds = Array.ConvertAll(clients.Spots, spot => dispatcher.Directory.IdOf(spot.Client)),
            ServerBytes = state.ServerBytes,
            LocalBytes = state.LocalBytes,
        };
    }
}

/// <summary>A grant with its client's id and place.</summary>
[GenerateSerializer, Immutable, Alias("named-grant")]
internal readonly record struct NamedGrant(
    [property: Id(0)] string Client, [property: Id(1)] Point Place, [property: Id(2)] Grant Grant);
