using Fleet.Planning.Missions;

namespace Fleet.Contracts;

/// <summary>One mission, by id. It conducts the slots, and is the only part of a mission that stores anything.</summary>
[Alias("mission-grain")]
internal interface IMissionGrain : IGrainWithStringKey
{
    /// <summary>Stores the mission, which waits for its script and <see cref="StartAsync"/>. A repeat does nothing.</summary>
    /// <param name="recorded">Whether it keeps every frame for <see cref="FollowAsync"/>, and waits for a slow reader.</param>
    [Alias("create")]
    Task CreateAsync(Mission mission, bool recorded);

    /// <summary>Stores one page of the script. Pages count from 0, in order of slot. A repeat does nothing.</summary>
    [Alias("add-script")]
    Task AddScriptAsync(int page, [Immutable] ScriptedInput[] inputs);

    [Alias("start")]
    Task StartAsync();

    /// <summary>Stops it between two slots. A mission that has ended stays as it is.</summary>
    [Alias("cancel")]
    Task<MissionStatus> CancelAsync();

    /// <summary>Journals an input, and answers once it is stored. A batch with a known id counts once.</summary>
    /// <returns>The slot at whose start it takes effect.</returns>
    /// <exception cref="RefusedException">The input does not fit the mission, or the mission is not running.</exception>
    [Alias("submit")]
    Task<int> SubmitAsync(string batchId, MissionInput input);

    /// <summary>Waits a moment for news, then answers with the status and the frames from a slot on. Earlier frames are dropped.</summary>
    [Alias("follow")]
    Task<MissionUpdate> FollowAsync(int fromSlot);
}

[GenerateSerializer, Immutable, Alias("mission-update")]
internal sealed record MissionUpdate([property: Id(0)] MissionStatus Status, [property: Id(1)] MissionFrame[] Frames);
