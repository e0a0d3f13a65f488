namespace Fleet.Contracts;

/// <summary>Where a mission is in its life. <c>MissionStateMachine</c> in the grains has the transitions.</summary>
internal enum MissionState
{
    /// <summary>Stored, but still waiting for its scheduled inputs and its start. Users never see it.</summary>
    Draft,

    /// <summary>Waiting for UAVs or airspace from its fleet.</summary>
    Queued,

    /// <summary>Playing slots, or recovering in order to.</summary>
    Running,

    /// <summary>Stopped between two slots. It keeps its UAVs.</summary>
    Paused,

    /// <summary>Ended with a result.</summary>
    Completed,

    /// <summary>Ended at a user's request.</summary>
    Cancelled,

    /// <summary>Ended with a <see cref="MissionFailure"/>.</summary>
    Failed,
}

/// <summary>Spells mission states.</summary>
internal static class MissionStateNames
{
    /// <summary>The state's name in the database, in messages and in the labels of metrics.</summary>
    public static string LowerCaseName(this MissionState state) => state.ToString().ToLowerInvariant();
}
