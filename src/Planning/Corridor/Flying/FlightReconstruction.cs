// Problem: a report from a UAV calls for a new plan. Say what the UAV has flown, and what is left to do from there.
// Idea: the UAV followed its plan up to some moment (see DeviationStart), and has flown one steady speed since. Uploads in
//       that time count as far as it was in range.
// Cost: linear in the legs and services of the whole flight.

using System.Collections.Immutable;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>What a UAV is taken to have flown and received up to the time of a report.</summary>
internal sealed class FlightReconstruction
{
    private readonly CorridorMission _mission;

    // Where the UAV left its plan. This is the plan's state at the time of the report if it never did.
    private readonly FlightState _deviationStart;

    private FlightReconstruction(CorridorMission mission, FlightPlan plan, FlightState deviationStart, FlightState now)
    {
        _mission = mission;
        _deviationStart = deviationStart;
        Now = now;

        var sent = plan.ServicesUntil(now.TimeS).ToList();
        ImmutableArray<Service> received = [.. sent.Select(ReceivedPart).OfType<Service>()];
        Flown = new FlightPlan(mission.Takeoff, FlownLegs(plan), received, plan.Missed);

        var receivedByNode = received.ToLookup(service => service.NodeIndex);
        Pending = FindPending(plan, receivedByNode);
        LostUploads = FindLost(sent, receivedByNode);
    }

    /// <summary>The UAV's state at the time of the report.</summary>
    public FlightState Now { get; }

    /// <summary>The legs flown and the uploads received from take-off to <see cref="Now"/>.</summary>
    public FlightPlan Flown { get; }

    /// <summary>What the nodes in the old plan still need, without those that it had given up.</summary>
    public ImmutableArray<PendingUpload> Pending { get; }

    /// <summary>One entry for each node that sent more than the UAV was in range to receive.</summary>
    public LostUpload[] LostUploads { get; }

    /// <summary>Reconstructs the flight of a UAV that has followed its plan up to a time.</summary>
    public static FlightReconstruction OnPlan(CorridorMission mission, CorridorFlight flight, double timeS)
    {
        var plan = flight.WholePlan(mission);
        var planned = plan.StateAt(timeS);
        return new FlightReconstruction(mission, plan, planned, planned with { TimeS = timeS });
    }

    /// <summary>Reconstructs the flight of a UAV that is at a position which its plan does not have at that time.</summary>
    /// <param name="confirmed">What earlier reports confirm. It is not beyond <paramref name="positionM"/>.</param>
    public static FlightReconstruction OffPlan(
        CorridorMission mission, CorridorFlight flight, double timeS, double positionM, ConfirmedProgress confirmed)
    {
        var plan = flight.WholePlan(mission);
        var start = DeviationStart.Find(mission, plan, timeS, positionM, confirmed);

        // A report has no altitude, so the UAV is taken to have kept the one that it had on leaving the plan.
        return new FlightReconstruction(mission, plan, start, new FlightState(positionM, timeS, start.AltitudeM));
    }

    private static double TotalS(IEnumerable<Service> services) => services.Sum(service => service.DurationS);

    private static LostUpload[] FindLost(List<Service> sent, ILookup<int, Service> receivedByNode)
    {
        var lost = new List<LostUpload>();
        foreach (var sentByNode in sent.GroupBy(service => service.NodeIndex))
        {
            var receivedS = TotalS(receivedByNode[sentByNode.Key]);
            var lostS = TotalS(sentByNode) - receivedS;
            if (lostS > 0)
            {
                lost.Add(new LostUpload(sentByNode.Key, receivedS, lostS));
            }
        }

        return [.. lost];
    }

    private ImmutableArray<Leg> FlownLegs(FlightPlan plan)
    {
        var onPlan = plan.LegsUntil(_deviationStart);
        if (_deviationStart.TimeS < Now.TimeS)
        {
            var offPlan = new Leg(_deviationStart.PositionM, Now.PositionM, _deviationStart.TimeS, Now.TimeS, Now.AltitudeM);
            return [.. onPlan, offPlan];
        }

        return [.. onPlan];
    }

