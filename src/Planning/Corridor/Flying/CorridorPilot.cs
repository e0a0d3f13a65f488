using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>
/// Flies a corridor mission slot by slot, and re-plans when it hears a node or the UAV reports that it is off its plan.
/// Call <see cref="Plan"/> first and whenever there is such news, <see cref="Fly"/> in every slot, and <see cref="Finish"/>
/// after the last. Planning may take long. Flying only samples the plan, at a cost that is logarithmic in its size.
/// </summary>
/// <param name="saved">The <see cref="State"/> at a checkpoint, or null at take-off.</param>
internal sealed class CorridorPilot(CorridorMission mission, CorridorPilotState? saved)
{
    // A battery is lower than planned once it falls short by this share of its capacity.
    private const double LowBatteryShare = 0.01;

    private FlightSampler? _sampler;

    // The time up to which Fly has flown. It lies inside a slot if the UAV reached a node's control range there.
    private double _nowS;

    public CorridorPilotState State { get; private set; } = saved ?? new CorridorPilotState();

    private FlightSampler Sampler => _sampler ?? throw new InvalidOperationException("The pilot has not planned yet.");

    private CorridorFlight Flight => Sampler.Flight;

    /// <summary>The battery's energy at take-off, as lowered by any report. Null while no limit is known.</summary>
    private double? CapacityJ => State.CapacityJ ?? (mission.BatteryWh * Energy.JPerWh);

    /// <summary>Makes or restores the plan on the first call, then applies the report, and then the announcements.</summary>
    /// <param name="report">Where the UAV says it is at the start of the slot, or null if it has said nothing.</param>
    /// <param name="heard">The nodes that have announced themselves since the last call, in order.</param>
    /// <exception cref="InfeasibleException">At take-off, the mission's policy cannot serve every node that it must.</exception>
    public CorridorOutlook Plan(int slot, CorridorInput? report, Announcement[] heard, CancellationToken cancellation)
    {
        _sampler ??= new FlightSampler(mission, State.Flight ?? PlanWithoutReports(cancellation), State.SpentBeforePlanJ);
        var previous = _sampler;

        LostUpload[] lostUploads = [];
        if (report is not null)
        {
            lostUploads = ApplyReport(report, SlotSpan.Of(mission, slot).FromS, cancellation);
        }

        ApplyAnnouncements(heard, cancellation);

        var slotCount = SlotSpan.CountFor(mission, Flight.Plan.EndS);
        return new CorridorOutlook(slotCount, lostUploads, ReleasedNodes(previous, heard, lostUploads))
        {
            MissedCount = Flight.Missed.Count + Flight.Plan.Missed.Length,
        };
    }

    /// <summary>
    /// Flies to the end of the slot, or only until the UAV reaches the place where the next node is heard. In that case,
    /// give the announcement to <see cref="Plan"/>, and call this again for the rest of the same slot.
    /// </summary>
    /// <param name="nextNodeM">Where the next node is heard, or null if all have been.</param>
    public CorridorStep Fly(int slot, double? nextNodeM)
    {
        var span = SlotSpan.Of(mission, slot);
        var fromS = Math.Max(_nowS, span.FromS);
        var nextNodeS = nextNodeM is { } positionM ? Flight.ArrivalS(positionM) : double.PositiveInfinity;
        _nowS = Math.Clamp(nextNodeS, fromS, span.ToS);
        var contacts = Sampler.ContactsBetween(fromS, _nowS);

        // Every node must be heard before the flight ends.
        var endsWithNodeUnheard = nextNodeM is not null && Flight.Plan.EndS <= span.ToS;
        if (nextNodeS <= span.ToS || endsWithNodeUnheard)
        {
            return new CorridorStep(contacts, HasReachedNode: true, Frame: null);
        }

        return new CorridorStep(contacts, HasReachedNode: false, Sampler.FrameOf(slot, CapacityJ));
    }

    /// <summary>Returns the result of the whole flight, after checking it against what the nodes sent.</summary>
    /// <param name="receivedS">The total upload time by the nodes' own count.</param>
    /// <exception cref="InvalidOperationException">That total differs from the result's.</exception>
    public CorridorResult Finish(double receivedS)
    {
        // The result has a battery margin only if the mission gives a battery. The margin then follows the reports.
        var batteryWh = mission.BatteryWh;
        if (batteryWh is not null && State.CapacityJ is { } reportedJ)
        {
            batteryWh = reportedJ / Energy.JPerWh;
        }

        var result = Flight.Finish(mission with { BatteryWh = batteryWh });
        var expectedS = ExpectedUploadS(result);

        // Each service may be off by what the planners forgive, and the sum rounds once in each slot.
        var toleranceS = (10 * Tolerance.LateS * (1 + result.Services.Length)) + (1e-8 * expectedS);
        if (Math.Abs(receivedS - expectedS) <= toleranceS)
        {
            return result;
        }

        throw new InvalidOperationException(
            $"The nodes uploaded for {receivedS:G12} s, but the flight should have collected {expectedS:G12} s.");
    }

    // Until a report changes it, the flight follows from the mission and the nodes heard, so a checkpoint does not hold it.
    private CorridorFlight PlanWithoutReports(CancellationToken cancellation)
    {
        var flight = CorridorFlight.Start(mission, cancellation);
        var heard = State.HeardCount == 0 ? [] : Announcement.AllOf(mission)[..State.HeardCount];
        return flight.Hear(mission, heard, cancellation);
    }

