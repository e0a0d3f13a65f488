using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fleet.Planning.Offload.Clients;

/// <summary>How far a client's own processor falls short, and the first task that would suffer for it.</summary>
/// <param name="Bytes">At or below 0 if the processor can finish everything in time. The task is then the first of all.</param>
internal readonly record struct Shortfall(double Bytes, double Priority, int DueSlot)
{
    public bool NeedsHelp => Bytes > 0;
}

/// <summary>
/// The rule for who needs help. A client is needy if its own processor cannot finish each of its tasks, in the order in which
/// it works on them, by the task's deadline or the mission's end. Any other client is spare.
/// </summary>
/// <param name="residualBytes">Each client's unfinished work, padded to whole vectors. It is read as it changes.</param>
/// <param name="localBytes">Likewise, what each client can compute itself in a whole slot.</param>
internal sealed class NeedRule(OffloadMission mission, double[] residualBytes, double[] localBytes, TaskQueues queues)
{
    // For a queued task with no deadline, the processor is counted on for this long: briefly if more work may come, and
    // longer if the only risk is that the client drives away.
    private const double UntilMoreWorkS = 10;
    private const double UntilLeavingS = 60;

    // A policy must not know a trace's length, because that is knowledge of the future.
    private readonly int _knownEndSlot = mission.Clients.FollowsTrace ? int.MaxValue : mission.Slots;
    private readonly int _slotsWithoutDeadline = SlotsWithoutDeadline(mission);

    /// <summary>A client's shortfall at the start of a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Shortfall ShortfallOf(int index, int slot)
    {
        var capacityBytes = LocalComputing.CapacityBytes(localBytes[index]);
        if (queues.Has(index))
        {
            return ShortfallOfQueue(queues.TasksOf(index), capacityBytes, slot);
        }

        // A client without a queue has only the task that it came with, and the rest of the mission to do it in.
        var shortBytes = ShortBytes(residualBytes[index], capacityBytes, mission.Slots - slot);
        return new Shortfall(shortBytes, NewWork.DefaultPriority, NewWork.NeverDue);
    }

    /// <summary>
    /// The vector twin of <see cref="ShortfallOf"/>, for the clients from index <paramref name="at"/> on. A lane is all ones
    /// if its client is spare, and zero if it is needy. It keeps a pass over a million clients without queues cheap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> AreSpare(int at, int slot)
    {
        if (queues.AnyClientHasQueue)
        {
            return AreSpareOneByOne(at, slot);
        }

        var capacityBytes = LocalComputing.CapacityBytes(new Vector<double>(localBytes, at));
        var shortBytes = ShortBytes(new Vector<double>(residualBytes, at), capacityBytes, mission.Slots - slot);
        return Vector.LessThanOrEqual(shortBytes, Vector<double>.Zero);
    }

    /// <summary>The work that is left after computing locally for some slots. It is negative if there is time to spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShortBytes(double workBytes, double capacityBytes, int slots) => workBytes - (capacityBytes * slots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ShortBytes(Vector<double> workBytes, Vector<double> capacityBytes, int slots) =>
        workBytes - (capacityBytes * slots);

    private static int SlotsWithoutDeadline(OffloadMission mission)
    {
        var mayOnlyLeave = mission.Clients.FollowsTrace && !mission.HasArrivals;
        return (int)Math.Ceiling((mayOnlyLeave ? UntilLeavingS : UntilMoreWorkS) / mission.SlotS);
    }

    /// <summary>The largest shortfall of any task, counting the tasks ahead of it, with the first task that has one.</summary>
    private Shortfall ShortfallOfQueue(ReadOnlySpan<QueuedTask> tasks, double capacityBytes, int slot)
    {
        var worst = new Shortfall(0, NewWork.DefaultPriority, NewWork.NeverDue);
        var workBytes = 0.0;
        for (var at = 0; at < tasks.Length; at++)
        {
            var task = tasks[at];
            workBytes += task.Bytes;
            var slotsUntilDue = task.DueSlot == NewWork.NeverDue ? _slotsWithoutDeadline : task.DueSlot - slot;
            var shortBytes = ShortBytes(workBytes, capacityBytes, Math.Min(_knownEndSlot - slot, slotsUntilDue));

            var isFirstToSuffer = shortBytes > 0 && !worst.NeedsHelp;
            worst = at == 0 || isFirstToSuffer
                ? new Shortfall(shortBytes, task.Priority, task.DueSlot)
                : worst with { Bytes = Math.Max(worst.Bytes, shortBytes) };
        }

        return worst;
    }

    private Vector<long> AreSpareOneByOne(int at, int slot)
    {
        Span<long> areSpare = stackalloc long[Lanes.Width];
        for (var lane = 0; lane < areSpare.Length; lane++)
        {
            // The lanes that pad the block have no work, so their queues, which do not exist, are never looked up.
            var index = at + lane;
            var isNeedy = residualBytes[index] > 0 && ShortfallOf(index, slot).NeedsHelp;
            areSpare[lane] = isNeedy ? 0 : -1;
        }

        return new Vector<long>(areSpare);
    }
}
