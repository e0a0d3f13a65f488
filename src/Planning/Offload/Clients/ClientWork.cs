using System.Numerics;
using System.Runtime.CompilerServices;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// What a block's clients have left to do. Bytes are whole numbers held in doubles, which is exact below 2^53 and lets
/// one vector pass update bytes and prices together.
/// </summary>
internal sealed class ClientWork(OffloadMission mission)
{
    // Keeps 0.071 MB/s for 0.1 s from coming out a byte short.
    private const double RoundingBytes = 1e-6;

    private readonly int _first = mission.Clients.First, _count = mission.Clients.Count;
    private readonly double[] _taskBytes = Lanes.For(mission.Clients.Count), _price = Lanes.For(mission.Clients.Count);
    private bool _ratesChanged;

    // Only clients that get further tasks need these: the work of their earlier busy spells, and the work lost to deadlines.
    private double[] _earlierBytes = [], _droppedBytes = [];

    public double[] ResidualBytes { get; } = Lanes.For(mission.Clients.Count);

    /// <summary>What each client can compute itself in a whole slot.</summary>
    public double[] LocalBytes { get; } = Lanes.For(mission.Clients.Count);

    public double LargestTaskBytes { get; private set; }

    public TaskQueues Queues => field ??= new TaskQueues(mission, ResidualBytes);

    public ClientTask TaskOf(int index, int slot)
    {
        var (shortBytes, priority, dueSlot) = Queues.Shortfall(index, slot, Math.Floor(LocalBytes[index] + RoundingBytes));
        return new ClientTask
        {
            ResidualBytes = ResidualBytes[index],
            NeedBytes = Math.Max(0, shortBytes),
            LocalBytes = LocalBytes[index],
            Price = _price[index],
            Priority = priority,
            DueInS = dueSlot == TaskQueues.Never ? double.PositiveInfinity : (dueSlot - slot) * mission.SlotS,
        };
    }

    /// <summary>For one vector of clients, all ones where a client needs no help.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> AreSpare(int at, int slot) => Queues.BehindBytes.Length > 0
        ? QueuedAreSpare(at, slot)
        : Vector.LessThanOrEqual(new Vector<double>(ResidualBytes, at), WholeLocalBytes(at) * (mission.Slots - slot));

    public void Start(int index, Client client)
    {
        LocalBytes[index] = client.LocalBytesPerS * mission.SlotS;
        _taskBytes[index] = ResidualBytes[index] = client.TaskBytes;
        LargestTaskBytes = Math.Max(LargestTaskBytes, client.TaskBytes);
    }

    /// <summary>Takes a slot's new work, and drops the work that is past its deadline.</summary>
    /// <returns>The bytes dropped.</returns>
    public long Admit(int slot, NewWork[] arrivals)
    {
        foreach (var work in arrivals)
        {
            Add(slot, work);
        }

        var droppedBytes = 0L;
        Queues.Expire(slot,
            (index, bytes) => (_droppedBytes[index], droppedBytes) = (_droppedBytes[index] + bytes, droppedBytes + (long)bytes));
        return droppedBytes;
    }

    /// <summary>
    /// Does the work of the slot before this one: the grants, and local computing by those present for the rest of the slot.
    /// </summary>
    /// <param name="xM">NaN for a client that was absent.</param>
    /// <param name="record">Takes every client's work in order, unless null.</param>
    /// <returns>The bytes computed locally.</returns>
    public long Do(int slot, Grant[] grants, double[] xM, List<Grant>? record)
    {
        if (record is not null)
        {
            Record(grants, xM, record);
        }

        var (total, next, behindBytes) = (Vector<double>.Zero, 0, Queues.BehindBytes);
        for (var at = 0; at < xM.Length; at += Lanes.Width)
        {
            var residual = new Vector<double>(ResidualBytes, at);
            var done = Vector.AndNot(Vector.MinNative(WholeLocalBytes(at), residual), Vector.IsNaN(new Vector<double>(xM, at)));
            if (next < grants.Length && grants[next].Client - _first < at + Lanes.Width)
            {
                (done, next) = WithGrants(done, at, grants, next);
            }

            // The paper's update is α ← α(1 + s) + s/(d − 1), for a share s of the task done. With work in bytes, d is e.
            var price = new Vector<double>(_price, at);
            var share = done / Vector.MaxNative(new Vector<double>(_taskBytes, at), Vector<double>.One);
            price += share * (price + new Vector<double>(1 / (Math.E - 1)));
            Vector.MinNative(price, Vector<double>.One).CopyTo(_price, at);
            (residual - done).CopyTo(ResidualBytes, at);
            total += done;

            var behind = behindBytes.Length > 0 ? new Vector<double>(behindBytes, at) : Vector<double>.Zero;
            var finishing = Vector.LessThanOrEqual(residual - done, behind) & Vector.GreaterThan(done, Vector<double>.Zero);
            if (finishing != Vector<long>.Zero)
            {
                Finish(finishing, at, slot);
            }
        }

        return (long)Vector.Sum(total) - grants.Sum(grant => grant.Bytes);
    }

