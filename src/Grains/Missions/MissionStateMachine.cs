using Fleet.Contracts;
using static Fleet.Contracts.MissionState;

namespace Fleet.Grains.Missions;

/// <summary>A request to change a mission's state.</summary>
internal enum MissionTrigger
{
    /// <summary>The submitter starts a mission that has no fleet.</summary>
    Start,

    /// <summary>The submitter starts a mission that needs UAVs from a fleet.</summary>
    Enqueue,

    /// <summary>The fleet has found UAVs for the mission.</summary>
    AssignUavs,
    Pause,
    Resume,
    Cancel,

    /// <summary>The runner has played the last slot.</summary>
    Complete,

    /// <summary>The runner has given up.</summary>
    Fail,

    /// <summary>A user removes the mission's records.</summary>
    Delete,
}

/// <summary>
/// Says which request leads from which state to which, and refuses the rest. A caller that gets no answer sends its request
/// again, so a request that has already taken effect leads to the same state rather than to a refusal.
/// </summary>
internal static class MissionStateMachine
{
    /// <returns>The state after the request. For a deletion that is allowed, this is the present state.</returns>
    /// <exception cref="RefusedException">The request does not fit the state.</exception>
    public static MissionState Next(MissionState state, MissionTrigger trigger) => (trigger, state) switch
    {
        (MissionTrigger.Start, Draft) => Running,
        (MissionTrigger.Start, _) => state,

        (MissionTrigger.Enqueue, Draft) => Queued,
        (MissionTrigger.Enqueue, _) => state,

        (MissionTrigger.AssignUavs, Queued) => Running,
        (MissionTrigger.AssignUavs, _) => throw CannotBe("given UAVs", state),

        (MissionTrigger.Pause, Running or Paused) => Paused,
        (MissionTrigger.Pause, _) => throw CannotBe("paused", state),

        (MissionTrigger.Resume, Paused or Running) => Running,
        (MissionTrigger.Resume, _) => throw CannotBe("resumed", state),

        (MissionTrigger.Cancel, Draft or Queued or Running or Paused or Cancelled) => Cancelled,
        (MissionTrigger.Cancel, _) => throw CannotBe("cancelled", state),

        (MissionTrigger.Complete, Running) => Completed,
        (MissionTrigger.Complete, _) => throw CannotBe("completed", state),

        (MissionTrigger.Fail, Running) => Failed,
        (MissionTrigger.Fail, _) => throw CannotBe("marked as failed", state),

        (MissionTrigger.Delete, Completed or Cancelled or Failed) => state,
        (MissionTrigger.Delete, _) => throw new RefusedException(Refusal.Conflict, "The mission has not ended. Cancel it first."),

        _ => throw new ArgumentOutOfRangeException(nameof(trigger)),
    };

    /// <summary>The refusal of a request that does not fit the state.</summary>
    /// <param name="participle">What was asked, such as "paused".</param>
    public static RefusedException CannotBe(string participle, MissionState state) =>
        new(Refusal.Conflict, $"The mission is {state.LowerCaseName()}, so it cannot be {participle}.");
}
