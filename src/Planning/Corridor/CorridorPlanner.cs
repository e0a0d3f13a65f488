using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor;

/// <summary>Plans corridor missions in one call. <see cref="CorridorFlight"/> is the same thing a step at a time.</summary>
internal static class CorridorPlanner
{
    /// <summary>Plans a whole mission with its policy. An online policy hears each node at its control range.</summary>
    /// <exception cref="InfeasibleException">The mission's policy cannot serve every node that it must.</exception>
    /// <exception cref="ArgumentException">
    /// The policy is unknown, or <see cref="CorridorMission.FindFlaw()"/> finds a flaw.
    /// </exception>
    public static CorridorResult Plan(CorridorMission mission, CancellationToken cancellation = default)
    {
        var flight = CorridorFlight.Start(mission, cancellation);
        if (CorridorPolicy.Named(mission.Policy).IsOnline)
        {
            flight = flight.Hear(mission, Announcement.AllOf(mission), cancellation);
        }

        return flight.Finish(mission);
    }

    /// <summary>
    /// Plans the rest of a flight with the mission's policy. A node that can no longer be served is listed as missed.
    /// </summary>
    /// <exception cref="InfeasibleException">The policy is a baseline whose rule cannot serve what others could.</exception>
    public static FlightPlan Replan(
        CorridorMission mission, FlightState state, IEnumerable<PendingUpload> uploads, CancellationToken cancellation = default)
    {
        var isTimed = mission.Nodes.Any(node => node.IsTimed);
        return Replan(mission, isTimed, state, [.. uploads], startMps: 0, cancellation);
    }

    /// <summary>Plans the rest of a flight, for a caller that re-plans often and knows whether any node is timed.</summary>
    /// <param name="startMps">The UAV's ground speed, which matters only in real conditions.</param>
    public static FlightPlan Replan(
        CorridorMission mission,
        bool isTimed,
        FlightState state,
        PendingUpload[] uploads,
        double startMps,
        CancellationToken cancellation)
    {
        state = state with { PositionM = Math.Clamp(state.PositionM, 0, mission.LengthM) };
        if (mission.Conditions.IsReal)
        {
            return new RealFlight(mission, isTimed, cancellation).Replan(state, startMps, uploads);
        }

        var (kept, missed) = NodeCoverage.PartitionFrom(mission, state.PositionM, uploads);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var remainder = new Remainder(mission, isTimed, state, kept);
            if (Infeasibility.Find(remainder.SpeedProblem) is not { } infeasibility)
            {
                var schedule = CorridorPolicy.Named(mission.Policy).Plan(remainder, cancellation);
                return schedule.ToPlan() with { Missed = [.. missed] };
            }

            missed.Add(new MissedNode(mission.Nodes[infeasibility.NodeIndex].Id, infeasibility.Reason));
            kept = Array.FindAll(kept, upload => upload.NodeIndex != infeasibility.NodeIndex);
        }
    }
}
