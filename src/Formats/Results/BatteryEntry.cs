namespace Fleet.Formats.Results;

/// <summary>What is left of a battery at the end of a planned flight, or how far along the flight it runs out.</summary>
internal sealed record BatteryEntry(double CapacityWh, double MarginWh, double? EmptyAtM, double? EmptyAtS)
{
    public string Outlook() => EmptyAtM is null
        ? $"{MarginWh:N2} of {CapacityWh:#,0.##} Wh left ({100 * MarginWh / CapacityWh:0}%)"
        : $"runs out at {EmptyAtM:N0} m, after {EmptyAtS:N0} s: {CapacityWh:#,0.##} Wh is {-MarginWh:N2} Wh too little";
}
