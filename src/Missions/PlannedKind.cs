using Fleet.Formats.Exports;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

/// <summary>A kind of mission whose whole flight can be planned without the grains, and handed to an autopilot.</summary>
internal abstract class PlannedKind : MissionKind
{
    /// <summary>Plans the whole flight on the calling thread.</summary>
    /// <exception cref="InfeasibleException">No plan meets the mission's limits.</exception>
    public abstract MissionResult Plan(Mission mission, CancellationToken cancellation);

    public override ResultDocument Simulate(Scenario scenario, bool bound, Action<string> warn, CancellationToken cancellation) =>
        ReportOf(scenario.Mission, Plan(scenario.Mission, cancellation));

    /// <summary>The whole flight of a plan, from the ground to the ground.</summary>
    public abstract Sortie SortieOf(Mission mission, MissionResult result);

    /// <summary>Turns a plan into waypoints on the Earth. The mission must have an <see cref="Mission.Origin"/>.</summary>
    /// <param name="warn">Takes whatever the operator should know before flying it.</param>
    public abstract FlightPath PathOf(Mission mission, MissionResult result, Action<string> warn, CancellationToken cancellation);
}
