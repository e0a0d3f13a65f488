using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

[GenerateSerializer, Immutable, Alias("offload-result")]
internal sealed record OffloadResult : MissionResult
{
    [Id(0)]
    public required int ClientCount { get; init; }

    [Id(1)]
    public required int FinishedClients { get; init; }

    [Id(2)]
    public required long TotalBytes { get; init; }

    [Id(3)]
    public required long LocalBytes { get; init; }

    /// <summary>The work done by each server, UAVs first.</summary>
    [Id(4)]
    public required long[] ServerBytes { get; init; }

    [Id(5)]
    public required UavState[] Uavs { get; init; }

    /// <summary>Null in a stored result that lacks it.</summary>
    [Id(6)]
    public TaskTally? Tasks { get; init; }

    public long UavBytes => ServerBytes.Take(Uavs.Length).Sum();

    public long BaseStationBytes => ServerBytes.Skip(Uavs.Length).Sum();

    public long ProcessedBytes => LocalBytes + ServerBytes.Sum();
}

/// <summary>The UAVs at the start of a slot, and all the work done in it, local computing included, in order of client.</summary>
[GenerateSerializer, Immutable, Alias("offload-frame")]
internal sealed record OffloadFrame([property: Id(0)] UavState[] Uavs, [property: Id(1)] Grant[] Grants) : MissionFrame
{
    public override int Size => 1 + Uavs.Length + Grants.Length;
}
