using System.Collections.Immutable;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor;

/// <summary>
/// A corridor flight under way, as a value that can be stored. <see cref="Start"/> it, let it <see cref="Hear"/> each
/// node, and <see cref="Finish"/> it. A re-plan starts from the place where a node is heard, whatever the clock says, and
/// <see cref="AdvanceTo"/> only samples the plan. So the result does not depend on how time is cut into slots.
/// </summary>
[GenerateSerializer, Immutable, Alias("corridor-flight")]
internal sealed record CorridorFlight
{
    /// <summary>The current plan, from the last re-plan to the end of the corridor.</summary>
    [Id(0)]
    public required FlightPlan Plan { get; init; }

    /// <summary>The time from take-off to which <see cref="AdvanceTo"/> has moved the flight.</summary>
    [Id(1)]
    public double NowS { get; init; }

    /// <summary>
    /// What the known nodes needed at the start of <see cref="Plan"/>. An offline policy keeps it only after a report.
    /// </summary>
    [Id(2)]
    public ImmutableArray<PendingUpload> Pending { get; init; } = [];

    /// <summary>The legs flown before <see cref="Plan"/>.</summary>
    [Id(3)]
    public ImmutableList<Leg> FlownLegs { get; init; } = [];

    /// <summary>The uploads received before <see cref="Plan"/>.</summary>
    [Id(4)]
    public ImmutableList<Service> FlownServices { get; init; } = [];

    /// <summary>The nodes given up before <see cref="Plan"/>, which lists its own.</summary>
    [Id(5)]
    public ImmutableList<MissedNode> Missed { get; init; } = [];

    /// <summary>Whether any node of the mission computes or has a deadline, which fixes the order of service.</summary>
    [Id(6)]
    public bool IsTimed { get; init; }

    /// <summary>The energy of the best single speed, which is kept for the result. No policy reads it.</summary>
    [Id(7)]
    public double? ConstantSpeedEnergyJ { get; init; }

    /// <summary>These too are kept for the result. A record of database format 1 may have none.</summary>
    [Id(8)]
    public Yardsticks? Yardsticks { get; init; }

    public FlightState State => Plan.StateAt(NowS);

    public bool HasArrived => NowS >= Plan.EndS;

    /// <summary>Returns the flight at take-off. An offline policy plans it all here; an online one knows no node yet.</summary>
    /// <exception cref="InfeasibleException">A node is out of reach, or an offline policy cannot serve them all.</exception>
    public static CorridorFlight Start(CorridorMission mission, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var policy = CorridorPolicy.Named(mission.Policy);
        if (mission.FindFlaw() is { } flaw)
        {
            throw new ArgumentException(flaw);
        }

        var (reachable, unreachable) = NodeCoverage.Partition(mission);
        if (unreachable.Count > 0 && !mission.SkipUnreachable)
        {
            throw new InfeasibleException(Infeasibility.Summarize(unreachable.ConvertAll(node => node.Reason)));
        }

        var isTimed = mission.Nodes.Any(node => node.IsTimed);
        var everyNode = new Remainder(mission, isTimed, mission.Takeoff, reachable);
        if (!policy.IsOnline && !mission.Conditions.IsReal && Infeasibility.Find(everyNode.SpeedProblem) is { } infeasibility)
        {
            throw new InfeasibleException(infeasibility.Message);
        }

        var known = policy.IsOnline ? new Remainder(mission, isTimed, mission.Takeoff, []) : everyNode;
        var plan = mission.Conditions.IsReal
            ? new RealFlight(mission, isTimed, cancellation).PlanAll(policy.IsOnline ? [] : reachable)
            : policy.Plan(known, cancellation).ToPlan();
        return new CorridorFlight
        {
            Plan = plan,
            Missed = [.. mission.Skipped, .. unreachable],
            IsTimed = isTimed,
            ConstantSpeedEnergyJ = Yardsticks.ConstantSpeedEnergyJ(everyNode, reachable, cancellation),
            Yardsticks = Yardsticks.Of(everyNode, reachable, cancellation),
        };
    }

    /// <summary>
    /// Returns when the current plan first reaches a place. A node is due in a slot if this is not after the slot's end.
    /// </summary>
    public double ArrivalS(double positionM) => Plan.ArrivalAt(positionM).TimeS;

