// Problem: a UAV reports a place that its plan does not have. Say what it flew, and what is left to do from there.
// Idea: a report does not tell when the UAV left its plan, so change as little as explains it. Find the latest moment from which
//       the airframe could get to that place, and take the UAV to have flown one steady speed since the start of the leg or
//       upload that it was then in, or since its last report. Uploads in that time count as far as it was in range.
// Cost: linear in the legs and services of the whole flight.

using System.Collections.Immutable;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

internal sealed class Detour
{
    /// <summary>A UAV this near to a place that the plan has within <see cref="OnPlanS"/> is on its plan.</summary>
    public const double OnPlanM = 2;

    public const double OnPlanS = 0.5;

    private readonly CorridorMission _mission;
    private readonly FlightPlan _planned;
    private readonly FlightState _left;

    /// <param name="positionM">Where the UAV is at <paramref name="timeS"/>. Null if that is where the plan has it.</param>
    /// <param name="confirmed">What earlier reports bear out. It is not beyond the position.</param>
    public Detour(CorridorMission mission, CorridorFlight flight, double timeS, double? positionM, Confirmed confirmed)
    {
        (_mission, _planned) = (mission, flight.Whole(mission));
        _left = positionM is { } reportedM ? Leaving(timeS, reportedM, confirmed) : _planned.StateAt(timeS);
        Now = new FlightState(positionM ?? _left.PositionM, timeS, _left.AltitudeM);
        var sent = _planned.Services.TakeWhile(service => service.StartS < timeS - Tolerance.SliverS(timeS))
            .Select(service => service with { EndS = Math.Min(service.EndS, timeS) }).ToList();
        Flown = new FlightPlan(mission.Takeoff, LegsFlown(), [.. sent.Select(InRange).OfType<Service>()], _planned.Missed);

        var received = Flown.Services.ToLookup(service => service.NodeIndex);
        var missed = Flown.Missed.Select(node => node.Node).ToHashSet();
        var known = _planned.Services.Where(service => !missed.Contains(service.Node)).Select(service => service.NodeIndex);
        Pending = [.. known.Distinct().Select(node => Rest(node, received[node])).OfType<PendingUpload>()];
        Shortfalls = [.. sent.GroupBy(service => service.NodeIndex)
            .Select(node => new LostUpload(node.Key, TotalS(received[node.Key]), TotalS(node) - TotalS(received[node.Key])))
            .Where(shortfall => shortfall.LostS > 0)];
    }

    public FlightState Now { get; }

    /// <summary>From take-off to <see cref="Now"/>.</summary>
    public FlightPlan Flown { get; }

    public ImmutableArray<PendingUpload> Pending { get; }

    public LostUpload[] Shortfalls { get; }

    /// <summary>How much of the flight a report bears out. Null if the UAV is off its plan.</summary>
    public static Confirmed? ConfirmedBy(Mission mission, CorridorFlight flight, double timeS, double positionM)
    {
        // A report waits up to a slot to take effect, so the UAV may seem later by that much.
        var earliestS = Math.Max(0, timeS - mission.SlotS - OnPlanS);
        var leastM = PositionM(flight, earliestS);
        return positionM >= leastM - OnPlanM && positionM <= PositionM(flight, timeS + OnPlanS) + OnPlanM
            ? new Confirmed(Math.Max(leastM, Math.Min(positionM, PositionM(flight, timeS))), earliestS)
            : null;
    }

    private static double PositionM(CorridorFlight flight, double timeS)
    {
        for (var back = 1; timeS < flight.Plan.From.TimeS && back <= flight.FlownLegs.Count; back++)
        {
            if (flight.FlownLegs[^back] is var leg && leg.StartS <= timeS)
            {
                return leg.FromM + (leg.SpeedMps * (timeS - leg.StartS));
            }
        }

        return flight.Plan.StateAt(timeS).PositionM;
    }

    private static double TotalS(IEnumerable<Service> services) => services.Sum(service => service.EndS - service.StartS);

    private FlightState Leaving(double timeS, double positionM, Confirmed confirmed)
    {
        // If the UAV was faster or slower than its airframe allows, as in wind, earlier reports have the last word.
        var confirmedS = Math.Max(_planned.ArrivalAt(confirmed.ToM).TimeS, confirmed.UntilS);
        var latestS = Math.Max(confirmedS, LatestLeavingS(timeS, positionM));

        // A UAV that is only just off its plan has drifted there, past reports that were within the tolerance.
        var hasDrifted = positionM >= _planned.StateAt(timeS - (2 * (_mission.SlotS + OnPlanS))).PositionM - (2 * OnPlanM)
            && positionM <= _planned.StateAt(timeS + (2 * OnPlanS)).PositionM + (2 * OnPlanM);
        var left = _planned.StateAt(Math.Max(SteadySinceS(latestS), hasDrifted ? 0 : confirmedS));
        return left.PositionM > positionM - Tolerance.PlaceM ? left with { PositionM = positionM } : left;
    }

