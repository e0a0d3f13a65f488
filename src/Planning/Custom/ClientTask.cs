namespace Fleet.Planning;

/// <summary>What a client has left to do at the start of a slot, as a policy may weigh it.</summary>
public readonly struct ClientTask
{
    /// <summary>All its unfinished work. Above 0.</summary>
    public double ResidualBytes { get; internal init; }

    /// <summary>The part of that work which its own processor cannot finish in time. It may be 0.</summary>
    public double NeedBytes { get; internal init; }

    /// <summary>What its own processor does in a whole slot.</summary>
    public double LocalBytes { get; internal init; }

    /// <summary>The dual variable α of Ye et al., "MUTAA": 0 at the start, rising to 1 as the work gets done.</summary>
    public double Price { get; internal init; }

    /// <summary>
    /// The priority of its first task that needs help, or else of its first task. From 0.01 to 100, and 1 by default.
    /// </summary>
    public double Priority { get; internal init; }

    /// <summary>The seconds until that task's deadline, or infinity if it has none.</summary>
    public double DueInS { get; internal init; }
}
