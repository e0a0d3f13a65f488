using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>A slot as it is watched: the UAVs and where they are to be next, the servers' grants, and the clients.</summary>
[GenerateSerializer, Immutable, Alias("offload-view")]
internal sealed record OffloadView : MissionFrame
{
    /// <summary>Only a policy that shares each slot among a crowd has more. The rest are left out of the view.</summary>
    public const int MostGrants = 20_000;

    [Id(0)]
    public required UavState[] Uavs { get; init; }

    [Id(1)]
    public required Point[] Setpoints { get; init; }

    [Id(2)]
    public required NamedGrant[] Grants { get; init; }

    [Id(3)]
    public required ClientOverview Clients { get; init; }

    /// <summary>One for each of the crowd's spots.</summary>
    [Id(4)]
    public required string[] SpotIds { get; init; }

    /// <summary>The work granted so far by each server.</summary>
    [Id(5)]
    public required long[] ServerBytes { get; init; }

    /// <summary>The work computed locally before this slot.</summary>
    [Id(6)]
    public required long LocalBytes { get; init; }

    public override int Size => 1 + Uavs.Length + Grants.Length + SpotIds.Length + (Clients.Density.Length / 8);

    /// <summary>The slot that a dispatcher has just settled.</summary>
    public static OffloadView Of(Dispatcher dispatcher, BlockReport[] blocks)
    {
        var (state, crowd) = (dispatcher.State, ClientOverview.Merge(Array.ConvertAll(blocks, block => block.Overview)));
        return new OffloadView
        {
            Slot = state.Slot - 1,
            Uavs = state.Uavs,
            Setpoints = Array.ConvertAll(state.Clearances, clearance => clearance.Place),
            Grants = [.. state.Grants.Take(MostGrants)
                .Select(grant => new NamedGrant(dispatcher.Directory.IdOf(grant.Client), dispatcher.PlaceOf(grant), grant))],
            Clients = crowd,
            SpotIds = Array.ConvertAll(crowd.Spots, spot => dispatcher.Directory.IdOf(spot.Client)),
            ServerBytes = state.ServerBytes,
            LocalBytes = state.LocalBytes,
        };
    }
}

/// <summary>A grant with its client's id and place.</summary>
[GenerateSerializer, Immutable, Alias("named-grant")]
internal readonly record struct NamedGrant(
    [property: Id(0)] string Client, [property: Id(1)] Point Place, [property: Id(2)] Grant Grant);
