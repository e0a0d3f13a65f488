// Whether a battery covers a sortie, and if not, where the UAV must turn back. Turning back at some instant costs all that
// has been spent by then, braking, a straight flight home and a landing. No detour is cheaper than the straight way, so
// that sum rises along the flight, and bisection finds where it passes the charge. Over terrain it may dip here and there:
// the place that is found still fits the charge, but a later one may too. About 20 flights home for each place.

namespace Fleet.Planning.Flight.Sorties;

/// <summary>An instant of a sortie, with the phase that it falls in.</summary>
/// <param name="IntoPhaseM">The distance over the ground since that phase began.</param>
internal sealed record SortieMoment(SortiePhase Phase, double IntoPhaseM, SortiePoint Point)
{
    /// <summary>The moment at a time. A time between two phases belongs to the later.</summary>
    public static SortieMoment At(Sortie sortie, double timeS)
    {
        var phase = sortie.Segments.LastOrDefault(segment => segment.From.TimeS <= timeS, sortie.Segments[0]).Phase;
        var phaseStart = sortie.Segments.First(segment => segment.Phase == phase).From;
        var point = sortie.At(timeS);
        return new SortieMoment(phase, point.DistanceM - phaseStart.DistanceM, point);
    }
}

/// <summary>What a sortie leaves of a battery.</summary>
/// <param name="MarginJ">The charge after landing. It is negative if the battery is too small.</param>
/// <param name="RunsOut">Where the battery is empty, or null if it lasts.</param>
/// <param name="NoReturn">
/// The last moment at which the UAV can turn home and land. Null if the battery lasts, or if it does not even cover a
/// take-off and a landing.
/// </param>
/// <param name="TurnBack">The same for a landing with the reserve. Null too if there is no reserve.</param>
internal sealed record WholeFlightBattery(double MarginJ, SortieMoment? RunsOut, SortieMoment? NoReturn, SortieMoment? TurnBack)
{
    private const double ResolutionS = 0.01;
    private const int MaxHalvings = 40;

    /// <param name="chargeJ">The charge at take-off.</param>
    /// <param name="reserveJ">The part of it that should be left after landing.</param>
    public static WholeFlightBattery Of(Sortie sortie, FlightModel model, double chargeJ, double reserveJ) => new(
        chargeJ - sortie.EnergyJ,
        MomentOfSpending(sortie, chargeJ),
        LastMomentToTurn(sortie, model, chargeJ),
        reserveJ > 0 ? LastMomentToTurn(sortie, model, chargeJ - reserveJ) : null);

    // Returns null if the sortie spends no more than that.
    private static SortieMoment? MomentOfSpending(Sortie sortie, double energyJ)
    {
        if (sortie.EnergyJ <= energyJ)
        {
            return null;
        }

        var segment = sortie.Segments.First(segment => segment.To.EnergyJ > energyJ);
        var share = (energyJ - segment.From.EnergyJ) / (segment.To.EnergyJ - segment.From.EnergyJ);
        return SortieMoment.At(sortie, segment.From.TimeS + (Math.Max(share, 0) * segment.DurationS));
    }

    private static SortieMoment? LastMomentToTurn(Sortie sortie, FlightModel model, double budgetJ)
    {
        if (sortie.EnergyJ <= budgetJ)
        {
            return null;
        }

        var wayHome = new WholeFlightWayHome(sortie, model);
        var fitsS = 0.0;
        if (wayHome.TotalJ(fitsS) > budgetJ)
        {
            return null;
        }

        var tooLateS = sortie.Segments.LastOrDefault(segment => segment.Phase == SortiePhase.Work).To.TimeS;
        for (var halving = 0; halving < MaxHalvings && tooLateS - fitsS > ResolutionS; halving++)
        {
            var middleS = (fitsS + tooLateS) / 2;
            if (wayHome.TotalJ(middleS) <= budgetJ)
            {
                fitsS = middleS;
            }
            else
            {
                tooLateS = middleS;
            }
        }

        return SortieMoment.At(sortie, fitsS);
    }
}
