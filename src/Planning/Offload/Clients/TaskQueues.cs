namespace Fleet.Planning.Offload.Clients;

/// <summary>All that a block's queues must remember between two slots.</summary>
/// <param name="Tasks">Six numbers a task, in order of client and then of service.</param>
[GenerateSerializer, Immutable, Alias("task-queues")]
internal sealed record TaskQueuesState([property: Id(0)] double[] Tasks, [property: Id(1)] TaskTally Tally);

/// <summary>
/// Which tasks make up each client's residual work. A client works on them by priority, then deadline, then arrival.
/// One whose only task came with the mission has no queue, so a million such clients cost nothing here.
/// </summary>
internal sealed class TaskQueues(OffloadMission mission, double[] residualBytes)
{
    /// <summary>A further task joins its neighbour in the queue, and shares its priority, deadline and latency.</summary>
    public const int MostTasks = 64;

    public const int Never = int.MaxValue;

    // How long a client's own processor can be counted on, if more work may come, and if it may only drive away.
    private const double UntilMoreWorkS = 10, UntilLeavingS = 60;

    // A trace's length is news from the future.
    private readonly int _endSlot = mission.Clients.FollowsTrace ? Never : mission.Slots;
    private readonly int _staySlots =
        (int)Math.Ceiling(
            (mission.Clients.FollowsTrace && !mission.HasArrivals ? UntilLeavingS : UntilMoreWorkS) / mission.SlotS);
    private readonly PriorityQueue<int, int> _deadlines = new();
    private List<Queued>?[] _queues = [];

    /// <summary>The bytes that wait behind each client's first task. Empty while no client has a queue.</summary>
    public double[] BehindBytes { get; private set; } = [];

    public double TopPriority { get; private set; } = 1;

    public TaskTally Tally { get; private set; } = new();

    public bool Has(int index) => _queues.Length > 0 && _queues[index] is not null;

    /// <summary>Starts the clock on the task that a client came with.</summary>
    public void Open(int index, int slot)
    {
        if (residualBytes[index] > 0 && !Has(index))
        {
            QueueOf(index).Add(new Queued(residualBytes[index], slot, Never, 1, 1));
        }
    }

    public void Add(int index, int slot, NewWork work)
    {
        Open(index, mission.Clients.FollowsTrace ? slot : 0);
        var queue = Measured(index);
        var task = new Queued(work.Bytes, slot, work.DueSlot(slot, mission.SlotS), work.Priority ?? 1, 1);
        var at = 1 + queue.FindLastIndex(
            other => (-other.Priority, other.DueSlot).CompareTo((-task.Priority, task.DueSlot)) <= 0);
        if (queue.Count < MostTasks)
        {
            queue.Insert(at, task);
            Watch(index, task);
        }
        else
        {
            at = Math.Max(at - 1, 0);
            queue[at] = queue[at] with { Bytes = queue[at].Bytes + task.Bytes, Count = queue[at].Count + 1 };
        }

        residualBytes[index] += work.Bytes;
        BehindBytes[index] = residualBytes[index] - queue[0].Bytes;
    }

    /// <summary>Counts the tasks that a client has finished, now that its residual work has fallen.</summary>
    public void Finish(int index, int slot)
    {
        if (!Has(index))
        {
            Tally.Complete(slot, 1);
            return;
        }

        var queue = QueueOf(index);
        while (queue.Count > 0 && residualBytes[index] <= BehindBytes[index])
        {
            Tally.Complete(slot - queue[0].ArrivedSlot, queue[0].Count);
            queue.RemoveAt(0);
            BehindBytes[index] -= queue.Count > 0 ? queue[0].Bytes : 0;
        }
    }

    /// <summary>Drops what is left of the tasks that were due by the start of a slot.</summary>
    /// <param name="dropped">Takes a client, and the bytes that it loses.</param>
    public void Expire(int slot, Action<int, double> dropped)
    {
        while (_deadlines.TryPeek(out var index, out var dueSlot) && dueSlot <= slot)
        {
            _deadlines.Dequeue();
            var queue = Measured(index);
            for (int at; (at = queue.FindIndex(task => task.DueSlot <= slot)) >= 0; queue.RemoveAt(at))
            {
                residualBytes[index] -= queue[at].Bytes;
                Tally.Expired += queue[at].Count;
                dropped(index, queue[at].Bytes);
            }

            BehindBytes[index] = residualBytes[index] - (queue.Count > 0 ? queue[0].Bytes : 0);
        }
    }

    /// <summary>How far a client's own processor falls short, and the first task that would suffer for it.</summary>
    public (double Bytes, double Priority, int DueSlot) Shortfall(int index, int slot, double localBytes)
    {
        if (!Has(index))
        {
            return (residualBytes[index] - (localBytes * (mission.Slots - slot)), 1, Never);
        }

        var (worst, aheadBytes) = ((Bytes: 0.0, Priority: 1.0, DueSlot: Never), 0.0);
        var queue = Measured(index);
        for (var at = 0; at < queue.Count; at++)
        {
            var task = queue[at];
            var slots = Math.Min(_endSlot - slot, task.DueSlot == Never ? _staySlots : task.DueSlot - slot);
            var shortBytes = (aheadBytes += task.Bytes) - (localBytes * slots);
            worst = at == 0 || (worst.Bytes <= 0 && shortBytes > 0)
                ? (shortBytes, task.Priority, task.DueSlot)
                : worst with { Bytes = Math.Max(worst.Bytes, shortBytes) };
        }

        return worst;
    }

    /// <summary>How many unfinished tasks a client has.</summary>
    public long CountOf(int index) => Has(index) ? QueueOf(index).Sum(task => task.Count) : residualBytes[index] > 0 ? 1 : 0;

    public TaskQueuesState Save()
    {
        List<double> tasks = [];
        for (var index = 0; index < _queues.Length; index++)
        {
            foreach (var task in Has(index) ? Measured(index) : [])
            {
                tasks.AddRange(index, task.Bytes, task.ArrivedSlot, task.DueSlot, task.Priority, task.Count);
            }
        }

        return new TaskQueuesState([.. tasks], new TaskTally().Add(Tally));
    }

    public void Restore(TaskQueuesState saved)
    {
        Tally = new TaskTally().Add(saved.Tally);
        foreach (var numbers in saved.Tasks.Chunk(6))
        {
            var (index, task) =
                ((int)numbers[0], new Queued(numbers[1], (int)numbers[2], (int)numbers[3], numbers[4], (long)numbers[5]));
            var queue = QueueOf(index);
            queue.Add(task);
            BehindBytes[index] = residualBytes[index] - queue[0].Bytes;
            Watch(index, task);
        }
    }

    private void Watch(int index, Queued task)
    {
        TopPriority = Math.Max(TopPriority, task.Priority);
        if (task.DueSlot != Never)
        {
            _deadlines.Enqueue(index, task.DueSlot);
        }
    }

    private List<Queued> QueueOf(int index)
    {
        if (_queues.Length == 0)
        {
            (_queues, BehindBytes) = (new List<Queued>?[mission.Clients.Count], Lanes.For(mission.Clients.Count));
        }

        return _queues[index] ??= [];
    }

    // Work only lowers the client's total, so the first task's size is brought up to date when it is wanted.
    private List<Queued> Measured(int index)
    {
        var queue = QueueOf(index);
        if (queue.Count > 0)
        {
            queue[0] = queue[0] with { Bytes = residualBytes[index] - BehindBytes[index] };
        }

        return queue;
    }

    private readonly record struct Queued(double Bytes, int ArrivedSlot, int DueSlot, double Priority, long Count);
}
