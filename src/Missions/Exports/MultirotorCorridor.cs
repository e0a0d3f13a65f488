using System.Runtime.CompilerServices;
using Fleet.Formats.Input;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Flight.Sorties;

namespace Fleet.Missions.Exports;

/// <summary>A corridor plan as a mission that a multirotor's autopilot flies with no node short.</summary>
/// <param name="Warnings">What the operator should know before flying it.</param>
internal sealed record MultirotorCorridor(AutopilotMission Mission, List<AutopilotFlight> Flights, List<string> Warnings)
{
    // A shortfall or a lateness of more than this gets a warning.
    private const double NotableS = 0.05;

    // The report and the export of one result need the same search.
    private static readonly ConditionalWeakTable<CorridorResult, MultirotorCorridor> Known = [];

    public static MultirotorCorridor Of(
        CorridorMission mission, CorridorResult result, CancellationToken cancellation = default) =>
        Known.GetValue(result, _ => Build(mission, result, cancellation));

    /// <summary>The whole flight on the autopilot that the mission names. Null if it names none, or cannot hover.</summary>
    public static AutopilotFlight? FlightOf(CorridorMission mission, CorridorResult result) =>
        mission.Conditions.Autopilot is not null && mission.Airframe.CanHover ? Of(mission, result).Flights[0] : null;

    private static MultirotorCorridor Build(CorridorMission mission, CorridorResult result, CancellationToken cancellation)
    {
        var model = new FlightModel(mission.Airframe, mission.Conditions);
        var guide = new CorridorGuide(mission, result, model);
        var splitsUploads = mission.Altitude is null && !mission.Nodes.Any(node => node.IsTimed);
        var trial = new CorridorTrial(guide.Line, guide.Needs, splitsUploads, WayHome(mission, result), model);

        var plan = new FlightPlan(mission.Takeoff, result.Legs, result.Services, []);
        var isLeastEnergy = mission.Policy == CorridorPolicy.Default.Name;
        var marks = PlanMarks.For(trial, plan, timeS => guide.AlongM(plan.StateAt(timeS)), isLeastEnergy, cancellation);

        var flown = trial.MissionFor(marks);
        return new MultirotorCorridor(flown, flown.Fly(model), [.. WarningsOf(guide, trial, marks)]);
    }

    private static List<MissionWaypoint> WayHome(CorridorMission mission, CorridorResult result)
    {
        var way = CorridorSortie.Of(mission, result).Segments.Where(segment => segment.Phase == SortiePhase.Return).ToList();
        return way.Count == 0 ? [] : SortieWaypoints.Along(way[0].From, way)[1..];
    }

    private static IEnumerable<string> WarningsOf(CorridorGuide guide, CorridorTrial trial, List<SpeedMark> marks)
    {
        if (guide.Narrow.FindAll(reach => reach.IsGrazed) is [var narrow, ..] grazed)
        {
            yield return $"the route barely enters the range of {Wording.Count(grazed.Count, "node")}: first that of node "
                + $"{narrow.Node.Id}. The export holds there for the whole upload, but an autopilot drifts by a metre or two.";
        }

        foreach (var autopilot in trial.Autopilots)
        {
            var nodes = trial.Needs
                .Zip(trial.ShortfallsOn(autopilot, marks), (need, lack) => (need.Node, lack.ShortS, lack.LateS)).ToList();
            if (nodes.FindAll(node => node.ShortS > NotableS) is [var firstShort, ..] starved)
            {
                yield return $"on {autopilot.Name}, the exported flight leaves {Wording.Count(starved.Count, "node")} short: "
                    + $"first node {firstShort.Node}, by {firstShort.ShortS:0.#} s.";
            }

            if (nodes.FindAll(node => node.LateS > NotableS) is [var firstLate, ..] late)
            {
                yield return $"on {autopilot.Name}, the exported flight misses {Wording.Count(late.Count, "deadline")}: "
                    + $"first that of node {firstLate.Node}, by {firstLate.LateS:0.#} s.";
            }
        }
    }
}
