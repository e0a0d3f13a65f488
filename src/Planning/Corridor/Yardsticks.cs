using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor;

/// <summary>The energies that a corridor flight is measured against. Each serves every node in reach. No policy reads them.</summary>
/// <param name="StopAndGoEnergyJ">That policy's flight under the same conditions, or null if it cannot be flown.</param>
/// <param name="InstantSpeedEnergyJ">The <see cref="InstantSpeedBound"/>, or null unless the conditions are real.</param>
[GenerateSerializer, Immutable, Alias("corridor-yardsticks")]
internal sealed record Yardsticks([property: Id(0)] double? StopAndGoEnergyJ, [property: Id(1)] double? InstantSpeedEnergyJ)
{
    /// <param name="everyNode">The whole mission, made from <paramref name="uploads"/>.</param>
    public static Yardsticks Of(Remainder everyNode, PendingUpload[] uploads, CancellationToken cancellation)
    {
        var problem = everyNode.SpeedProblem;
        if (!problem.Mission.Conditions.IsReal)
        {
            return new Yardsticks(StopAndGo.EnergyJ(everyNode, cancellation), InstantSpeedEnergyJ: null);
        }

        return new Yardsticks(RealStopAndGoJ(problem, uploads, cancellation), InstantSpeedBound.EnergyJ(problem, cancellation));
    }

    private static double? RealStopAndGoJ(SpeedProblem problem, PendingUpload[] uploads, CancellationToken cancellation)
    {
        try
        {
            var isTimed = problem.Sharing == Sharing.Timed;
            var flight = new RealFlight(problem.Mission, isTimed, cancellation) { Policy = CorridorPolicy.Named(StopAndGo.Name) };
            return flight.PlanAll(uploads).EnergyJ(problem.Mission);
        }
        catch (InfeasibleException)
        {
            return null;
        }
    }
}