    // The last moment of the plan from which the lowest speed, or for an early UAV the top speed, gets it to the place.
    private double LatestLeavingS(double timeS, double positionM)
    {
        var planned = _planned.StateAt(timeS);
        var (speedMps, sign) = positionM < planned.PositionM
            ? (_mission.Airframe.MinSpeedMps, 1)
            : (_mission.Airframe.MaxSpeedMps, -1);
        double SpareM(double atM, double atS) => sign * (positionM - atM - (speedMps * (timeS - atS)));

        return LegsUpTo(planned).Reverse().Where(leg => SpareM(leg.FromM, leg.StartS) >= 0).Select(leg =>
        {
            var (beforeM, afterM) = (SpareM(leg.FromM, leg.StartS), SpareM(leg.ToM, leg.EndS));
            return afterM >= 0 ? leg.EndS : double.Lerp(leg.StartS, leg.EndS, beforeM / (beforeM - afterM));
        }).FirstOrDefault();
    }

    // Going back no further than the start of an upload leaves the earlier ones as they were. A hover or a climb stays too.
    private double SteadySinceS(double timeS) => _planned.Legs.FirstOrDefault(leg => leg.EndS > timeS) is { SpeedMps: > 0 } leg
        ? Math.Max(leg.StartS, _planned.Services.LastOrDefault(service => service.StartS <= timeS).StartS)
        : timeS;

    private IEnumerable<Leg> LegsUpTo(FlightState end) => _planned.Legs.TakeWhile(leg => leg.StartS < end.TimeS)
        .Select(leg =>
            leg.EndS < end.TimeS ? leg : leg with { ToM = end.PositionM, EndS = end.TimeS, AltitudeM = end.AltitudeM });

    private ImmutableArray<Leg> LegsFlown() => _left.TimeS < Now.TimeS
        ? [.. LegsUpTo(_left), new Leg(_left.PositionM, Now.PositionM, _left.TimeS, Now.TimeS, Now.AltitudeM)]
        : [.. LegsUpTo(_left)];

    private Service? InRange(Service service)
    {
        if (service.EndS <= _left.TimeS)
        {
            return service;
        }

        var (enterS, leaveS) = InRangeS(_mission.Nodes[service.NodeIndex]);
        var (startS, endS) = service.StartS < _left.TimeS
            ? (service.StartS, Math.Clamp(leaveS, _left.TimeS, service.EndS))
            : (Math.Max(service.StartS, enterS), Math.Min(service.EndS, leaveS));
        return endS - startS > Tolerance.LateS || (startS, endS) == (service.StartS, service.EndS)
            ? service with { StartS = startS, EndS = endS }
            : null;
    }

    // When the UAV comes into a node's range and leaves it, if the detour is drawn out both ways.
    private (double EnterS, double LeaveS) InRangeS(CorridorNode node)
    {
        var halfM = node.Site?.HalfChordM(_mission.Radio, Now.AltitudeM) ?? double.NegativeInfinity;
        var (startM, endM) = node.Site is { } site ? (site.PositionM - halfM, site.PositionM + halfM) : (node.StartM, node.EndM);
        (startM, endM) = (startM - Tolerance.PlaceM, endM + Tolerance.PlaceM);
        if (Now.PositionM == _left.PositionM)
        {
            return Now.PositionM >= startM && Now.PositionM <= endM
                ? (double.MinValue, double.MaxValue)
                : (double.MaxValue, double.MinValue);
        }

        var paceSPerM = (Now.TimeS - _left.TimeS) / (Now.PositionM - _left.PositionM);
        return (_left.TimeS + ((startM - _left.PositionM) * paceSPerM), _left.TimeS + ((endM - _left.PositionM) * paceSPerM));
    }

    private PendingUpload? Rest(int nodeIndex, IEnumerable<Service> received)
    {
        var whole = PendingUpload.Whole(_mission, nodeIndex);
        if (!received.Any())
        {
            return whole;
        }

        var (uploadS, endS) = (whole.UploadS - TotalS(received), received.Last().EndS);
        if (uploadS > Tolerance.LateS)
        {
            return whole with { UploadS = uploadS, Begun = endS == Now.TimeS };
        }

        // Computing must end in range too. If it did not, the node stays pending, and the planner finds it out of reach.
        var lastChanceS = Math.Clamp(InRangeS(_mission.Nodes[nodeIndex]).LeaveS, _left.TimeS, Now.TimeS);
        return endS + whole.ComputeS <= lastChanceS + Tolerance.LateS
            ? null
            : new PendingUpload(nodeIndex, 0, Math.Max(0, endS + whole.ComputeS - Now.TimeS), Begun: true);
    }
}
