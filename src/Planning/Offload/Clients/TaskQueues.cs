using System.Runtime.InteropServices;

namespace Fleet.Planning.Offload.Clients;

/// <summary>All that a block's queues must remember between two slots.</summary>
/// <param name="Tasks">
/// Six numbers a task: the client's index, and the members of <see cref="QueuedTask"/>. Tasks are in order of client, and then
/// of service.
/// </param>
[GenerateSerializer, Immutable, Alias("task-queues")]
internal sealed record TaskQueuesState([property: Id(0)] double[] Tasks, [property: Id(1)] TaskTally Tally);

/// <summary>
/// Which tasks make up each client's residual work. A client works on them by priority, then deadline, then arrival.
/// One whose only task came with the mission has no queue, so a million such clients cost nothing here.
/// </summary>
/// <param name="residualBytes">Each client's total. The queues add and drop tasks there, and the caller takes off work.</param>
internal sealed class TaskQueues(OffloadMission mission, double[] residualBytes)
{
    /// <summary>A further task joins its neighbour in the queue, and shares its priority, deadline and latency.</summary>
    public const int MaxTasksPerClient = 64;

    private const int NumbersPerSavedTask = 6;

    // Client indices by due slot. An entry stays after its task is completed, and then finds nothing to drop.
    private readonly PriorityQueue<int, int> _deadlines = new();
    private List<QueuedTask>?[] _queues = [];

    /// <summary>The bytes that wait behind each client's first task. Empty while no client has a queue.</summary>
    public double[] WaitingBytes { get; private set; } = [];

    /// <summary>An upper bound on the priority of every unfinished task.</summary>
    public double MaxPriority { get; private set; } = NewWork.DefaultPriority;

    /// <summary>The tasks completed and expired so far.</summary>
    public TaskTally Tally { get; private set; } = new();

    public bool AnyClientHasQueue => _queues.Length > 0;

    /// <summary>Whether a client has a queue. Once it has one it keeps it, even if that is empty.</summary>
    public bool Has(int index) => AnyClientHasQueue && _queues[index] is not null;

    /// <summary>The tasks of a client that has a queue, in order of service. The span holds until the queue changes.</summary>
    public ReadOnlySpan<QueuedTask> TasksOf(int index) => CollectionsMarshal.AsSpan(UpdatedQueueOf(index));

    /// <summary>How many unfinished tasks a client has.</summary>
    public long CountOf(int index)
    {
        if (Has(index))
        {
            return QueueOf(index).Sum(task => task.Count);
        }

        return residualBytes[index] > 0 ? 1 : 0;
    }

    /// <summary>Queues the task that a client came with, unless that is finished or the client has a queue already.</summary>
    /// <param name="arrivalSlot">The slot from which its latency counts.</param>
    public void QueueInitialTask(int index, int arrivalSlot)
    {
        if (residualBytes[index] > 0 && !Has(index))
        {
            var task = new QueuedTask(residualBytes[index], arrivalSlot, NewWork.NeverDue, NewWork.DefaultPriority, Count: 1);
            QueueOf(index).Add(task);
        }
    }

    /// <summary>Queues a task that arrives in a slot, and adds it to the client's residual work.</summary>
    public void Add(int index, int slot, NewWork work)
    {
        QueueInitialTask(index, arrivalSlot: mission.Clients.FollowsTrace ? slot : 0);
        var queue = UpdatedQueueOf(index);
        var priority = work.Priority ?? NewWork.DefaultPriority;
        var task = new QueuedTask(work.Bytes, slot, work.DueSlot(slot, mission.SlotS), priority, Count: 1);
        var position = 1 + queue.FindLastIndex(queued => queued.StaysAheadOf(task));
        if (queue.Count < MaxTasksPerClient)
        {
            queue.Insert(position, task);
            Track(index, task);
        }
        else
        {
            var neighbourPosition = Math.Max(position - 1, 0);
            var neighbour = queue[neighbourPosition];
            queue[neighbourPosition] = neighbour with { Bytes = neighbour.Bytes + task.Bytes, Count = neighbour.Count + 1 };
        }

        residualBytes[index] += work.Bytes;
        WaitingBytes[index] = residualBytes[index] - FirstTaskBytes(queue);
    }

