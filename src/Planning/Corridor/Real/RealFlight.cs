// Problem: plan a corridor for a UAV with limited acceleration, in wind and over terrain, under any of the papers' policies.
// Idea: the policy still decides the order of the uploads and where each ends, and RealSchedule flies that. Ramps and turns take
//       time, so a deadline that is then missed is brought forward by as much, and the policy is asked again.
// Cost: the policy's own, and linear beside it. With deadlines, a few times that.
using Fleet.Planning.Corridor.Deadlines;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Flight.Paths;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Real;

/// <summary>Plans the rest of a corridor mission whose conditions are real.</summary>
/// <param name="isTimed">Whether any node of the whole mission computes or has a deadline.</param>
internal sealed class RealFlight(CorridorMission mission, bool isTimed, CancellationToken cancellation)
{
    private const int DeadlineRounds = 12;

    // A deadline is brought forward by a little more than it was missed by, since hurrying loses time in ramps of its own.
    private const double ExtraShare = 1.1;
    private const double ExtraS = 1e-3;

    private readonly CorridorTrack _track = CorridorTrack.Of(mission);

    /// <summary>The policy to fly. The default is the mission's own.</summary>
    public CorridorPolicy Policy { get; init; } = CorridorPolicy.Named(mission.Policy);

    /// <summary>Plans from take-off for all of some uploads.</summary>
    /// <exception cref="InfeasibleException">The policy cannot serve them all.</exception>
    public FlightPlan PlanAll(PendingUpload[] uploads)
    {
        var (kept, _) = NodeCoverage.PartitionFrom(_track.PaperMission, 0, uploads);
        var (plan, infeasibility) = TryPlan(mission.Takeoff, startMps: 0, kept);
        if (plan is null)
        {
            throw new InfeasibleException(infeasibility!.Message);
        }

        // This throws if the way home cannot be flown, and the UAV must then not take off.
        CorridorSortie.Of(mission, plan);
        return plan;
    }

    /// <summary>Plans from a state in the air. A node that can no longer be served is listed as missed.</summary>
    /// <param name="startMps">The UAV's ground speed.</param>
    public FlightPlan Replan(FlightState from, double startMps, PendingUpload[] uploads)
    {
        // A speed that was inferred from reports may be more than the path ahead allows.
        var path = _track.Path;
        var fromM = _track.ToPathM(from.PositionM);
        var endMps = mission.Airframe.CanHover ? 0 : double.PositiveInfinity;
        var maxMps = SpeedProfile.MaxEntryMps(path, fromM, path.LengthM, endMps, piece => piece.MaxMps);
        startMps = Math.Min(Math.Max(startMps, path.PieceAt(fromM).MinMps), maxMps);
        var stopM = SpeedProfile.StopM(path, fromM, startMps);

        var (kept, missed) = NodeCoverage.PartitionFrom(_track.PaperMission, from.PositionM, uploads);
        while (true)
        {
            var (plan, infeasibility) = TryPlan(from, startMps, kept);
            if (plan is not null)
            {
                return plan with { Missed = [.. missed] };
            }

            var canStop = mission.Airframe.CanHover && stopM > fromM && stopM <= path.LengthM;
            if (canStop && infeasibility!.RangeLeftAtM >= _track.ToRouteM(stopM))
            {
                var braked = BrakeAndReplan(from, new Passage(fromM, stopM, startMps, ExitMps: 0), kept);
                return braked with { Missed = [.. missed, .. braked.Missed] };
            }

            missed.Add(new MissedNode(mission.Nodes[infeasibility!.NodeIndex].Id, infeasibility.Reason));
            kept = Array.FindAll(kept, upload => upload.NodeIndex != infeasibility.NodeIndex);
        }
    }

