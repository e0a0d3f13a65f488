using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;

namespace Fleet.Formats.Results;

/// <summary>What a flight leaves of a battery. The parameters count the work alone, and the rest the whole flight.</summary>
/// <param name="MarginWh">The capacity less the energy of the work. It may be negative.</param>
/// <param name="EmptyAtM">The distance at which the work alone empties the battery, or null if it does not.</param>
/// <param name="EmptyAtS">The time at which it does.</param>
internal sealed record BatteryEntry(double CapacityWh, double MarginWh, double? EmptyAtM, double? EmptyAtS)
{
    /// <summary>The charge after take-off, the work, the way back and landing. It is negative if that is too much.</summary>
    public double RoundTripMarginWh { get; private init; }

    /// <summary>The charge that should be left after landing. Absent without a <c>reserveShare</c>.</summary>
    public double? ReserveWh { get; private init; }

    /// <summary>Where the whole flight empties the battery. Absent if it lasts.</summary>
    public MomentEntry? RunsOut { get; private init; }

    /// <summary>The last place from which the UAV can fly home and land, if any. Absent if the battery lasts.</summary>
    public MomentEntry? PointOfNoReturn { get; private init; }

    /// <summary>The last place from which it can do so and keep its reserve, if any. Absent if the plan keeps it.</summary>
    public MomentEntry? TurnBackForReserve { get; private init; }

    private bool Lasts => RoundTripMarginWh >= 0;

    private bool KeepsReserve => RoundTripMarginWh >= (ReserveWh ?? 0);

    /// <summary>Adds the figures of the whole flight.</summary>
    /// <param name="workJ">The energy that <see cref="MarginWh"/> allows for.</param>
    public BatteryEntry Over(Sortie sortie, FlightModel model, double workJ)
    {
        // A real UAV's reports may have moved the margin, so the charge at take-off is taken from it.
        var chargeJ = (MarginWh * Energy.JPerWh) + workJ;
        var reserveWh = model.Conditions.ReserveShare * CapacityWh;
        var battery = WholeFlightBattery.Of(sortie, model, chargeJ, (reserveWh ?? 0) * Energy.JPerWh);
        return this with
        {
            RoundTripMarginWh = battery.MarginJ / Energy.JPerWh,
            ReserveWh = reserveWh,
            RunsOut = MomentEntry.Of(battery.RunsOut),
            PointOfNoReturn = MomentEntry.Of(battery.NoReturn),
            TurnBackForReserve = MomentEntry.Of(battery.TurnBack),
        };
    }

    /// <summary>The lines for a summary.</summary>
    public IEnumerable<Fact> ToFacts()
    {
        yield return new Fact("Battery", Lasts ? DescribeCharge() : DescribeShortfall());
        if (ReserveWh > 0)
        {
            yield return new Fact("Reserve", DescribeReserve());
        }

        yield return new Fact("No return", DescribeNoReturn());
    }

    /// <summary>What an operator must be told, or null if the battery and its reserve cover the flight.</summary>
    public string? ToWarning()
    {
        if (!Lasts)
        {
            var noReturn = PointOfNoReturn is { } last ? $" The point of no return is {last.Describe()}." : "";
            return $"the battery {DescribeShortfall()} for the whole flight.{noReturn}";
        }

        return KeepsReserve
            ? null
            : $"the flight lands with {RoundTripMarginWh:N2} Wh, which is less than its reserve of {ReserveWh:#,0.##} Wh.";
    }

    private string DescribeCharge() =>
        $"{RoundTripMarginWh:N2} of {CapacityWh:#,0.##} Wh left after landing ({100 * RoundTripMarginWh / CapacityWh:0}%)";

    private string DescribeShortfall() =>
        $"runs out {RunsOut!.Describe()}: {CapacityWh:#,0.##} Wh is {-RoundTripMarginWh:N2} Wh too little";

    private string DescribeReserve()
    {
        var reserve = $"{ReserveWh:#,0.##} Wh";
        if (KeepsReserve)
        {
            return $"{reserve} is kept, with {RoundTripMarginWh - ReserveWh:N2} Wh to spare";
        }

        return TurnBackForReserve is { } last
            ? $"{reserve} is not kept, unless the UAV turns back {last.Describe()}"
            : $"{reserve} is not kept, even by a take-off and a landing alone";
    }

    private string DescribeNoReturn()
    {
        if (Lasts)
        {
            return "never reached: the battery covers the whole flight";
        }

        return PointOfNoReturn?.Describe() ?? "from the start: the battery does not cover a take-off and a landing";
    }
}
