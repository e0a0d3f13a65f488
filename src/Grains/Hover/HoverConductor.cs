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

/// <summary>One slot of a hover mission, from top to bottom.</summary>
internal sealed class HoverConductor(HoverMission mission, ParticipantSet stage, ParticipantHandle<IHoverUavGrain> uav) : Conductor
{
    private readonly OnDemandParticipants<IDeviceGrain> _devices =
        new(stage, "device", index => mission with { Devices = [mission.Devices[index]], Points = [] });
    private HoverTally _tally = stage.Saved<HoverTally>() ?? new HoverTally();
    private HoverResult? _plan;
    private int? _slots;

    public override int? Slots => _slots;

    public override UavUse[] UavUses => [new UavUse(_tally.DrainedJ) { TakeOffJ = mission.Uav.BatteryWh * Energy.JPerWh }];

    public override MissionReading Reading => new(_tally.DrainedJ, _tally.UploadedBytes);

    public static async Task<HoverConductor> JoinAsync(HoverMission mission, ParticipantSet stage) =>
        new(mission, stage, await stage.JoinAsync<IHoverUavGrain>("uav", 0, mission));

    public override object Save() => _tally;

    public override async Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest wish, CancellationToken cancellation)
    {
        // The UAV runs the scheduler before its first slot. Then it flies, and says whom it charges and listens to.
        _plan ??= await uav.SolveAsync((grain, turn) => grain.PlanAsync(turn), cancellation);
        _slots ??= SlotSpan.CountFor(mission, _plan.DurationS);
        var (contacts, frame) = await uav.Grain.FlyAsync(uav.NextStamp());

        // A device announces itself when its turn begins, uploads what its harvest pays for, and leaves when it has sent all.
        foreach (var contact in contacts)
        {
            cancellation.ThrowIfCancellationRequested();
            if (contact.IsFirst)
            {
                _tally = _tally.Heard(await _devices.AskAsync(contact.Device, (grain, turn) => grain.AnnounceAsync(turn)));
            }

            var receipt = await _devices.TellAsync(contact.Device, (grain, turn) => grain.ServeAsync(turn, contact));
            _tally = _tally.Served(mission.Devices[contact.Device], contact, receipt);
            if (contact.IsLast)
            {
                await _devices.DismissAsync(contact.Device);
            }
        }

        // Once the UAV is home, the plan is the result if the devices bear it out.
        (frame, _tally) = (frame with { UploadedBytes = _tally.UploadedBytes }, _tally with { DrainedJ = frame.EnergyJ });
        return new SlotOutcome(
            wish.Record ? frame : null, frame, stage.Slot + 1 == _slots ? _tally.Confirm(mission, _plan) : null);
    }
}
