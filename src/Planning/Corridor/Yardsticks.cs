using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor;

/// <summary>The energies that a corridor flight is measured against. Each serves every node in reach.</summary>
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

        var stopAndGoJ = RealEnergyJ(StopAndGo.Name, problem, uploads, cancellation);
        return new Yardsticks(stopAndGoJ, InstantSpeedBound.EnergyJ(problem, cancellation));
    }

    /// <summary>The energy of the <c>constant-speed</c> policy in the same conditions, or null if it cannot be flown.</summary>
    public static double? ConstantSpeedEnergyJ(Remainder everyNode, PendingUpload[] uploads, CancellationToken cancellation) =>
        everyNode.SpeedProblem.Mission.Conditions.IsReal
            ? RealEnergyJ("constant-speed", everyNode.SpeedProblem, uploads, cancellation)
            : ConstantSpeed.EnergyJ(everyNode, cancellation);

    private static double? RealEnergyJ(
        string policy, SpeedProblem problem, PendingUpload[] uploads, CancellationToken cancellation)
    {
        try
        {
            var isTimed = problem.Sharing == Sharing.Timed;
            var flight = new RealFlight(problem.Mission, isTimed, cancellation) { Policy = CorridorPolicy.Named(policy) };
            return flight.PlanAll(uploads).EnergyJ(problem.Mission);
        }
        catch (InfeasibleException)
        {
            return null;
        }
    }
}
