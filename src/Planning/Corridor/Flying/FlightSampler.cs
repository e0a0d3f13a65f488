using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>
/// Reads energy, uploads and frames off a flight's current plan. Building one takes linear time, and finding a time in it
/// takes logarithmic time. Each re-plan needs a new one.
/// </summary>
internal sealed class FlightSampler
{
    private readonly CorridorMission _mission;
    private readonly double _spentBeforePlanJ;
    private readonly RunningTotal _planEnergyJ;

    // By node index, when the node's last upload in the plan ends. Uploads that take no time are left out.
    private readonly Dictionary<int, double> _lastUploadEndsS = [];

    public FlightSampler(CorridorMission mission, CorridorFlight flight, double spentBeforePlanJ)
    {
        _mission = mission;
        _spentBeforePlanJ = spentBeforePlanJ;
        Flight = flight;

        var plan = flight.Plan;
        _planEnergyJ = new RunningTotal(
            plan.Legs.Select((leg, index) => (leg.StartS, leg.EndS, plan.LegEnergyJ(mission, index))));
        foreach (var service in plan.Services)
        {
            if (service.EndS > service.StartS)
            {
                _lastUploadEndsS[service.NodeIndex] = service.EndS;
            }
        }
    }

    public CorridorFlight Flight { get; }

    /// <summary>The indices of the nodes that upload at some time in the plan.</summary>
    public IEnumerable<int> UploadingNodes => _lastUploadEndsS.Keys;

    /// <summary>Whether the plan has an upload from the node that ends strictly after a time.</summary>
    public bool HasUploadAfter(int nodeIndex, double timeS) =>
        _lastUploadEndsS.TryGetValue(nodeIndex, out var endS) && endS > timeS;

    /// <summary>The energy spent from take-off to a time that is not before the start of the plan.</summary>
    public double SpentJ(double timeS) => _spentBeforePlanJ + _planEnergyJ.TotalAt(timeS);

    /// <summary>Returns a contact for each part of an upload that falls between two times, in order of time.</summary>
    public NodeContact[] ContactsBetween(double fromS, double toS) => [.. Flight.ServicesBetween(fromS, toS).Select(ContactOf)];

    /// <summary>Returns the frame at the end of a slot.</summary>
    /// <param name="capacityJ">The battery's energy at take-off, or null if it has no limit.</param>
    public CorridorFrame FrameOf(int slot, double? capacityJ)
    {
        var span = SlotSpan.Of(_mission, slot);
        var state = Flight.Plan.StateAt(span.ToS);
        var spentJ = SpentJ(span.ToS);
        return new CorridorFrame
        {
            Slot = slot,
            TimeS = state.TimeS,
            PositionM = state.PositionM,
            AltitudeM = state.AltitudeM,
            EnergyJ = spentJ,
            BatteryJ = capacityJ is null ? null : capacityJ.Value - spentJ,
            Uploading = [.. Flight.ServicesBetween(span.FromS, span.ToS).Select(service => service.Node).Distinct()],
            Setpoint = SetpointAfter(span.ToS),
        };
    }

    private NodeContact ContactOf(Service service) => new(
        service.NodeIndex,
        service.DurationS,
        Flight.Plan.StateAt(service.StartS),
        Flight.Plan.StateAt(service.EndS),
        IsLast: service.EndS >= _lastUploadEndsS.GetValueOrDefault(service.NodeIndex));

    // The setpoint is the first leg that ends strictly after the time. There is none once the flight is over.
    private CorridorSetpoint? SetpointAfter(double timeS)
    {
        var legs = Flight.Plan.Legs;
        var index = Sorted.FirstAtLeast(legs.AsSpan(), Math.BitIncrement(timeS), leg => leg.EndS);
        if (index == legs.Length)
        {
            return null;
        }

        var next = legs[index];
        if (next.AccelerationMps2 == 0)
        {
            return new CorridorSetpoint(next.SpeedMps, next.ToM, next.AltitudeM, next.EndS);
        }

        // A change of speed is ordered a slot at a time.
        var untilS = Math.Min(next.EndS, timeS + _mission.SlotS);
        return new CorridorSetpoint(next.SpeedAt((timeS + untilS) / 2), next.PositionAt(untilS), next.AltitudeM, untilS);
    }
}
