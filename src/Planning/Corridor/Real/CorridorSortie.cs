using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Real;

/// <summary>
/// The whole flight of a corridor mission: take-off at the route's start, its legs, a straight way back, and landing.
/// </summary>
internal static class CorridorSortie
{
    /// <exception cref="InfeasibleException">The airframe cannot fly the way back.</exception>
    public static Sortie Of(CorridorMission mission, CorridorResult result) =>
        Of(mission, new FlightPlan(mission.Takeoff, result.Legs, result.Services, []));

    /// <param name="plan">From take-off to the end of the route.</param>
    /// <exception cref="InfeasibleException">The airframe cannot fly the way back.</exception>
    public static Sortie Of(CorridorMission mission, FlightPlan plan)
    {
        var track = CorridorTrack.Of(mission);
        var home = track.Path.PlaceAt(0);
        var sortie = new SortieBuilder(track.Model, home);
        var heightM = mission.Takeoff.AltitudeM;
        sortie.Climb(heightM);

        sortie.Phase = SortiePhase.Work;
        foreach (var (index, leg) in plan.Legs.Index())
        {
            var legJ = plan.LegEnergyJ(mission, index);
            if (leg.AltitudeM != heightM && leg.ToM == leg.FromM)
            {
                sortie.ClimbInPlace(sortie.Now.AltitudeM + (leg.AltitudeM - heightM), leg.DurationS, legJ);
            }
            else
            {
                // A paper's leg has one power throughout, whatever its heading.
                foreach (var run in track.RunsOf(leg))
                {
                    var runJ = mission.Conditions.IsReal ? run.EnergyJ(track.Model) : legJ * run.DurationS / leg.DurationS;
                    sortie.Fly(run, leg.AltitudeM, runJ);
                }
            }

            heightM = leg.AltitudeM;
        }

        sortie.Phase = SortiePhase.Return;
        sortie.FlyStraight(home, heightM);

        sortie.Phase = SortiePhase.Landing;
        sortie.Climb(0);
        return sortie.Build();
    }
}
