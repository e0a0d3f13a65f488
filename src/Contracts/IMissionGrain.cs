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
    /// <summary>Stores a draft, which waits for its script and <see cref="StartAsync"/>.</summary>
    [Alias("create")]
    Task CreateAsync(Submission submission);

    /// <summary>Stores one page of the script. Pages count from 0, in order of slot.</summary>
    [Alias("add-script")]
    Task AddScheduledInputsAsync(int page, [Immutable] ScheduledInput[] inputs);

    /// <summary>Runs the draft, or puts it in its fleet's queue.</summary>
    [Alias("start")]
    Task StartAsync();

    [Alias("status")]
    Task<MissionStatus> StatusAsync();

    /// <summary>The mission without its bulk, with its fleet's UAVs in place once it has them.</summary>
    [Alias("outline")]
    Task<Mission> OutlineAsync();

    /// <summary>Stops it between two slots. It keeps its UAVs.</summary>
    [Alias("pause")]
    Task<MissionStatus> PauseAsync();

    [Alias("resume")]
    Task<MissionStatus> ResumeAsync();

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
    /// Waits a moment for news, then answers with the recorded frames from a slot on. Earlier ones are dropped.
    /// </summary>
    [Alias("follow")]
    Task<MissionUpdate> FollowAsync(int fromSlot);

    /// <summary>
    /// Waits a moment for news, then answers with the recent views after a slot. The mission never waits for this.
    /// </summary>
    /// <param name="afterSlot">Null for only the latest.</param>
    [Alias("watch")]
    Task<MissionUpdate> WatchAsync(int? afterSlot);

    /// <summary>Views spread evenly over the mission so far.</summary>
    [Alias("history")]
    Task<MissionUpdate> HistoryAsync();

    /// <summary>Resumes it if it should be running and is not.</summary>
    [OneWay, Alias("wake")]
    Task WakeAsync();
}

/// <summary>A mission as it is handed in.</summary>
[GenerateSerializer, Immutable, Alias("submission")]
internal sealed record Submission([property: Id(0)] Mission Mission)
{
    /// <summary>Whether it keeps every frame for <see cref="IMissionGrain.FollowAsync"/>, and waits for a slow reader.</summary>
    [Id(1)]
    public bool Recorded { get; init; }

    [Id(2)]
    public string? Fleet { get; init; }

    /// <summary>Tells a repeat from a different request under the same id.</summary>
    [Id(3)]
    public string RequestHash { get; init; } = "";
}

[GenerateSerializer, Immutable, Alias("mission-update")]
internal sealed record MissionUpdate([property: Id(0)] MissionStatus Status, [property: Id(1)] MissionFrame[] Frames);
