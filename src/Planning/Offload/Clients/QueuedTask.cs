namespace Fleet.Planning.Offload.Clients;

/// <summary>An unfinished task in a client's queue.</summary>
/// <param name="DueSlot">The first slot that would end too late, or <see cref="NewWork.NeverDue"/>.</param>
/// <param name="Count">How many tasks it stands for. That is 1, unless others joined it because the queue was full.</param>
internal readonly record struct QueuedTask(double Bytes, int ArrivalSlot, int DueSlot, double Priority, long Count)
{
    /// <summary>Whether it stays ahead of a task that arrives after it: by higher priority, then by no later deadline.</summary>
    public bool StaysAheadOf(QueuedTask later) =>
        Priority > later.Priority || (Priority == later.Priority && DueSlot <= later.DueSlot);
}
