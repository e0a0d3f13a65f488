namespace Fleet.Planning;

/// <summary>What a client has left to do at the start of a slot, as a policy may weigh it.</summary>
/// <remarks>Fleet makes these. In the <c>default</c> value, which stands for no client, every member is 0.</remarks>
public readonly struct ClientTask
{
    /// <summary>All its unfinished work, in bytes. It is a whole number, and at least 1.</summary>
    public double ResidualBytes { get; internal init; }

    /// <summary>
    /// The part of its unfinished work that its own processor cannot finish in time, in bytes. It is a whole number, from 0 to
    /// all of that work.
    /// </summary>
    public double NeedBytes { get; internal init; }

    /// <summary>
    /// The bytes that its own processor does in a whole slot. It is at least 0, and need not be whole. By default a scenario
    /// draws each client's rate from 0.05 to 0.1 MB a second.
    /// </summary>
    public double LocalBytes { get; internal init; }

    /// <summary>
    /// The dual variable α of Ye et al., "MUTAA", from 0 to 1. It starts at 0, rises as the work gets done, and falls when a
    /// new task arrives.
    /// </summary>
    public double Price { get; internal init; }

    /// <summary>
    /// The priority of its first task that needs help, or else of its first task. From 0.01 to 100, and 1 by default.
    /// </summary>
    public double Priority { get; internal init; }

    /// <summary>
    /// The seconds until that task's deadline, rounded down to whole slots. It is at least one slot, and
    /// <see cref="double.PositiveInfinity"/> for a task without a deadline, which is the default.
    /// </summary>
    public double DueInS { get; internal init; }
}
