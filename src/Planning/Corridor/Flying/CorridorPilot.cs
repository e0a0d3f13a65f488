using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>
/// Flies a corridor slot by slot, and re-plans on news. <see cref="Plan"/> comes first, and may take long.
/// <see cref="Fly"/> only samples the plan, at a cost that is logarithmic in its size.
/// </summary>
internal sealed class CorridorPilot(CorridorMission mission, CorridorPilotState? saved)
{
    // A battery is lower than planned once it falls short by this share of its capacity.
    private const double LowBatteryShare = 0.01;

    private CorridorFlight _flight = null!;
    private RunningTotal? _planJ;
    private Dictionary<int, double> _lastUploadEndsS = [];
    private double _nowS;

    public CorridorPilotState State { get; private set; } = saved ?? new CorridorPilotState();

    /// <exception cref="InfeasibleException">At take-off, the mission's policy cannot serve every node that it must.</exception>
    public CorridorOutlook Plan(int slot, CorridorInput? report, Announcement[] heard, CancellationToken cancellation)
    {
        if (_planJ is null)
        {
            Adopt(State.Flight ?? Unreported(cancellation), State.SpentBeforePlanJ);
        }

        var before = _lastUploadEndsS;
        var shortfalls = report is null ? [] : Follow(report, SlotSpan.Of(mission, slot).FromS, cancellation);
        Hear(heard, cancellation);
        var concerned = heard.Select(node => node.NodeIndex).Concat(shortfalls.Select(shortfall => shortfall.NodeIndex))
            .Concat(before == _lastUploadEndsS ? [] : before.Keys);
        return new CorridorOutlook(
            SlotSpan.CountFor(mission, _flight.Plan.EndS),
            shortfalls,
            [.. concerned.Where(node => !_lastUploadEndsS.TryGetValue(node, out var endS) || endS <= _nowS)])
        {
            MissedNodes = _flight.Missed.Count + _flight.Plan.Missed.Length,
        };
    }

    /// <summary>Flies to the end of the slot, or only until it reaches the place where the next node is heard.</summary>
    public CorridorStep Fly(int slot, double? nextNodeM)
    {
        var (span, plan) = (SlotSpan.Of(mission, slot), _flight.Plan);
        var (fromS, nodeS) =
            (Math.Max(_nowS, span.FromS), nextNodeM is { } atM ? _flight.ArrivalS(atM) : double.PositiveInfinity);
        _nowS = Math.Clamp(nodeS, fromS, span.ToS);
        NodeContact[] contacts = [.. _flight.ServicesBetween(fromS, _nowS).Select(service => new NodeContact(
            service.NodeIndex, service.EndS - service.StartS, plan.StateAt(service.StartS), plan.StateAt(service.EndS),
            IsLast: service.EndS >= _lastUploadEndsS.GetValueOrDefault(service.NodeIndex)))];
        var hasReachedNode = nodeS <= span.ToS || (nextNodeM is not null && plan.EndS <= span.ToS);
        return new CorridorStep(contacts, hasReachedNode, hasReachedNode ? null : FrameOf(slot, span));
    }

    /// <param name="receivedS">All the upload time that the nodes say they gave.</param>
    /// <exception cref="InvalidOperationException">That is not what the result says.</exception>
    public CorridorResult Finish(double receivedS)
    {
        var batteryWh = mission.BatteryWh is null ? null : (State.CapacityJ / Energy.JPerWh) ?? mission.BatteryWh;
        var result = _flight.Finish(mission with { BatteryWh = batteryWh });
        var missed = result.Missed.Select(node => node.Node).ToHashSet();
        var dueS = mission.Nodes.Where(node => !missed.Contains(node.Id)).Sum(node => node.UploadS)
            + result.Services.Where(service => missed.Contains(service.Node)).Sum(service => service.EndS - service.StartS);

        // Each service may be off by what the planners forgive, and the sum rounds once in each slot.
        return Math.Abs(receivedS - dueS) <= (10 * Tolerance.LateS * (1 + result.Services.Length)) + (1e-8 * dueS)
            ? result
            : throw new InvalidOperationException(
                $"The nodes uploaded for {receivedS:G12} s, but the flight should have collected {dueS:G12} s.");
    }

    private CorridorFlight Unreported(CancellationToken cancellation) => CorridorFlight.Start(mission, cancellation)
        .Hear(mission, State.HeardCount == 0 ? [] : Announcement.AllOf(mission)[..State.HeardCount], cancellation);

