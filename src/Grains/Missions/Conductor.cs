using Fleet.Grains.Corridor;
using Fleet.Grains.Hover;
using Fleet.Grains.Offload;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Corridor;
using Fleet.Planning.Fleets;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Grains.Missions;

/// <summary>What one slot produced.</summary>
/// <param name="Record">The full frame, if the <see cref="FrameRequest"/> asked for it.</param>
/// <param name="View">The frame of bounded size. A conductor may give one that was not asked for.</param>
/// <param name="Result">Null until the mission's last slot.</param>
internal readonly record struct SlotOutcome(MissionFrame? Record, MissionFrame? View, MissionResult? Result);

/// <summary>
/// Plays the slots of one kind of mission by calling its participants. <see cref="MissionEpoch"/> sees to the clock, storage
/// and recovery.
/// </summary>
internal abstract class Conductor
{
    /// <summary>How many slots the mission will take, where that is known.</summary>
    public abstract int? Slots { get; }

    /// <summary>What the mission has done to each of its UAVs so far.</summary>
    public abstract UavUse[] UavUses { get; }

    /// <summary>The figures for the metrics. They are read after every slot.</summary>
    public abstract MissionReading Reading { get; }

    /// <summary>How many ground nodes the mission has given up so far.</summary>
    public virtual int MissedNodes => 0;

    /// <summary>Creates the conductor for a mission's kind and has its participants join, from the checkpoint if any.</summary>
    public static async Task<Conductor> JoinAsync(Mission mission, ParticipantSet participants) => mission switch
    {
        OffloadMission offload => await OffloadConductor.JoinAsync(offload, participants),
        CorridorMission corridor => await CorridorConductor.JoinAsync(corridor, participants),
        HoverMission hover => await HoverConductor.JoinAsync(hover, participants),
        _ => throw new NotSupportedException($"No conductor for a {mission.Kind} mission."),
    };

    /// <summary>Returns its state between two slots. <see cref="ParticipantSet.SavedConductorState{T}"/> gives it back.</summary>
    public abstract object Save();

    /// <summary>Why the mission as it now stands cannot take an input, or null if it can.</summary>
    public virtual string? ProblemWith(MissionInput input) => null;

    /// <summary>Plays the slot <see cref="ParticipantSet.Slot"/>. After an exception, the conductor is not used again.</summary>
    /// <param name="inputs">The inputs that take effect at the start of the slot, scheduled ones first.</param>
    public abstract Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest frameRequest, CancellationToken cancellation);
}
