using Fleet.Grains.Missions;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Fleets;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Grains.Offload;

/// <summary>Plays an offload mission over grains. <see cref="OffloadSlotSequence"/> has the steps of a slot.</summary>
internal sealed class OffloadConductor : Conductor
{
    private readonly OffloadMission _mission;
    private readonly Dispatcher _dispatcher;
    private readonly OffloadSlotSequence _sequence;
    private readonly OffloadCounters _counters;

    private OffloadConductor(OffloadMission mission, Dispatcher dispatcher, GrainParticipants grains, bool isRestored)
    {
        _mission = mission;
        _dispatcher = dispatcher;
        _sequence = new OffloadSlotSequence(dispatcher, grains);
        _counters = new OffloadCounters(dispatcher, isRestored);
    }

    public override int? Slots => _mission.Slots;

    public override UavUse[] UavUses => [.. _mission.Uavs.Zip(_dispatcher.State.Uavs, UseOf)];

    public override MissionReading Reading => _counters.Reading;

    /// <summary>Joins the mission's participants, and restores them and the dispatcher if there is a checkpoint.</summary>
    public static async Task<OffloadConductor> JoinAsync(OffloadMission mission, ParticipantSet participants)
    {
        var dispatcher = new Dispatcher(mission, participants.SavedConductorState<DispatcherState>());
        var grains = await GrainParticipants.JoinAsync(mission, participants, dispatcher.Directory);
        return new OffloadConductor(mission, dispatcher, grains, isRestored: participants.Slot > 0);
    }

    public override object Save() => _dispatcher.Save();

    public override string? ProblemWith(MissionInput input) =>
        input is LiveReport report && !_dispatcher.Directory.HasRoomFor(report)
            ? $"A mission takes at most {ClientDirectory.MaxOutsideClients:N0} outside clients."
            : null;

    public override async Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest frameRequest, CancellationToken cancellation)
    {
        var widenedRequest = _counters.Widen(frameRequest);
        var played = await _sequence.PlayAsync(inputs, widenedRequest);
        _counters.CountSlot(inputs, played, hasOverview: widenedRequest.View);

        // The closing step gives the result, and is no slot to show.
        var result = _dispatcher.Result;
        var view = frameRequest.View && result is null ? OffloadView.Of(_dispatcher, played.Blocks) : null;
        return new SlotOutcome(played.PreviousFrame, view, result);
    }

    private static UavUse UseOf(Uav uav, UavState state) =>
        new(state.DrainedJ, state.Phase == UavPhase.Lost) { TakeOffJ = uav.BatteryJ, Name = uav.Id };
}
