using Fleet.Planning.Missions;
using Orleans.Concurrency;

namespace Fleet.Contracts;

/// <summary>
/// One mission, by id. It conducts the slots, and is the only part of a mission that stores anything.
/// Every call may be repeated, and any may end in a <see cref="RefusedException"/>.
/// </summary>
[Alias("mission-grain")]
internal interface IMissionGrain : IGrainWithStringKey
{
    /// <summary>Stores a draft, which waits for its scheduled inputs and <see cref="StartAsync"/>.</summary>
    [Alias("create")]
    Task CreateAsync(Submission submission);

    /// <summary>Stores one page of the scheduled inputs. Pages count from 0, in order of slot.</summary>
    [Alias("add-script")]
    Task AddScheduledInputsAsync(int page, [Immutable] ScheduledInput[] inputs);

    /// <summary>Runs the draft, or puts it in its fleet's queue.</summary>
    [Alias("start")]
    Task StartAsync();

    /// <summary>Returns the status. Like <see cref="WakeAsync"/>, it also restarts a mission that nobody is running.</summary>
    [Alias("status")]
    Task<MissionStatus> StatusAsync();

    /// <summary>Returns <see cref="Mission.Outline"/>, with the fleet's UAVs in place once they are assigned.</summary>
    [Alias("outline")]
    Task<Mission> OutlineAsync();

    /// <summary>Stops the mission between two slots. It keeps its UAVs.</summary>
    [Alias("pause")]
    Task<MissionStatus> PauseAsync();

    /// <summary>Continues a paused mission.</summary>
    [Alias("resume")]
    Task<MissionStatus> ResumeAsync();

    /// <summary>Ends the mission and frees its UAVs. It is refused if the mission has completed or failed.</summary>
    [Alias("cancel")]
    Task<MissionStatus> CancelAsync();

    /// <summary>Removes all records of a mission that has ended.</summary>
    [Alias("delete")]
    Task DeleteAsync();

    /// <summary>Journals an input, and answers once it is stored. A batch with a known id counts once.</summary>
    /// <returns>The slot at whose start it takes effect.</returns>
    [Alias("submit")]
    Task<int> SubmitAsync(string batchId, MissionInput input);

    /// <summary>
    /// Waits briefly for frames, then returns the status and the recorded frames from <paramref name="fromSlot"/> on.
    /// The call confirms that the reader has the earlier frames, so they are dropped.
    /// </summary>
    [Alias("follow")]
    Task<MissionUpdate> FollowAsync(int fromSlot);

    /// <summary>
    /// Waits briefly for a new view, then returns the status and the recent views after <paramref name="afterSlot"/>.
    /// The mission never waits for this reader.
    /// </summary>
    /// <param name="afterSlot">Null to get only the latest view.</param>
    [Alias("watch")]
    Task<MissionUpdate> WatchAsync(int? afterSlot);

    /// <summary>Returns the status, and views spread evenly over the mission so far.</summary>
    [Alias("history")]
    Task<MissionUpdate> HistoryAsync();

    /// <summary>Starts playing slots if the stored state is Running and this activation is not playing them.</summary>
    [OneWay, Alias("wake")]
    Task WakeAsync();
}

/// <summary>A mission as it is submitted, with how it is to be run.</summary>
[GenerateSerializer, Immutable, Alias("submission")]
internal sealed record Submission([property: Id(0)] Mission Mission)
{
    /// <summary>Whether it keeps every frame for <see cref="IMissionGrain.FollowAsync"/>, and waits for a slow reader.</summary>
    [Id(1)]
    public bool Recorded { get; init; }

    /// <summary>The id of the fleet whose UAVs fly it, or null to fly the scenario's own.</summary>
    [Id(2)]
    public string? Fleet { get; init; }

    /// <summary>Tells a repeat from a different request under the same id.</summary>
    [Id(3)]
    public string RequestHash { get; init; } = "";
}

/// <summary>A mission's status, with the frames that the caller asked for in order of slot.</summary>
[GenerateSerializer, Immutable, Alias("mission-update")]
internal sealed record MissionUpdate([property: Id(0)] MissionStatus Status, [property: Id(1)] MissionFrame[] Frames);
