using System.Numerics;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload.Clients;

/// <summary>A client's task, as a policy may weigh it.</summary>
/// <param name="Price">The dual variable α of the paper: 0 at the start, and near 1 when the task is nearly done.</param>
internal readonly record struct ClientTask(double ResidualBytes, double Price);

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

    public double[] ResidualBytes { get; } = Lanes.For(mission.Clients.Count);

    /// <summary>What each client can compute itself in a whole slot.</summary>
    public double[] LocalBytes { get; } = Lanes.For(mission.Clients.Count);

    public double LargestTaskBytes { get; private set; }

    public ClientTask TaskOf(int index) => new(ResidualBytes[index], _price[index]);

    public void Start(int index, Client client)
    {
        LocalBytes[index] = client.LocalBytesPerS * mission.SlotS;
        Add(new NewWork(_first + index, client.TaskBytes));
    }

    public void Add(NewWork work)
    {
        var index = work.Client - _first;
        var taskBytes = _taskBytes[index] + work.Bytes;

        // The price follows the share of the task that is done, and that share falls.
        _price[index] *= _taskBytes[index] / Math.Max(taskBytes, 1);
        _taskBytes[index] = taskBytes;
        ResidualBytes[index] += work.Bytes;
        LocalBytes[index] = work.LocalBytesPerS * mission.SlotS ?? LocalBytes[index];
        _ratesChanged |= work.LocalBytesPerS is not null;
        LargestTaskBytes = Math.Max(LargestTaskBytes, taskBytes);
    }

    /// <summary>Does one slot's work: the grants, and local computing by those present for the rest of the slot.</summary>
    /// <param name="xM">NaN for a client that was absent.</param>
    /// <param name="record">Takes every client's work in order, unless null.</param>
    /// <returns>The bytes computed locally.</returns>
    public long Do(Grant[] grants, double[] xM, List<Grant>? record)
    {
        if (record is not null)
        {
            Record(grants, xM, record);
        }

        var (total, next) = (Vector<double>.Zero, 0);
        for (var at = 0; at < xM.Length; at += Lanes.Width)
        {
            var residual = new Vector<double>(ResidualBytes, at);
            var whole = Vector.Floor(new Vector<double>(LocalBytes, at) + new Vector<double>(RoundingBytes));
            var done = Vector.AndNot(Vector.MinNative(whole, residual), Vector.IsNaN(new Vector<double>(xM, at)));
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
        }

        return (long)Vector.Sum(total) - grants.Sum(grant => grant.Bytes);
    }

    public BlockTotals Totals()
    {
        var (taskBytes, finished, fingerprint) = (0L, 0, 0UL);
        for (var index = 0; index < _count; index++)
        {
            taskBytes += (long)_taskBytes[index];
            finished += _taskBytes[index] > 0 && ResidualBytes[index] == 0 ? 1 : 0;
            fingerprint += SeededRandom.Mix(SeededRandom.Mix((ulong)(_first + index)) + (ulong)ResidualBytes[index]);
        }

        return new BlockTotals(taskBytes, finished, (long)fingerprint);
    }

    public double[][] Save() =>
        [_taskBytes[.._count], ResidualBytes[.._count], _price[.._count], _ratesChanged ? LocalBytes[.._count] : []];

    public void Restore(double[][] saved)
    {
        Lanes.Fill(_taskBytes, saved[0], _count);
        Lanes.Fill(ResidualBytes, saved[1], _count);
        Lanes.Fill(_price, saved[2], _count);
        Lanes.Fill(LocalBytes, saved[3], saved[3].Length);
        (LargestTaskBytes, _ratesChanged) = (_taskBytes.Max(), saved[3].Length > 0);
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