    /// <summary>Returns the part of a planned service for which the UAV was in range, or null if there is none.</summary>
    private Service? ReceivedPart(Service service)
    {
        if (service.EndS <= _deviationStart.TimeS)
        {
            return service;
        }

        var (enterS, leaveS) = TimeInRange(_mission.Nodes[service.NodeIndex]);
        Service part;
        if (service.StartS < _deviationStart.TimeS)
        {
            // The upload began on the plan, so it counts at least until the UAV left the plan.
            part = service with { EndS = Math.Clamp(leaveS, _deviationStart.TimeS, service.EndS) };
        }
        else
        {
            part = service with { StartS = Math.Max(service.StartS, enterS), EndS = Math.Min(service.EndS, leaveS) };
        }

        // A service that is whole counts however short it is. A remnant counts only if it is more than rounding.
        var isWhole = part.StartS == service.StartS && part.EndS == service.EndS;
        return isWhole || part.DurationS > Tolerance.LateS ? part : null;
    }

    /// <summary>
    /// Returns when the UAV enters a node's range and when it leaves, if its steady flight off the plan is extended both ways
    /// in time. A UAV that stands still is in range either always or never.
    /// </summary>
    private (double EnterS, double LeaveS) TimeInRange(CorridorNode node)
    {
        var range = RangeOf(node);
        var startM = range.StartM - Tolerance.PlaceM;
        var endM = range.EndM + Tolerance.PlaceM;
        if (Now.PositionM == _deviationStart.PositionM)
        {
            var isInRange = Now.PositionM >= startM && Now.PositionM <= endM;
            return isInRange ? (double.MinValue, double.MaxValue) : (double.MaxValue, double.MinValue);
        }

        var paceSPerM = (Now.TimeS - _deviationStart.TimeS) / (Now.PositionM - _deviationStart.PositionM);
        var enterS = _deviationStart.TimeS + ((startM - _deviationStart.PositionM) * paceSPerM);
        var leaveS = _deviationStart.TimeS + ((endM - _deviationStart.PositionM) * paceSPerM);
        return (enterS, leaveS);
    }

    /// <summary>Returns a node's range at the UAV's altitude. It ends before it starts if the node is out of reach.</summary>
    private (double StartM, double EndM) RangeOf(CorridorNode node)
    {
        if (node.Site is not { } site)
        {
            return (node.StartM, node.EndM);
        }

        var halfChordM = site.HalfChordM(_mission.Radio, Now.AltitudeM) ?? double.NegativeInfinity;
        return (site.PositionM - halfChordM, site.PositionM + halfChordM);
    }

    private ImmutableArray<PendingUpload> FindPending(FlightPlan plan, ILookup<int, Service> receivedByNode)
    {
        var missedIds = plan.Missed.Select(missed => missed.Node).ToHashSet();
        var plannedNodes = plan.Services
            .Where(service => !missedIds.Contains(service.Node))
            .Select(service => service.NodeIndex)
            .Distinct();
        return [.. plannedNodes.Select(node => RemainingUpload(node, receivedByNode[node])).OfType<PendingUpload>()];
    }

    /// <summary>Returns what a node still needs after the services received from it, or null if it is done.</summary>
    private PendingUpload? RemainingUpload(int nodeIndex, IEnumerable<Service> received)
    {
        var whole = PendingUpload.Whole(_mission, nodeIndex);
        if (!received.Any())
        {
            return whole;
        }

        var remainingS = whole.UploadS - TotalS(received);
        var uploadEndS = received.Last().EndS;
        if (remainingS > Tolerance.LateS)
        {
            return whole with { UploadS = remainingS, Begun = uploadEndS == Now.TimeS };
        }

        // Computing must end in range too. If it did not, the node stays pending, and the planner finds it out of reach.
        var computeEndS = uploadEndS + whole.ComputeS;
        var inRangeUntilS = Math.Clamp(TimeInRange(_mission.Nodes[nodeIndex]).LeaveS, _deviationStart.TimeS, Now.TimeS);
        if (computeEndS <= inRangeUntilS + Tolerance.LateS)
        {
            return null;
        }

        return new PendingUpload(nodeIndex, UploadS: 0, ComputeS: Math.Max(0, computeEndS - Now.TimeS), Begun: true);
    }
}
