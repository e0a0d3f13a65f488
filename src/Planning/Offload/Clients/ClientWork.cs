using System.Numerics;
using System.Runtime.CompilerServices;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// What a block's clients have left to do. Bytes are whole numbers held in doubles, which is exact below 2^53 and lets
/// one vector pass update bytes and prices together.
/// </summary>
internal sealed class ClientWork
{
    private readonly OffloadMission _mission;
    private readonly int _firstClient;
    private readonly int _count;

    // All the work of each client's busy period, which began when it last got a task while it had nothing to do.
    private readonly double[] _busyPeriodBytes;

    // The paper's α, which rises from 0 to 1 as the work of the busy period gets done.
    private readonly double[] _prices;

    // The work of each client's earlier busy periods, and its work lost to deadlines. Both are empty until a task arrives.
    private double[] _earlierBytes = [];
    private double[] _droppedBytes = [];
    private bool _localRatesChanged;

    public ClientWork(OffloadMission mission)
    {
        _mission = mission;
        _firstClient = mission.Clients.First;
        _count = mission.Clients.Count;
        _busyPeriodBytes = Lanes.Allocate(_count);
        _prices = Lanes.Allocate(_count);
        ResidualBytes = Lanes.Allocate(_count);
        LocalBytes = Lanes.Allocate(_count);
        Queues = new TaskQueues(mission, ResidualBytes);
        Needs = new NeedRule(mission, ResidualBytes, LocalBytes, Queues);
    }

    /// <summary>Each client's unfinished work.</summary>
    public double[] ResidualBytes { get; }

    /// <summary>What each client can compute itself in a whole slot.</summary>
    public double[] LocalBytes { get; }

    /// <summary>An upper bound on every client's residual work.</summary>
    public double MaxResidualBytes { get; private set; }

    public TaskQueues Queues { get; }

    public NeedRule Needs { get; }

    /// <summary>A client's work at the start of a slot, as a policy sees it.</summary>
    public ClientTask TaskOf(int index, int slot)
    {
        var shortfall = Needs.ShortfallOf(index, slot);
        var dueSlot = shortfall.DueSlot;
        return new ClientTask
        {
            ResidualBytes = ResidualBytes[index],
            NeedBytes = Math.Max(0, shortfall.Bytes),
            LocalBytes = LocalBytes[index],
            Price = _prices[index],
            Priority = shortfall.Priority,
            DueInS = dueSlot == NewWork.NeverDue ? double.PositiveInfinity : (dueSlot - slot) * _mission.SlotS,
        };
    }

    /// <summary>Gives a client the task and the computing rate that it starts with.</summary>
    public void Start(int index, Client client)
    {
        LocalBytes[index] = client.LocalBytesPerS * _mission.SlotS;
        ResidualBytes[index] = client.TaskBytes;
        _busyPeriodBytes[index] = client.TaskBytes;
        MaxResidualBytes = Math.Max(MaxResidualBytes, client.TaskBytes);
    }

    /// <summary>Adds a task that arrives in a slot. One of 0 bytes only changes the client's computing rate.</summary>
    public void Add(int slot, NewWork task)
    {
        var index = task.Client - _firstClient;
        if (task.LocalBytesPerS is { } localBytesPerS)
        {
            LocalBytes[index] = localBytesPerS * _mission.SlotS;
            _localRatesChanged = true;
        }

        if (task.Bytes == 0)
        {
            return;
        }

        if (_earlierBytes.Length == 0)
        {
            _earlierBytes = new double[_count];
            _droppedBytes = new double[_count];
        }

        if (ResidualBytes[index] == 0)
        {
            _earlierBytes[index] += _busyPeriodBytes[index];
            _busyPeriodBytes[index] = 0;
        }

        // The price follows the share of the busy period's work that is done, and that share falls.
        _prices[index] *= _busyPeriodBytes[index] / (_busyPeriodBytes[index] + task.Bytes);
        _busyPeriodBytes[index] += task.Bytes;
        MaxResidualBytes = Math.Max(MaxResidualBytes, _busyPeriodBytes[index]);
        Queues.Add(index, slot, task);
    }

    /// <summary>Drops the work that was due by the start of a slot, and returns its bytes.</summary>
    public long DropOverdue(int slot) => Queues.DropOverdue(slot, _droppedBytes);

    /// <summary>
    /// Does the work of the slot before <paramref name="slot"/>: the grants, and local computing for the rest of that slot.
    /// </summary>
    /// <param name="grants">In order of client.</param>
    /// <param name="xM">NaN for a client that was absent.</param>
    /// <returns>The bytes computed locally.</returns>
    public long DoWork(int slot, Grant[] grants, double[] xM)
    {
        var totalBytes = Vector<double>.Zero;
        var waitingBytes = Queues.WaitingBytes;
        var nextGrant = 0;
        for (var at = 0; at < xM.Length; at += Lanes.Width)
        {
            var residual = new Vector<double>(ResidualBytes, at);
            var done = LocalComputing.DoneBytes(residual, new Vector<double>(LocalBytes, at), new Vector<double>(xM, at));
            if (IsInVector(grants, nextGrant, at))
            {
                (done, nextGrant) = ApplyGrants(done, at, grants, nextGrant);
            }

            RaisePrices(at, done);
            var left = residual - done;
            left.CopyTo(ResidualBytes, at);
            totalBytes += done;

            // A client finishes a task when its work falls to that of the tasks waiting behind it.
            var waiting = waitingBytes.Length > 0 ? new Vector<double>(waitingBytes, at) : Vector<double>.Zero;
            var areFinishing = Vector.LessThanOrEqual(left, waiting) & Vector.GreaterThan(done, Vector<double>.Zero);
            if (areFinishing != Vector<long>.Zero)
            {
                CompleteTasks(areFinishing, at, slot);
            }
        }

        return (long)Vector.Sum(totalBytes) - grants.Sum(grant => grant.Bytes);
    }