    private void Hear(Announcement[] heard, CancellationToken cancellation)
    {
        // A UAV that is early may have passed the place where it should have heard a node.
        var fromM = _flight.Plan.From.PositionM;
        var flight =
            _flight.Hear(mission, heard.Select(node => node with { PositionM = Math.Max(node.PositionM, fromM) }), cancellation);
        State = State with { HeardCount = State.HeardCount + heard.Length };
        if (!ReferenceEquals(flight, _flight))
        {
            Change(flight, SpentJ(flight.Plan.From.TimeS), isReported: false, cancellation);
        }
    }

    private LostUpload[] Follow(CorridorInput report, double timeS, CancellationToken cancellation)
    {
        // The flight never goes backward, so a UAV that has drifted back counts as waiting where it was.
        var positionM = Math.Min(Math.Max(report.PositionM, State.Confirmed.ToM), mission.LengthM);
        var onPlan = timeS == 0 ? State.Confirmed : Detour.ConfirmedBy(mission, _flight, timeS, report.PositionM);
        var detour = onPlan is null ? new Detour(mission, _flight, timeS, positionM, State.Confirmed) : null;
        var spentJ = detour?.Flown.EnergyJ(mission) ?? SpentJ(timeS);

        // A reading is kept as the capacity that would explain it, which stays true while the UAV spends as planned.
        var plannedJ = State.CapacityJ ?? (mission.BatteryWh * Energy.JPerWh) ?? double.PositiveInfinity;
        if (spentJ + (report.BatteryWh * Energy.JPerWh) is { } capacityJ && capacityJ < (1 - LowBatteryShare) * plannedJ)
        {
            State = State with { CapacityJ = capacityJ };
            detour ??= new Detour(mission, _flight, timeS, null, State.Confirmed);
        }

        if (detour is not null)
        {
            Change(_flight.After(mission, detour, cancellation), spentJ, isReported: true, cancellation);
        }

        var (toM, untilS) = onPlan ?? new Confirmed(positionM, timeS);
        State = State with { Confirmed = new(Math.Max(toM, State.Confirmed.ToM), Math.Max(untilS, State.Confirmed.UntilS)) };
        return detour?.Shortfalls ?? [];
    }

    private void Change(CorridorFlight flight, double spentJ, bool isReported, CancellationToken cancellation)
    {
        flight = State.CapacityJ is { } capacityJ ? flight.Within(mission, capacityJ - spentJ, cancellation) : flight;
        State = State with { Flight = isReported || State.Flight is not null ? flight : null };
        Adopt(flight, spentJ);
    }

    private void Adopt(CorridorFlight flight, double spentJ)
    {
        (_flight, State, _lastUploadEndsS) = (flight, State with { SpentBeforePlanJ = spentJ }, []);
        _planJ = new RunningTotal(
            flight.Plan.Legs.Select((leg, index) => (leg.StartS, leg.EndS, flight.Plan.LegEnergyJ(mission, index))));
        foreach (var service in flight.Plan.Services.Where(service => service.EndS > service.StartS))
        {
            _lastUploadEndsS[service.NodeIndex] = service.EndS;
        }
    }

    private double SpentJ(double timeS) => State.SpentBeforePlanJ + _planJ!.TotalAt(timeS);

    private CorridorFrame FrameOf(int slot, SlotSpan span)
    {
        var (legs, at) = (_flight.Plan.Legs, _flight.Plan.StateAt(span.ToS));
        var next = Sorted.FirstAtLeast(legs.AsSpan(), Math.BitIncrement(span.ToS), leg => leg.EndS);
        return new CorridorFrame
        {
            Slot = slot,
            TimeS = at.TimeS,
            PositionM = at.PositionM,
            AltitudeM = at.AltitudeM,
            EnergyJ = SpentJ(span.ToS),
            BatteryJ = (State.CapacityJ ?? (mission.BatteryWh * Energy.JPerWh)) - SpentJ(span.ToS),
            Uploading = [.. _flight.ServicesBetween(span.FromS, span.ToS).Select(service => service.Node).Distinct()],
            Setpoint = next < legs.Length
                ? new CorridorSetpoint(legs[next].SpeedMps, legs[next].ToM, legs[next].AltitudeM, legs[next].EndS)
                : null,
        };
    }
}
