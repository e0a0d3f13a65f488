using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Missions;
using Microsoft.Extensions.DependencyInjection;

namespace Fleet.Grains.Tests.Flown;

/// <summary>Clusters and runs that the tests of corridor and hover missions share.</summary>
internal static class FlightClusters
{
    /// <summary>
    /// Starts a cluster that places grains at random, checkpoints whenever it can, and lets a recorded mission get only a slot
    /// or two ahead of its reader.
    /// </summary>
    public static Task<Cluster> WatchedAsync(short silos = 1, CallLog calls = null) => Cluster.StartAsync(silos, silo =>
    {
        silo.Configure<MissionOptions>(options =>
        {
            options.CheckpointEvery = TimeSpan.Zero;
            options.FrameBufferItems = 2;
        });
        silo.Services.AddSingleton<PlacementStrategy, RandomPlacement>();
        silo.AddIncomingGrainCallFilter(context => calls is null ? context.Invoke() : calls.Invoke(context));
    });

    /// <summary>Starts a cluster that never checkpoints, as in <c>fleet run</c>.</summary>
    public static Task<Cluster> FastAsync() => Cluster.StartAsync(
        configure: silo => silo.Configure<MissionOptions>(options => options.CheckpointEvery = TimeSpan.MaxValue));

    /// <summary>Runs a recorded mission to its end, and asserts that it has a result.</summary>
    /// <param name="watch">Gets the mission's grain and each new frame, before the mission may go on.</param>
    public static async Task<(MissionResult Result, List<TFrame> Frames)> RecordAsync<TFrame>(
        this Cluster cluster,
        Mission mission,
        IEnumerable<ScheduledInput> scheduledInputs = null,
        Func<IMissionGrain, TFrame, Task> watch = null)
        where TFrame : MissionFrame
    {
        using var timeout = new CancellationTokenSource(Cluster.Timeout);
        var grain = await cluster.LaunchAsync(mission, scheduledInputs, recorded: true);
        var frames = new List<TFrame>();
        while (true)
        {
            var update = await grain.FollowAsync(frames.Count).WaitAsync(timeout.Token);
            foreach (var frame in update.Frames.Cast<TFrame>())
            {
                frames.Add(frame);
                if (watch is not null)
                {
                    await watch(grain, frame);
                }
            }

            if (update.Status.HasEnded)
            {
                Assert.True(update.Status.Result is not null, $"{mission.Policy}, seed {mission.Seed}: {update.Status.Failure}");
                return (update.Status.Result, frames);
            }
        }
    }

    /// <summary>Deactivates one of a mission's grains, so that it loses its state.</summary>
    /// <param name="participant">A participant's role and index, or null for the mission itself.</param>
    public static Task LoseAsync(this Cluster cluster, IMissionGrain mission, string grainType, string participant)
    {
        var grainId = participant is null
            ? mission.GetGrainId()
            : GrainId.Create(grainType, $"{mission.GetPrimaryKeyString()}/{participant}");
        return cluster.Silos.DeactivateAsync(grainId);
    }

    /// <summary>The highest epoch that any of the cluster's missions has reached.</summary>
    public static async Task<long> LastEpochAsync(this Cluster cluster)
    {
        var epochs = await cluster.QueryAsync<long>($"SELECT epoch FROM missions");
        return epochs.Max();
    }
}
