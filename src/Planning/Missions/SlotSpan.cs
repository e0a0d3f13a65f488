namespace Fleet.Planning.Missions;

/// <summary>The stretch of a plan's continuous time that one slot samples.</summary>
internal readonly record struct SlotSpan(double FromS, double ToS)
{
    public const int MaxSlots = 100_000_000;

    public static SlotSpan Of(Mission mission, int slot) => new(slot * mission.SlotS, (slot + 1) * mission.SlotS);

    /// <summary>The fewest slots that cover a flight, and at least one.</summary>
    /// <exception cref="InfeasibleException">That is more slots than a mission may have.</exception>
    public static int CountFor(Mission mission, double durationS)
    {
        // The quotient may round either way, so the slots' own ends decide.
        var count = Math.Max(1, Math.Floor(durationS / mission.SlotS));
        if (count * mission.SlotS < durationS)
        {
            count++;
        }

        if (count <= MaxSlots)
        {
            return (int)count;
        }

        throw new InfeasibleException(
            $"The flight takes {durationS:N0} s, "
            + $"which is more than the limit of {MaxSlots:N0} slots of {mission.SlotS} s. Raise slotS.");
    }

    /// <summary>How much of a span of time falls in this slot.</summary>
    public double OverlapS(double startS, double endS) => Math.Max(0, Math.Min(endS, ToS) - Math.Max(startS, FromS));
}