    // Exactly one of the two is null.
    private (FlightPlan? Plan, Infeasibility? Infeasibility) TryPlan(FlightState from, double startMps, PendingUpload[] uploads)
    {
        var paper = _track.PaperMission;
        var remainder = new Remainder(paper, isTimed, from, uploads);
        if (Infeasibility.Find(remainder.SpeedProblem) is { } infeasibility)
        {
            return (null, infeasibility);
        }

        var isFreeToChooseSpeed = from.TimeS == 0 && !mission.Airframe.CanHover;
        var hurryUntilM = 0.0;
        for (var round = 1; ; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var schedule = Policy.Plan(remainder, cancellation);
            var flown = new RealSchedule(_track, schedule, isFreeToChooseSpeed ? null : startMps, hurryUntilM);
            var late = flown.LateNodes(mission).ToList();
            if (late.Count == 0)
            {
                return (flown.Plan, null);
            }

            if (late.Exists(node => !node.MissesDeadline) || round > DeadlineRounds)
            {
                return (null, Explain(late.MinBy(node => node.MissesDeadline)));
            }

            // The last round gives up saving energy, as far as the last node that is late.
            var isLastRound = round == DeadlineRounds;
            hurryUntilM = isLastRound ? late[^1].RangeEndM : 0;
            paper = BringForward(paper, remainder, late, isLastRound);
            remainder = new Remainder(paper, isTimed, from, uploads);
        }
    }

    // No deadline goes before the earliest that the paper's UAV could meet it, so the policy always has a plan.
    private static CorridorMission BringForward(CorridorMission paper, Remainder remainder, List<LateNode> late, bool toEarliest)
    {
        var problem = remainder.SpeedProblem;
        var earliestS = EarliestFinish.Of(problem);
        var lateByNode = late.ToDictionary(node => node.NodeIndex, node => node.LateS);
        var nodes = paper.Nodes.ToBuilder();
        foreach (var (index, window) in problem.Windows.Index())
        {
            if (lateByNode.TryGetValue(window.NodeIndex, out var lateS))
            {
                var node = nodes[window.NodeIndex];
                var wantedS = toEarliest ? 0 : node.DeadlineS!.Value - (ExtraShare * lateS) - ExtraS;
                nodes[window.NodeIndex] = node with { DeadlineS = Math.Max(wantedS, earliestS[index]) };
            }
        }

        return paper with { Nodes = nodes.ToImmutable() };
    }

    private Infeasibility Explain(LateNode late)
    {
        var node = mission.Nodes[late.NodeIndex];
        if (late.MissesDeadline)
        {
            var missesDeadline = $"Node {node.Id} misses its deadline of {node.DeadlineS:0.###} s by {late.LateS:0.###} s: with "
                + $"acceleration, turns, wind and climbs, the fastest flight found finishes it at {late.FinishS:0.###} s.";
            return new Infeasibility(missesDeadline, late.NodeIndex, missesDeadline);
        }

        var leavesRange = $"Node {node.Id} would finish {late.LateS:0.###} s after the UAV leaves its range at "
            + $"{late.RangeEndM:0.#} m: the UAV cannot slow down enough by then.";
        return new Infeasibility(leavesRange, late.NodeIndex, leavesRange) { RangeLeftAtM = late.RangeEndM };
    }

    // The policy counts on slowing down sooner than the UAV can. So the UAV stops first, and the policy plans from there.
    private FlightPlan BrakeAndReplan(FlightState from, Passage braking, PendingUpload[] uploads)
    {
        var flight = new TrackFlight(_track, from);
        flight.Fly(SpeedProfile.Fly(_track.Path, braking, piece => piece.MaxMps));
        var remainder = new Remainder(_track.PaperMission, isTimed, from, uploads);
        var (services, pending) = UploadsWhileBraking.Receive(flight, remainder, uploads);
        var rest = Replan(flight.Now, startMps: 0, pending);
        var braked = flight.ToPlan(Splice.Services([.. services, .. rest.Services]));
        return braked with { Legs = braked.Legs.AddRange(rest.Legs), Missed = rest.Missed };
    }
}
