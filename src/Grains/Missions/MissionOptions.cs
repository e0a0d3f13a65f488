namespace Fleet.Grains.Missions;

/// <summary>The limits and intervals with which a silo runs missions.</summary>
internal sealed class MissionOptions
{
    /// <summary>The maximum load of all unfinished missions together. The default is about 500 MB of memory.</summary>
    public long MaxLoad { get; set; } = 5_000_000;

    /// <summary>The maximum number of missions that have not ended, drafts included.</summary>
    public int MaxUnfinishedMissions { get; set; } = 10_000;

    /// <summary>The wall-clock time between checkpoints, and so about the most that a recovery replays.</summary>
    public TimeSpan CheckpointEvery { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>The wait before recovering. It doubles while recoveries fail, up to <see cref="LongestRetryDelay"/>.</summary>
    public TimeSpan FirstRetryDelay { get; set; } = TimeSpan.FromMilliseconds(50);

    /// <summary>The maximum wait between two attempts to recover.</summary>
    public TimeSpan LongestRetryDelay { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>How many grants and other items a recorded mission holds for its reader before it waits.</summary>
    public int FrameBufferItems { get; set; } = 100_000;

    /// <summary>The longest that a call to follow or watch a mission waits for frames.</summary>
    public TimeSpan FollowWait { get; set; } = TimeSpan.FromMilliseconds(100);

    /// <summary>The maximum number of a mission's views that are kept for replay. 0 keeps none.</summary>
    public int HistoryViews { get; set; } = 256;

    /// <summary>
    /// A mission with more load spreads its participants over the cluster. A smaller one keeps them on its own silo.
    /// </summary>
    public long SpreadAboveLoad { get; set; } = 100_000;

    /// <summary>How often a silo looks for missions that nobody is running.</summary>
    public TimeSpan SweepEvery { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a mission is kept after it ends. Null keeps it until it is deleted.</summary>
    public TimeSpan? Retention { get; set; }

    /// <summary>The clock of slots, checkpoints and retention.</summary>
    public TimeProvider Time { get; set; } = TimeProvider.System;
}
