namespace Fleet.Grains.Missions;

internal sealed class MissionOptions
{
    /// <summary>The wall-clock time between checkpoints, and so about the most that a recovery replays.</summary>
    public TimeSpan CheckpointEvery { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>The wait before recovering. It doubles while recoveries fail, up to <see cref="LongestRetryDelay"/>.</summary>
    public TimeSpan FirstRetryDelay { get; set; } = TimeSpan.FromMilliseconds(50);

    public TimeSpan LongestRetryDelay { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>How many grants and other items a recorded mission holds for its reader before it waits.</summary>
    public int FrameBufferItems { get; set; } = 100_000;

    /// <summary>The longest that a follower waits for news.</summary>
    public TimeSpan FollowWait { get; set; } = TimeSpan.FromMilliseconds(100);
}