    /// <summary>Moves the clock forward to a time. An earlier time changes nothing.</summary>
    public CorridorFlight AdvanceTo(double timeS) => this with { NowS = Math.Max(NowS, timeS) };

    /// <summary>
    /// Re-plans at each place where a node is heard. Give every node once, in the order of <see cref="Announcement.AllOf"/>,
    /// singly or in batches. An offline policy knew them all along, and returns this same instance.
    /// </summary>
    public CorridorFlight Hear(CorridorMission mission, IEnumerable<Announcement> nodes, CancellationToken cancellation = default)
    {
        if (!CorridorPolicy.Named(mission.Policy).IsOnline)
        {
            return this;
        }

        var flight = this;
        foreach (var heardTogether in nodes.GroupBy(node => node.PositionM, node => PendingUpload.Whole(mission, node.NodeIndex)))
        {
            flight = flight.ReplanAt(mission, heardTogether.Key, heardTogether, cancellation);
        }

        return flight;
    }

    /// <summary>Returns the parts of services that fall between two times, in order, without those of no length.</summary>
    public IReadOnlyList<Service> ServicesBetween(double fromS, double toS)
    {
        // Only the last few flown services can reach into the span, so they are read from the end.
        var flown = Enumerable.Range(1, FlownServices.Count)
            .Select(fromEnd => FlownServices[^fromEnd])
            .TakeWhile(service => service.EndS > fromS)
            .Reverse();
        var firstPlanned = Sorted.FirstAtLeast(Plan.Services.AsSpan(), fromS, service => service.EndS);
        var planned = Plan.Services.Skip(firstPlanned).TakeWhile(service => service.StartS < toS);
        var clipped = flown.Concat(planned)
            .Select(service => service with { StartS = Math.Max(service.StartS, fromS), EndS = Math.Min(service.EndS, toS) });
        return [.. clipped.Where(service => service.EndS > service.StartS)];
    }

    /// <summary>Returns the result that the flight has if the UAV follows the current plan to its end.</summary>
    public CorridorResult Finish(CorridorMission mission) =>
        CorridorResult.Of(mission, WholePlan(mission), ConstantSpeedEnergyJ) with { Yardsticks = Yardsticks };

    /// <summary>Joins what was flown and what is planned into one plan from take-off.</summary>
    public FlightPlan WholePlan(CorridorMission mission)
    {
        ImmutableArray<MissedNode> missed = [.. Missed, .. Plan.Missed];
        if (FlownLegs.IsEmpty)
        {
            return Plan with { Missed = missed };
        }

        var legs = Splice.Legs(FlownLegs.Concat(Plan.Legs));
        var services = Splice.Services(FlownServices.Concat(Plan.Services));
        return new FlightPlan(mission.Takeoff, legs, services, missed);
    }

    // Nodes heard at one place are planned afresh together, so it does not matter whether they come singly.
    private CorridorFlight ReplanAt(
        CorridorMission mission, double positionM, IEnumerable<PendingUpload> heard, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(positionM, Plan.From.PositionM);
        var arrival = Plan.ArrivalAt(positionM);
        var flown = positionM > Plan.From.PositionM ? FlownTo(arrival) : this;
        var pending = flown.Pending.AddRange(heard);
        var speedMps = Plan.GroundSpeedMps(mission, arrival.TimeS);
        var plan = CorridorPlanner.Replan(mission, IsTimed, arrival, [.. pending], speedMps, cancellation);
        return flown with { Pending = pending, Plan = plan };
    }

    // Records the part of the plan up to an arrival as flown. The caller must then replace the plan.
    private CorridorFlight FlownTo(FlightState arrival)
    {
        var legs = Plan.Legs
            .TakeWhile(leg => leg.FromM < arrival.PositionM)
            .Select(leg => leg.ToM < arrival.PositionM ? leg : leg with { ToM = arrival.PositionM, EndS = arrival.TimeS });
        return this with
        {
            Pending = Plan.PendingAt(arrival.TimeS, Pending),
            FlownLegs = FlownLegs.AddRange(legs),
            FlownServices = FlownServices.AddRange(Plan.ServicesUntil(arrival.TimeS)),
            Missed = Missed.AddRange(Plan.Missed),
        };
    }
}
