using Fleet.Grains.Corridor;
using Fleet.Grains.Hover;
using Fleet.Grains.Offload;
using Fleet.Grains.Participants;
using Fleet.Planning.Corridor;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Grains.Missions;

/// <summary>Either may be missing: a frame unless the slot was recorded, and a result until the mission ends.</summary>
internal readonly record struct SlotOutcome(MissionFrame? Frame, MissionResult? Result);

/// <summary>The slots of one kind of mission. Clock, storage and recovery are not its concern.</summary>
internal abstract class Conductor
{
    /// <summary>How many slots the mission will take, where that is known.</summary>
    public abstract int? Slots { get; }

    /// <summary>Casts the participants, and restores itself and them if the stage has a checkpoint.</summary>
    public static async Task<Conductor> JoinAsync(Mission mission, Stage stage) => mission switch
    {
        OffloadMission offload => await OffloadConductor.JoinAsync(offload, stage),
        CorridorMission corridor => await CorridorConductor.JoinAsync(corridor, stage),
        HoverMission hover => await HoverConductor.JoinAsync(hover, stage),
        _ => throw new NotSupportedException($"No conductor for a {mission.Kind} mission."),
    };

    /// <summary>Its own state between two slots, to come back from <see cref="Stage.Saved{T}"/>.</summary>
    public abstract object Save();

    public abstract Task<SlotOutcome> PlayAsync(IReadOnlyList<MissionInput> inputs, bool recorded, CancellationToken cancellation);
}
