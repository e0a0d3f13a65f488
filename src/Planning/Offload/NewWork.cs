namespace Fleet.Planning.Offload;

/// <summary>A new task for a client, given by number.</summary>
/// <param name="LocalBytesPerS">The client's own computing rate from now on, or null to keep it.</param>
/// <param name="DeadlineS">Counted from the start of the slot that the task arrives in. Null for no deadline.</param>
/// <param name="Priority">Null for <see cref="DefaultPriority"/>.</param>
[GenerateSerializer, Immutable, Alias("new-work")]
internal readonly record struct NewWork(
    [property: Id(0)] int Client,
    [property: Id(1)] long Bytes,
    [property: Id(2)] double? LocalBytesPerS = null,
    [property: Id(3)] double? DeadlineS = null,
    [property: Id(4)] double? Priority = null)
{
    public const double MinPriority = 0.01;
    public const double MaxPriority = 100;
    public const double DefaultPriority = 1;

    /// <summary>The due slot of a task without a deadline.</summary>
    public const int NeverDue = int.MaxValue;

    // Keeps a deadline of a whole number of slots from coming out one slot short.
    private const double RoundingSlots = 1e-9;

    /// <summary>The first slot that would end too late, or <see cref="NeverDue"/>.</summary>
    public int DueSlot(int arrivalSlot, double slotS)
    {
        if (DeadlineS is not { } deadlineS)
        {
            return NeverDue;
        }

        var wholeSlots = Math.Floor((deadlineS / slotS) + RoundingSlots);
        return (int)Math.Min(NeverDue, arrivalSlot + wholeSlots);
    }
}

/// <summary>
/// <see cref="NewWork"/> as a live client reports it, by id. It is a type of its own for the reason that
/// <see cref="NamedMove"/> is.
/// </summary>
[GenerateSerializer, Immutable, Alias("work-request")]
internal readonly record struct NamedWork(
    [property: Id(0)] string ClientId,
    [property: Id(1)] long Bytes,
    [property: Id(2)] double? LocalBytesPerS,
    [property: Id(3)] double? DeadlineS = null,
    [property: Id(4)] double? Priority = null)
{
    /// <summary>The same task, once the client's number is known.</summary>
    public NewWork Numbered(int client) => new(client, Bytes, LocalBytesPerS, DeadlineS, Priority);
}