    public BlockTotals Totals()
    {
        var (taskBytes, finished, fingerprint, tally) = (0L, 0, 0UL, new TaskTally().Add(Queues.Tally));
        for (var index = 0; index < _count; index++)
        {
            var askedBytes = _taskBytes[index] + (_earlierBytes.Length > 0 ? _earlierBytes[index] : 0);
            var undoneBytes = ResidualBytes[index] + (_droppedBytes.Length > 0 ? _droppedBytes[index] : 0);
            if (askedBytes > 0)
            {
                (taskBytes, finished) = (taskBytes + (long)askedBytes, finished + (undoneBytes == 0 ? 1 : 0));
                tally.AddClient(1 - (undoneBytes / askedBytes));
                tally.Open += Queues.CountOf(index);
            }

            fingerprint += SeededRandom.Mix(SeededRandom.Mix((ulong)(_first + index)) + (ulong)ResidualBytes[index]);
        }

        return new BlockTotals(taskBytes, finished, (long)fingerprint, tally);
    }

    public double[][] Save() =>
        [_taskBytes, ResidualBytes, _price, _ratesChanged ? LocalBytes : [], _earlierBytes, _droppedBytes];

    public void Restore(double[][] saved)
    {
        Lanes.Fill(_taskBytes, saved[0], _count);
        Lanes.Fill(ResidualBytes, saved[1], _count);
        Lanes.Fill(_price, saved[2], _count);
        Lanes.Fill(LocalBytes, saved[3], Math.Min(saved[3].Length, _count));
        (LargestTaskBytes, _ratesChanged) = (_taskBytes.Max(), saved[3].Length > 0);
        (_earlierBytes, _droppedBytes) = saved is [_, _, _, _, var earlier, var dropped] ? (earlier[..], dropped[..]) : ([], []);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> WholeLocalBytes(int at) =>
        Vector.Floor(new Vector<double>(LocalBytes, at) + new Vector<double>(RoundingBytes));

    private Vector<long> QueuedAreSpare(int at, int slot)
    {
        Span<long> spare = stackalloc long[Lanes.Width];
        for (var lane = 0; lane < spare.Length; lane++)
        {
            spare[lane] = ResidualBytes[at + lane] > 0 && TaskOf(at + lane, slot).NeedBytes > 0 ? 0 : -1;
        }

        return new Vector<long>(spare);
    }

    private void Add(int slot, NewWork work)
    {
        var index = work.Client - _first;
        LocalBytes[index] = work.LocalBytesPerS * mission.SlotS ?? LocalBytes[index];
        _ratesChanged |= work.LocalBytesPerS is not null;
        if (work.Bytes == 0)
        {
            return;
        }

        (_earlierBytes, _droppedBytes) = _earlierBytes.Length > 0
            ? (_earlierBytes, _droppedBytes)
            : (new double[_count], new double[_count]);
        if (ResidualBytes[index] == 0)
        {
            (_earlierBytes[index], _taskBytes[index]) = (_earlierBytes[index] + _taskBytes[index], 0);
        }

        // The price follows the share of the busy spell's work that is done, and that share falls.
        _price[index] *= _taskBytes[index] / (_taskBytes[index] + work.Bytes);
        LargestTaskBytes = Math.Max(LargestTaskBytes, _taskBytes[index] += work.Bytes);
        Queues.Add(index, slot, work);
    }

    private void Finish(Vector<long> finishing, int at, int slot)
    {
        for (var lane = 0; lane < Lanes.Width; lane++)
        {
            if (finishing[lane] != 0)
            {
                Queues.Finish(at + lane, slot);
            }
        }
    }

    private (Vector<double> Done, int Next) WithGrants(Vector<double> done, int at, Grant[] grants, int next)
    {
        for (; next < grants.Length && grants[next].Client - _first < at + Lanes.Width; next++)
        {
            done = done.WithElement(grants[next].Client - _first - at, DoneWith(grants[next]));
        }

        return (done, next);
    }

    private double DoneWith(Grant grant) =>
        Math.Min(ResidualBytes[grant.Client - _first],
            grant.Bytes + Math.Floor(LocalBytes[grant.Client - _first] * (1 - grant.Share)));

    private void Record(Grant[] grants, double[] xM, List<Grant> record)
    {
        var next = 0;
        for (var index = 0; index < _count; index++)
        {
            var localBytes = double.IsNaN(xM[index])
                ? 0
                : Math.Min(ResidualBytes[index], Math.Floor(LocalBytes[index] + RoundingBytes));
            var freeShare = 1.0;
            if (next < grants.Length && grants[next].Client == _first + index)
            {
                (localBytes, freeShare) = (DoneWith(grants[next]) - grants[next].Bytes, 1 - grants[next].Share);
                record.Add(grants[next++]);
            }

            if (localBytes > 0)
            {
                record.Add(new Grant(
                    _first + index, Grant.Local, Math.Min(freeShare, localBytes / LocalBytes[index]), (long)localBytes));
            }
        }
    }
}
