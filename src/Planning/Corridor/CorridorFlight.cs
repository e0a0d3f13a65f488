using System.Collections.Immutable;
using Fleet.Planning.Corridor.Policies;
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
    /// <summary>From the last re-plan to the end of the corridor.</summary>
    [Id(0)]
    public required FlightPlan Plan { get; init; }

    [Id(1)]
    public double NowS { get; init; }

    /// <summary>
    /// What the known nodes needed at the start of <see cref="Plan"/>. An offline policy keeps it only after a report.
    /// </summary>
    [Id(2)]
    public ImmutableArray<PendingUpload> Pending { get; init; } = [];

    /// <summary>The legs before <see cref="Plan"/>.</summary>
    [Id(3)]
    public ImmutableList<Leg> FlownLegs { get; init; } = [];

    [Id(4)]
    public ImmutableList<Service> FlownServices { get; init; } = [];

    /// <summary>The nodes given up before <see cref="Plan"/>, which lists its own.</summary>
    [Id(5)]
    public ImmutableList<MissedNode> Missed { get; init; } = [];

    [Id(6)]
    public bool IsTimed { get; init; }

    /// <summary>For the result only. No policy reads it.</summary>
    [Id(7)]
    public double? ConstantSpeedEnergyJ { get; init; }

    public FlightState State => Plan.StateAt(NowS);

    public bool HasArrived => NowS >= Plan.EndS;

    /// <summary>At take-off. An offline policy plans everything here, and an online one knows no node yet.</summary>
    /// <exception cref="InfeasibleException">A node is out of reach, or an offline policy cannot serve them all.</exception>
    public static CorridorFlight Start(CorridorMission mission, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var policy = CorridorPolicy.Named(mission.Policy);
        if (mission.FindFlaw() is { } flaw)
        {
            throw new ArgumentException(flaw);
        }

        var (reachable, unreachable) = NodeCoverage.Part(mission);
        if (unreachable.Count > 0 && !mission.SkipUnreachable)
        {
            throw new InfeasibleException(Infeasibility.List(unreachable.ConvertAll(node => node.Reason)));
        }

        var isTimed = mission.Nodes.Any(node => node.IsTimed);
        var whole = new Remainder(mission, isTimed, mission.Takeoff, reachable);
        if (!policy.IsOnline && Infeasibility.Find(whole.SpeedProblem) is { } obstacle)
        {
            throw new InfeasibleException(obstacle.Message);
        }

        var known = policy.IsOnline ? new Remainder(mission, isTimed, mission.Takeoff, []) : whole;
        return new CorridorFlight
        {
            Plan = policy.Plan(known, cancellation).ToPlan(),
            Missed = [.. mission.Skipped, .. unreachable],
            IsTimed = isTimed,
            ConstantSpeedEnergyJ = ConstantSpeed.EnergyJ(whole, cancellation),
        };
    }

    /// <summary>
    /// When the present plan first reaches a place. A node is due in a slot if this is not after the slot's end.
    /// </summary>
    public double ArrivalS(double positionM) => Plan.ArrivalAt(positionM).TimeS;

    public CorridorFlight AdvanceTo(double timeS) => this with { NowS = Math.Max(NowS, timeS) };

    /// <summary>
    /// Re-plans at each place where a node is heard. Give every node once, in the order of <see cref="Announcement.AllOf"/>,
    /// singly or in batches. An offline policy knew them all along, and changes nothing.
    /// </summary>
    public CorridorFlight Hear(
        CorridorMission mission, IEnumerable<Announcement> nodes, CancellationToken cancellation = default) =>
        CorridorPolicy.Named(mission.Policy).IsOnline
            ? nodes.GroupBy(node => node.PositionM, node => PendingUpload.Whole(mission, node.NodeIndex))
                .Aggregate(this, (flight, heard) => flight.ReplanAt(mission, heard.Key, heard, cancellation))
            : this;

    /// <summary>The parts of services that fall between two times, which is what the nodes upload in that slot.</summary>
    public IReadOnlyList<Service> ServicesBetween(double fromS, double toS)
    {
        var flown = Enumerable.Range(1, FlownServices.Count).Select(back => FlownServices[^back])
            .TakeWhile(service => service.EndS > fromS).Reverse();
        var first = Sorted.FirstAtLeast(Plan.Services.AsSpan(), fromS, service => service.EndS);
        return [.. flown.Concat(Plan.Services.Skip(first).TakeWhile(service => service.StartS < toS))
            .Select(service => service with { StartS = Math.Max(service.StartS, fromS), EndS = Math.Min(service.EndS, toS) })
            .Where(service => service.EndS > service.StartS)];
    }

    /// <summary>The result, if the UAV flies on as now planned.</summary>
    public CorridorResult Finish(CorridorMission mission) => CorridorResult.Of(mission, Whole(mission), ConstantSpeedEnergyJ);

    /// <summary>What was flown and what is planned, as one plan from take-off.</summary>
    public FlightPlan Whole(CorridorMission mission)
    {
        var whole = FlownLegs.IsEmpty ? Plan : Plan with
        {
            From = mission.Takeoff,
            Legs = Splice.Legs(FlownLegs.Concat(Plan.Legs)),
            Services = Splice.Services(FlownServices.Concat(Plan.Services)),
        };
        return whole with { Missed = [.. Missed, .. Plan.Missed] };
    }

    // Nodes heard at one place are planned afresh together, so it does not matter whether they come singly.
    private CorridorFlight ReplanAt(
        CorridorMission mission, double positionM, IEnumerable<PendingUpload> heard, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(positionM, Plan.From.PositionM);
        var at = Plan.ArrivalAt(positionM);
        var flown = positionM > Plan.From.PositionM ? FlownTo(at) : this;
        var pending = flown.Pending.AddRange(heard);
        return flown with { Pending = pending, Plan = CorridorPlanner.Replan(mission, IsTimed, at, [.. pending], cancellation) };
    }

    private CorridorFlight FlownTo(FlightState at) => this with
    {
        Pending = Plan.PendingAt(at.TimeS, Pending),
        FlownLegs = FlownLegs.AddRange(Plan.Legs.TakeWhile(leg => leg.FromM < at.PositionM)
            .Select(leg => leg.ToM < at.PositionM ? leg : leg with { ToM = at.PositionM, EndS = at.TimeS })),
        FlownServices = FlownServices.AddRange(Plan.Services
            .TakeWhile(service => service.StartS < at.TimeS - Tolerance.SliverS(at.TimeS))
            .Select(service => service with { EndS = Math.Min(service.EndS, at.TimeS) })),
        Missed = Missed.AddRange(Plan.Missed),
    };
}
