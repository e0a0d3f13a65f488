using System.Numerics;

namespace Fleet.Planning.Offload.Clients;

/// <summary>What became of some clients' tasks. All sums are whole, so they add up alike however clients are grouped.</summary>
[GenerateSerializer, Alias("task-tally")]
internal sealed class TaskTally
{
    private const int LatencyBits = 10;
    private const double WholeShare = 1L << 32;

    /// <summary>
    /// Completed tasks by their latency in slots: exact up to 1,024 slots, and rounded up by at most 0.2% beyond.
    /// </summary>
    [Id(0)]
    private readonly Dictionary<int, long> _latencies = [];

    [Id(1)]
    private long _clients;

    [Id(2)]
    private long _shareSum;

    [Id(3)]
    private Int128 _squaredShareSum;

    [Id(4)]
    public long Expired { get; set; }

    /// <summary>Tasks that were neither finished nor due when the mission ended.</summary>
    [Id(5)]
    public long Open { get; set; }

    public long Completed => _latencies.Values.Sum();

    public long Count => Completed + Expired + Open;

    /// <summary>Jain's index of the share of its work that each client got done. Null if no work was done.</summary>
    public double? Fairness => _shareSum == 0 ? null : (double)_shareSum * _shareSum / _clients / (double)_squaredShareSum;

    public void Complete(int latencySlots, long count)
    {
        var step = 1 << Math.Max(0, BitOperations.Log2((uint)latencySlots) + 1 - LatencyBits);
        var rounded = (latencySlots + step - 1) / step * step;
        _latencies[rounded] = _latencies.GetValueOrDefault(rounded) + count;
    }

    public void AddClient(double doneShare)
    {
        var share = (long)(doneShare * WholeShare);
        (_clients, _shareSum, _squaredShareSum) = (_clients + 1, _shareSum + share, _squaredShareSum + ((Int128)share * share));
    }

    /// <summary>The least latency that a share of the completed tasks kept within. There must be some.</summary>
    public int LatencySlots(int percent)
    {
        var left = ((Completed * percent) + 99) / 100;
        return _latencies.OrderBy(entry => entry.Key).First(entry => (left -= entry.Value) <= 0).Key;
    }

    /// <returns>This tally.</returns>
    public TaskTally Add(TaskTally other)
    {
        foreach (var (slots, count) in other._latencies)
        {
            Complete(slots, count);
        }

        (_clients, _shareSum) = (_clients + other._clients, _shareSum + other._shareSum);
        (_squaredShareSum, Expired, Open) =
            (_squaredShareSum + other._squaredShareSum, Expired + other.Expired, Open + other.Open);
        return this;
    }
}