    /// <summary>
    /// Lists the work that <see cref="DoWork"/> is about to do, in order of client: a client's grant, and then its local
    /// computing as a grant of <see cref="Grant.Local"/>.
    /// </summary>
    public Grant[] ListWork(Grant[] grants, double[] xM)
    {
        var work = new List<Grant>();
        var nextGrant = 0;
        for (var index = 0; index < _count; index++)
        {
            var client = _firstClient + index;
            var localBytes = LocalComputing.DoneBytes(ResidualBytes[index], LocalBytes[index], xM[index]);
            var freeShare = 1.0;
            if (nextGrant < grants.Length && grants[nextGrant].Client == client)
            {
                var grant = grants[nextGrant];
                nextGrant++;
                work.Add(grant);
                localBytes = LocalComputing.DoneWithGrantBytes(ResidualBytes[index], LocalBytes[index], grant) - grant.Bytes;
                freeShare = 1 - grant.Share;
            }

            if (localBytes > 0)
            {
                work.Add(new Grant(client, Grant.Local, Math.Min(freeShare, localBytes / LocalBytes[index]), (long)localBytes));
            }
        }

        return [.. work];
    }

    /// <summary>The block's part of the result. A client that never had work counts only toward the fingerprint.</summary>
    public BlockTotals Totals()
    {
        var taskBytes = 0L;
        var finishedClients = 0;
        var fingerprint = 0UL;
        var tally = Queues.Tally.Copy();
        for (var index = 0; index < _count; index++)
        {
            var askedBytes = _busyPeriodBytes[index] + (_earlierBytes.Length > 0 ? _earlierBytes[index] : 0);
            var undoneBytes = ResidualBytes[index] + (_droppedBytes.Length > 0 ? _droppedBytes[index] : 0);
            if (askedBytes > 0)
            {
                taskBytes += (long)askedBytes;
                finishedClients += undoneBytes == 0 ? 1 : 0;
                tally.AddClient(doneShare: 1 - (undoneBytes / askedBytes));
                tally.Open += Queues.CountOf(index);
            }

            var clientHash = SeededRandom.Mix((ulong)(_firstClient + index));
            fingerprint += SeededRandom.Mix(clientHash + (ulong)ResidualBytes[index]);
        }

        return new BlockTotals(taskBytes, finishedClients, (long)fingerprint, tally);
    }

    /// <summary>The arrays for a checkpoint, not copied, in their stored order. Rates that never changed are left out.</summary>
    public double[][] Save() =>
        [_busyPeriodBytes, ResidualBytes, _prices, _localRatesChanged ? LocalBytes : [], _earlierBytes, _droppedBytes];

    /// <summary>Takes what <see cref="Save"/> gave. A stored checkpoint may lack the last two arrays.</summary>
    public void Restore(double[][] saved)
    {
        Lanes.Fill(_busyPeriodBytes, saved[0], _count);
        Lanes.Fill(ResidualBytes, saved[1], _count);
        Lanes.Fill(_prices, saved[2], _count);
        MaxResidualBytes = _busyPeriodBytes.Max();

        _localRatesChanged = saved[3].Length > 0;
        if (_localRatesChanged)
        {
            Lanes.Fill(LocalBytes, saved[3], _count);
        }

        if (saved is [_, _, _, _, var earlierBytes, var droppedBytes])
        {
            _earlierBytes = [.. earlierBytes];
            _droppedBytes = [.. droppedBytes];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInVector(Grant[] grants, int nextGrant, int at) =>
        nextGrant < grants.Length && grants[nextGrant].Client - _firstClient < at + Lanes.Width;

    /// <summary>Replaces the work done in the lanes whose clients have a grant, and moves past those grants.</summary>
    private (Vector<double> Done, int NextGrant) ApplyGrants(Vector<double> done, int at, Grant[] grants, int nextGrant)
    {
        for (; IsInVector(grants, nextGrant, at); nextGrant++)
        {
            var index = grants[nextGrant].Client - _firstClient;
            var doneBytes = LocalComputing.DoneWithGrantBytes(ResidualBytes[index], LocalBytes[index], grants[nextGrant]);
            done = done.WithElement(index - at, doneBytes);
        }

        return (done, nextGrant);
    }

    // The paper's update is α ← α(1 + s) + s/(d − 1), for a share s of the task done. With work in bytes, d is e.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaisePrices(int at, Vector<double> doneBytes)
    {
        var prices = new Vector<double>(_prices, at);
        var doneShares = doneBytes / Vector.MaxNative(new Vector<double>(_busyPeriodBytes, at), Vector<double>.One);
        prices += doneShares * (prices + new Vector<double>(1 / (Math.E - 1)));
        Vector.MinNative(prices, Vector<double>.One).CopyTo(_prices, at);
    }

    private void CompleteTasks(Vector<long> areFinishing, int at, int slot)
    {
        for (var lane = 0; lane < Lanes.Width; lane++)
        {
            if (areFinishing[lane] != 0)
            {
                Queues.CompleteFinished(at + lane, slot);
            }
        }
    }
}