    /// <summary>Counts and removes the tasks that a client had finished by the start of a slot. It must have some.</summary>
    public void CompleteFinished(int index, int slot)
    {
        if (!Has(index))
        {
            Tally.Complete(latencySlots: slot, count: 1);
            return;
        }

        var queue = QueueOf(index);
        while (queue.Count > 0 && residualBytes[index] <= WaitingBytes[index])
        {
            Tally.Complete(slot - queue[0].ArrivalSlot, queue[0].Count);
            queue.RemoveAt(0);
            WaitingBytes[index] -= FirstTaskBytes(queue);
        }
    }

    /// <summary>Drops what is left of the tasks that were due by the start of a slot.</summary>
    /// <param name="droppedBytes">Each client's lost work so far, to which this adds.</param>
    /// <returns>The bytes dropped by this call.</returns>
    public long DropOverdue(int slot, double[] droppedBytes)
    {
        var totalBytes = 0L;
        while (_deadlines.TryPeek(out var index, out var dueSlot) && dueSlot <= slot)
        {
            _deadlines.Dequeue();
            var queue = UpdatedQueueOf(index);
            var position = 0;
            while (position < queue.Count)
            {
                var task = queue[position];
                if (task.DueSlot > slot)
                {
                    position++;
                    continue;
                }

                queue.RemoveAt(position);
                residualBytes[index] -= task.Bytes;
                droppedBytes[index] += task.Bytes;
                totalBytes += (long)task.Bytes;
                Tally.Expired += task.Count;
            }

            WaitingBytes[index] = residualBytes[index] - FirstTaskBytes(queue);
        }

        return totalBytes;
    }

    public TaskQueuesState Save()
    {
        List<double> numbers = [];
        for (var index = 0; index < _queues.Length; index++)
        {
            if (!Has(index))
            {
                continue;
            }

            foreach (var task in TasksOf(index))
            {
                numbers.AddRange(index, task.Bytes, task.ArrivalSlot, task.DueSlot, task.Priority, task.Count);
            }
        }

        return new TaskQueuesState([.. numbers], Tally.Copy());
    }

    /// <summary>Takes what <see cref="Save"/> gave. The clients' residual work must have been restored first.</summary>
    public void Restore(TaskQueuesState saved)
    {
        Tally = saved.Tally.Copy();
        foreach (var numbers in saved.Tasks.Chunk(NumbersPerSavedTask))
        {
            var index = (int)numbers[0];
            var task = new QueuedTask(
                Bytes: numbers[1],
                ArrivalSlot: (int)numbers[2],
                DueSlot: (int)numbers[3],
                Priority: numbers[4],
                Count: (long)numbers[5]);
            var queue = QueueOf(index);
            queue.Add(task);
            WaitingBytes[index] = residualBytes[index] - FirstTaskBytes(queue);
            Track(index, task);
        }
    }

    private static double FirstTaskBytes(List<QueuedTask> queue) => queue.Count > 0 ? queue[0].Bytes : 0;

    /// <summary>Takes note of a newly queued task's priority and deadline.</summary>
    private void Track(int index, QueuedTask task)
    {
        MaxPriority = Math.Max(MaxPriority, task.Priority);
        if (task.DueSlot != NewWork.NeverDue)
        {
            _deadlines.Enqueue(index, task.DueSlot);
        }
    }

    /// <summary>A client's queue, which is created if it has none.</summary>
    private List<QueuedTask> QueueOf(int index)
    {
        if (!AnyClientHasQueue)
        {
            _queues = new List<QueuedTask>?[mission.Clients.Count];
            WaitingBytes = Lanes.Allocate(mission.Clients.Count);
        }

        return _queues[index] ??= [];
    }

    /// <summary>The queue with its first task's bytes brought up to date, since work only lowers the client's total.</summary>
    private List<QueuedTask> UpdatedQueueOf(int index)
    {
        var queue = QueueOf(index);
        if (queue.Count > 0)
        {
            queue[0] = queue[0] with { Bytes = residualBytes[index] - WaitingBytes[index] };
        }

        return queue;
    }
}
