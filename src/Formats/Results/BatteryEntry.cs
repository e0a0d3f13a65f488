namespace Fleet.Formats.Results;

/// <summary>What is left of a battery at the end of a planned flight, or how far along the flight it runs out.</summary>
/// <param name="MarginWh">The charge at the end. It is negative if the battery is too small.</param>
/// <param name="EmptyAtM">The distance flown when the battery runs out, or null if it lasts.</param>
/// <param name="EmptyAtS">The time from the start when the battery runs out, or null if it lasts.</param>
internal sealed record BatteryEntry(double CapacityWh, double MarginWh, double? EmptyAtM, double? EmptyAtS)
{
    /// <summary>The line for a summary.</summary>
    public Fact ToFact() => new("Battery", Describe());

    private string Describe() => EmptyAtM is null
        ? $"{MarginWh:N2} of {CapacityWh:#,0.##} Wh left ({100 * MarginWh / CapacityWh:0}%)"
        : $"runs out at {EmptyAtM:N0} m, after {EmptyAtS:N0} s: {CapacityWh:#,0.##} Wh is {-MarginWh:N2} Wh too little";
}
