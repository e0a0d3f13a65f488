using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>What an offload mission got done, where it was done, and how its UAVs ended.</summary>
[GenerateSerializer, Immutable, Alias("offload-result")]
internal sealed record OffloadResult : MissionResult
{
    [Id(0)]
    public required int ClientCount { get; init; }

    /// <summary>The clients that had work and got all of it done.</summary>
    [Id(1)]
    public required int FinishedClients { get; init; }

    /// <summary>All the work that clients were given, done or not.</summary>
    [Id(2)]
    public required long TotalBytes { get; init; }

    /// <summary>The work that clients computed themselves.</summary>
    [Id(3)]
    public required long LocalBytes { get; init; }

    /// <summary>The work done by each server, UAVs first.</summary>
    [Id(4)]
    public required long[] ServerBytes { get; init; }

    [Id(5)]
    public required UavState[] Uavs { get; init; }

    /// <summary>What became of the tasks. Null in a stored result that lacks it.</summary>
    [Id(6)]
    public TaskTally? Tasks { get; init; }

    /// <summary>The greatest horizontal acceleration of any UAV. Null in a stored result that lacks it.</summary>
    [Id(7)]
    public double? PeakAccelerationMps2 { get; init; }

    public long UavBytes => ServerBytes.Take(Uavs.Length).Sum();

    public long BaseStationBytes => ServerBytes.Skip(Uavs.Length).Sum();

    public long ProcessedBytes => LocalBytes + ServerBytes.Sum();

    /// <summary>The result from the dispatcher's state and the blocks' totals, both as of the closing step.</summary>
    public static OffloadResult Of(DispatcherState state, BlockReport[] blocks, int clientCount)
    {
        var tasks = new TaskTally();
        foreach (var block in blocks)
        {
            tasks.Add(block.Totals.Tasks);
        }

        return new OffloadResult
        {
            Digest = OffloadDigest.AtEnd(state.Digest, blocks),
            ClientCount = clientCount,
            FinishedClients = blocks.Sum(block => block.Totals.FinishedClients),
            TotalBytes = blocks.Sum(block => block.Totals.TaskBytes),
            LocalBytes = state.LocalBytes,
            ServerBytes = state.ServerBytes,
            Uavs = state.Uavs,
            Tasks = tasks,
            PeakAccelerationMps2 = state.PeakAccelerationMps2,
        };
    }
}

/// <summary>The UAVs at the start of a slot, and all the work done in it, local computing included, in order of client.</summary>
[GenerateSerializer, Immutable, Alias("offload-frame")]
internal sealed record OffloadFrame([property: Id(0)] UavState[] Uavs, [property: Id(1)] Grant[] Grants) : MissionFrame
{
    public override int Size => 1 + Uavs.Length + Grants.Length;
}
