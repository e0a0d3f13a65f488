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

/// <summary>The frames that were wished for (a view may come unasked), and the result once the mission ends.</summary>
internal readonly record struct SlotOutcome(MissionFrame? Record, MissionFrame? View, MissionResult? Result);

/// <summary>The slots of one kind of mission. Clock, storage and recovery are not its concern.</summary>
internal abstract class Conductor
{
    /// <summary>How many slots the mission will take, where that is known.</summary>
    public abstract int? Slots { get; }

    /// <summary>What the mission has done to each of its UAVs so far.</summary>
    public abstract UavUse[] UavUses { get; }

    /// <summary>For the metrics. It is read after every slot.</summary>
    public abstract MissionReading Reading { get; }

    /// <summary>How many ground nodes the mission has given up so far.</summary>
    public virtual int MissedNodes => 0;

    /// <summary>Casts the participants, and restores itself and them if the stage has a checkpoint.</summary>
    public static async Task<Conductor> JoinAsync(Mission mission, ParticipantSet stage) => mission switch
    {
        OffloadMission offload => await OffloadConductor.JoinAsync(offload, stage),
        CorridorMission corridor => await CorridorConductor.JoinAsync(corridor, stage),
        HoverMission hover => await HoverConductor.JoinAsync(hover, stage),
        _ => throw new NotSupportedException($"No conductor for a {mission.Kind} mission."),
    };

    /// <summary>Its own state between two slots, to come back from <see cref="ParticipantSet.Saved{T}"/>.</summary>
    public abstract object Save();

    /// <summary>Why the mission as it now stands cannot take an input, or null if it can.</summary>
    public virtual string? Problem(MissionInput input) => null;

    public abstract Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest wish, CancellationToken cancellation);
}