    /// <summary>Re-plans if the UAV is off its plan or its battery is lower than planned.</summary>
    /// <returns>The uploads that the UAV turns out not to have received in full.</returns>
    private LostUpload[] ApplyReport(CorridorInput report, double timeS, CancellationToken cancellation)
    {
        // At take-off the UAV has had no time to leave its plan, whatever position it reports.
        var progress = timeS == 0 ? State.Confirmed : PlanConformance.Confirm(mission, Flight, timeS, report.PositionM);
        if (progress is { } onPlan)
        {
            return ApplyReportOnPlan(report, timeS, onPlan, cancellation);
        }

        return ApplyReportOffPlan(report, timeS, cancellation);
    }

    private LostUpload[] ApplyReportOnPlan(
        CorridorInput report, double timeS, ConfirmedProgress progress, CancellationToken cancellation)
    {
        LostUpload[] lostUploads = [];
        var spentJ = Sampler.SpentJ(timeS);
        if (LoweredCapacityJ(report, spentJ) is { } capacityJ)
        {
            State = State with { CapacityJ = capacityJ };
            var reconstruction = FlightReconstruction.OnPlan(mission, Flight, timeS);
            ReplanAfter(reconstruction, spentJ, cancellation);
            lostUploads = reconstruction.LostUploads;
        }

        State = State with { Confirmed = State.Confirmed.ExtendedTo(progress) };
        return lostUploads;
    }

    private LostUpload[] ApplyReportOffPlan(CorridorInput report, double timeS, CancellationToken cancellation)
    {
        // The flight never goes backward, so a UAV that has drifted back counts as waiting where it was.
        var positionM = Math.Min(Math.Max(report.PositionM, State.Confirmed.ToM), mission.LengthM);
        var reconstruction = FlightReconstruction.OffPlan(mission, Flight, timeS, positionM, State.Confirmed);
        var spentJ = reconstruction.Flown.EnergyJ(mission);
        if (LoweredCapacityJ(report, spentJ) is { } capacityJ)
        {
            State = State with { CapacityJ = capacityJ };
        }

        ReplanAfter(reconstruction, spentJ, cancellation);
        State = State with { Confirmed = State.Confirmed.ExtendedTo(new ConfirmedProgress(positionM, timeS)) };
        return reconstruction.LostUploads;
    }

    /// <summary>
    /// Returns the capacity at take-off that would explain the report's battery reading, or null unless that is lower than
    /// planned. A reading is kept in this form because it stays true for as long as the UAV spends as planned.
    /// </summary>
    private double? LoweredCapacityJ(CorridorInput report, double spentJ)
    {
        if (report.BatteryWh is not { } remainingWh)
        {
            return null;
        }

        var impliedJ = spentJ + (remainingWh * Energy.JPerWh);
        var plannedJ = CapacityJ ?? double.PositiveInfinity;
        return impliedJ < (1 - LowBatteryShare) * plannedJ ? impliedJ : null;
    }

    private void ReplanAfter(FlightReconstruction reconstruction, double spentJ, CancellationToken cancellation)
    {
        var replanned = Flight.ReplanAfter(mission, reconstruction, cancellation);
        Adopt(replanned, spentJ, isCausedByReport: true, cancellation);
    }

    private void ApplyAnnouncements(Announcement[] heard, CancellationToken cancellation)
    {
        // A UAV that is early may have passed the place where it should have heard a node.
        var planStartM = Flight.Plan.From.PositionM;
        var heardAhead = heard.Select(node => node with { PositionM = Math.Max(node.PositionM, planStartM) });
        var replanned = Flight.Hear(mission, heardAhead, cancellation);
        State = State with { HeardCount = State.HeardCount + heard.Length };
        if (!ReferenceEquals(replanned, Flight))
        {
            Adopt(replanned, Sampler.SpentJ(replanned.Plan.From.TimeS), isCausedByReport: false, cancellation);
        }
    }

    /// <summary>Makes a new flight the current one, after fitting it to the battery if a report has found that low.</summary>
    /// <param name="spentJ">The energy spent before the flight's new plan starts.</param>
    private void Adopt(CorridorFlight flight, double spentJ, bool isCausedByReport, CancellationToken cancellation)
    {
        if (State.CapacityJ is { } capacityJ)
        {
            flight = flight.FitToBattery(mission, capacityJ - spentJ, cancellation);
        }

        // Once a report has changed the flight, the mission alone cannot give it again, so checkpoints must hold it.
        var mustBeStored = isCausedByReport || State.Flight is not null;
        State = State with { Flight = mustBeStored ? flight : null, SpentBeforePlanJ = spentJ };
        _sampler = new FlightSampler(mission, flight, spentJ);
    }

    /// <summary>Of the nodes that the latest news concerns, returns those with no upload ahead in the current plan.</summary>
    private int[] ReleasedNodes(FlightSampler previous, Announcement[] heard, LostUpload[] lostUploads)
    {
        var concerned = heard.Select(node => node.NodeIndex).Concat(lostUploads.Select(lost => lost.NodeIndex));
        if (!ReferenceEquals(previous, Sampler))
        {
            concerned = concerned.Concat(previous.UploadingNodes);
        }

        return [.. concerned.Where(nodeIndex => !Sampler.HasUploadAfter(nodeIndex, _nowS))];
    }

    // A served node sends its whole upload. A missed node may have sent a part before it was given up.
    private double ExpectedUploadS(CorridorResult result)
    {
        var missedIds = result.Missed.Select(missed => missed.Node).ToHashSet();
        var servedS = mission.Nodes.Where(node => !missedIds.Contains(node.Id)).Sum(node => node.UploadS);
        var partialS = result.Services.Where(service => missedIds.Contains(service.Node)).Sum(service => service.DurationS);
        return servedS + partialS;
    }
}
