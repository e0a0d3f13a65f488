using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;

namespace Fleet.Formats.Results;

/// <summary>A flight from the ground to the ground: its totals, and those of its four phases.</summary>
/// <param name="MaxHeightM">The greatest height above the ground beneath the UAV.</param>
internal sealed record WholeFlightEntry(
    double DurationS, double DistanceM, double EnergyJ, double MaxHeightM,
    FlightTotals TakeOff, FlightTotals Work, FlightTotals Return, FlightTotals Landing)
{
    /// <summary>The height above the ground that most countries allow a small UAV without a permit.</summary>
    public const double UsualCeilingM = 120;

    // An excess of less than this would be printed as none.
    private const double NegligibleM = 0.05;

    // A flight of this length or more is also given in minutes.
    private const double LongFlightS = 120;

    /// <summary>The autopilot whose model flew the export for these figures. Absent if they are the plan's own.</summary>
    public string? Autopilot { get; init; }

    private string Extent => Autopilot is null ? "from take-off to landing" : $"from arming to landing on {Autopilot}";

    private string HighestPlace { get; init; } = "";

    public static WholeFlightEntry Of(Sortie sortie, FlightModel model)
    {
        var flight = WholeFlight.Of(sortie, model.Terrain);
        return new WholeFlightEntry(
            flight.DurationS, flight.DistanceM, flight.EnergyJ, flight.MaxHeightM,
            flight.TakeOff, flight.Work, flight.Return, flight.Landing)
        {
            HighestPlace = $"({flight.HighestPlace.XM:0}, {flight.HighestPlace.YM:0}) m",
        };
    }

    /// <summary>Gives a time in seconds, and a long one in minutes too.</summary>
    public static string DescribeDuration(double durationS) =>
        durationS >= LongFlightS ? $"{durationS:N1} s ({durationS / 60:N1} min)" : $"{durationS:N1} s";

    /// <summary>The lines that lead a summary.</summary>
    public List<Fact> ToFacts(BatteryEntry? battery) =>
    [
        new("Whole flight", $"{EnergyJ / Energy.JPerWh:N2} Wh in {DescribeDuration(DurationS)}, {Extent}"),
        new("  take-off", Describe(TakeOff)),
        new("  work", Describe(Work)),
        new("  way back", Return.DurationS > 0 ? Describe(Return) : "part of the work, which ends above the take-off place"),
        new("  landing", Describe(Landing)),
        .. battery?.ToFacts() ?? [],
        new("Height", $"up to {MaxHeightM:#,0.#} m above the ground"),
    ];

    /// <summary>What an operator must be told before the flight, or null if there is nothing.</summary>
    public string[]? ToWarnings(BatteryEntry? battery)
    {
        var warnings = new List<string>();
        if (battery?.ToWarning() is { } batteryWarning)
        {
            warnings.Add(batteryWarning);
        }

        if (MaxHeightM > UsualCeilingM + NegligibleM)
        {
            warnings.Add(
                $"the flight is {MaxHeightM:#,0.#} m above the ground at {HighestPlace}. "
                + $"Most countries allow {UsualCeilingM} m without a permit.");
        }

        return warnings.Count > 0 ? [.. warnings] : null;
    }

    private static string Describe(FlightTotals phase)
    {
        var distance = phase.DistanceM > 0 ? $", over {phase.DistanceM:N0} m" : "";
        return $"{phase.EnergyJ / Energy.JPerWh:N2} Wh in {phase.DurationS:N1} s{distance}";
    }
}
