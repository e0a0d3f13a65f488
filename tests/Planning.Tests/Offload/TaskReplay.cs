using Fleet.Formats.Scenarios;
using Fleet.Planning.Offload;

namespace Fleet.Planning.Tests.Offload;

/// <summary>Spends each client's recorded work on its tasks, with none of the product's bookkeeping.</summary>
internal sealed class TaskReplay
{
    // The scenarios that are replayed have the default slot length.
    private const int SlotsPerS = 10;

    private readonly List<OpenTask> _open = [];
    private readonly double[] _doneBytes;

    public TaskReplay(Scenario scenario, List<OffloadFrame> frames)
    {
        var mission = (OffloadMission)scenario.Mission;
        AskedBytes = new double[mission.Clients.Count];
        _doneBytes = new double[mission.Clients.Count];
        var tasksBySlot = TasksBySlot(scenario, mission);
        foreach (var frame in frames)
        {
            foreach (var work in tasksBySlot[frame.Slot])
            {
                _open.Add(new OpenTask(work, frame.Slot) { LeftBytes = work.Bytes });
                AskedBytes[work.Client] += work.Bytes;
                Count++;
            }

            Expired += _open.RemoveAll(task => task.LastSlot < frame.Slot);
            foreach (var grant in frame.Grants)
            {
                Spend(grant, frame.Slot);
            }
        }

        Expired += _open.Count(task => task.LastSlot < mission.Slots);
    }

    /// <summary>All the work that each client was given.</summary>
    public double[] AskedBytes { get; }

    /// <summary>The latency in slots of each completed task.</summary>
    public List<int> Latencies { get; } = [];

    public long Count { get; }

    public long Expired { get; }

    /// <summary>Jain's index of the share of its work that each client got done.</summary>
    public double Fairness
    {
        get
        {
            var shares = _doneBytes.Zip(AskedBytes, (done, asked) => done / asked).ToArray();
            return Math.Pow(shares.Sum(), 2) / shares.Length / shares.Sum(share => share * share);
        }
    }

    private static ILookup<int, NewWork> TasksBySlot(Scenario scenario, OffloadMission mission)
    {
        var initial = Enumerable.Range(0, mission.Clients.Count)
            .Select(client => (Slot: 0, Work: new NewWork(client, mission.Clients[client].TaskBytes)));
        var arriving = scenario.ScheduledInputs
            .SelectMany(entry => ((OffloadInput)entry.Input).Work, (entry, work) => (entry.Slot, Work: work));
        return initial.Concat(arriving).ToLookup(task => task.Slot, task => task.Work);
    }

    private void Spend(Grant grant, int slot)
    {
        _doneBytes[grant.Client] += grant.Bytes;
        var tasksInOrder = _open.Where(task => task.Work.Client == grant.Client)
            .OrderByDescending(task => task.Work.Priority ?? 1)
            .ThenBy(task => task.LastSlot)
            .ToArray();
        var unspentBytes = grant.Bytes;
        foreach (var task in tasksInOrder)
        {
            var spentBytes = Math.Min(unspentBytes, task.LeftBytes);
            unspentBytes -= spentBytes;
            task.LeftBytes -= spentBytes;
            if (task.LeftBytes == 0)
            {
                _open.Remove(task);
                Latencies.Add(slot + 1 - task.ArrivalSlot);
            }
        }

        Assert.True(unspentBytes == 0, $"C7: {grant} in slot {slot} is for work that is not there");
    }

    private sealed record OpenTask(NewWork Work, int ArrivalSlot)
    {
        public long LeftBytes { get; set; }

        /// <summary>The last slot that ends by the deadline.</summary>
        public double LastSlot =>
            Work.DeadlineS is { } deadlineS ? ArrivalSlot + Math.Floor(deadlineS * SlotsPerS) - 1 : double.PositiveInfinity;
    }
}
