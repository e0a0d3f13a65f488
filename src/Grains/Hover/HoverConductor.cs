using Fleet.Contracts.Hover;
using Fleet.Grains.Missions;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Hover;

/// <summary>Plays the slots of a hover mission. <see cref="PlayAsync"/> has one whole slot, from top to bottom.</summary>
internal sealed class HoverConductor(HoverMission mission, ParticipantSet participants, ParticipantHandle<IHoverUavGrain> uav)
    : Conductor
{
    // A device is sent only its own part of the mission.
    private readonly OnDemandParticipants<IDeviceGrain> _devices = new(
        participants,
        "device",
        index => mission with { Devices = [mission.Devices[index]], Points = [], Conditions = FlightConditions.None });

    private HoverTally _tally = participants.SavedConductorState<HoverTally>() ?? new HoverTally();
    private HoverResult? _plan;
    private int? _slots;

    public override int? Slots => _slots;

    public override UavUse[] UavUses => [new UavUse(_tally.DrainedJ) { TakeOffJ = mission.Uav.BatteryWh * Energy.JPerWh }];

    public override MissionReading Reading => new(_tally.DrainedJ, _tally.UploadedBytes);

    public static async Task<HoverConductor> JoinAsync(HoverMission mission, ParticipantSet participants)
    {
        var uav = await participants.JoinAsync<IHoverUavGrain>("uav", 0, mission);
        return new HoverConductor(mission, participants, uav);
    }

    public override object Save() => _tally;

    public override async Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest frameRequest, CancellationToken cancellation)
    {
        // The UAV runs the scheduler before its first slot. Then it flies, and names the devices that it charges and listens to.
        _plan ??= await uav.SolveAsync((grain, stamp) => grain.PlanAsync(stamp), cancellation);
        _slots ??= SlotSpan.CountFor(mission, _plan.DurationS);
        var (contacts, uavFrame) = await uav.Grain.FlyAsync(uav.NextStamp());

        // A device announces itself at its first contact, uploads what its harvest pays for, and leaves after its last contact.
        foreach (var contact in contacts)
        {
            cancellation.ThrowIfCancellationRequested();
            if (contact.IsFirst)
            {
                var announced = await _devices.QueryAsync(contact.Device, (grain, stamp) => grain.AnnounceAsync(stamp));
                _tally = _tally.WithAnnouncement(announced);
            }

            var receipt = await _devices.UpdateAsync(contact.Device, (grain, stamp) => grain.ServeAsync(stamp, contact));
            _tally = _tally.WithReceipt(mission.Devices[contact.Device], contact, receipt);
            if (contact.IsLast)
            {
                await _devices.DismissAsync(contact.Device);
            }
        }

        var frame = uavFrame with { UploadedBytes = _tally.UploadedBytes };
        _tally = _tally with { DrainedJ = frame.EnergyJ };

        // Once the UAV is home, the plan is the result, provided that the devices have sent all that they announced.
        var isLastSlot = participants.Slot + 1 == _slots;
        var result = isLastSlot ? _tally.Confirm(mission, _plan) : null;
        return new SlotOutcome(frameRequest.Record ? frame : null, frame, result);
    }
}
