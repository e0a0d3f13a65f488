using System.Numerics;

namespace Fleet.Planning.Offload.Clients;

/// <summary>What became of some clients' tasks. All sums are whole, so they add up alike however clients are grouped.</summary>
[GenerateSerializer, Alias("task-tally")]
internal sealed class TaskTally
{
    // A latency keeps this many significant bits.
    private const int LatencyBits = 10;

    // Shares are summed in fixed point, and this is a share of 1.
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

    /// <summary>Tasks that were dropped at their deadline.</summary>
    [Id(4)]
    public long Expired { get; set; }

    /// <summary>Tasks that were neither finished nor due when the mission ended.</summary>
    [Id(5)]
    public long Open { get; set; }

    public long Completed => _latencies.Values.Sum();

    public long Count => Completed + Expired + Open;

    /// <summary>Jain's index of the share of its work that each client got done. Null if no work was done.</summary>
    public double? Fairness => _shareSum == 0 ? null : (double)_shareSum * _shareSum / _clients / (double)_squaredShareSum;

    /// <summary>Counts tasks that were completed with the same latency.</summary>
    public void Complete(int latencySlots, long count)
    {
        var bits = BitOperations.Log2((uint)latencySlots) + 1;
        var bucketSlots = 1 << Math.Max(0, bits - LatencyBits);
        var roundedSlots = (latencySlots + bucketSlots - 1) / bucketSlots * bucketSlots;
        _latencies[roundedSlots] = _latencies.GetValueOrDefault(roundedSlots) + count;
    }

    /// <summary>Counts a client toward <see cref="Fairness"/>.</summary>
    /// <param name="doneShare">The share of its work that it got done, from 0 to 1.</param>
    public void AddClient(double doneShare)
    {
        var share = (long)(doneShare * WholeShare);
        _clients++;
        _shareSum += share;
        _squaredShareSum += (Int128)share * share;
    }

    /// <summary>The least latency that so many percent of the completed tasks kept within. There must be some.</summary>
    public int LatencySlots(int percent)
    {
        var tasksWanted = ((Completed * percent) + 99) / 100;
        var tasksSeen = 0L;
        foreach (var (slots, count) in _latencies.OrderBy(entry => entry.Key))
        {
            tasksSeen += count;
            if (tasksSeen >= tasksWanted)
            {
                return slots;
            }
        }

        throw new InvalidOperationException("Too few tasks were completed to have this latency.");
    }

    /// <summary>Adds another tally's tasks and clients to this one.</summary>
    public void Add(TaskTally other)
    {
        foreach (var (slots, count) in other._latencies)
        {
            Complete(slots, count);
        }

        _clients += other._clients;
        _shareSum += other._shareSum;
        _squaredShareSum += other._squaredShareSum;
        Expired += other.Expired;
        Open += other.Open;
    }

    public TaskTally Copy()
    {
        var copy = new TaskTally();
        copy.Add(this);
        return copy;
    }
}
