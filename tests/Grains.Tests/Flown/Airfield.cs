using System.Collections.Concurrent;
using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Missions;
using Microsoft.Extensions.DependencyInjection;

namespace Fleet.Grains.Tests.Flown;

/// <summary>Clusters and runs that the tests of corridor and hover missions share.</summary>
internal static class Airfield
{
    /// <summary>
    /// It scatters grains, checkpoints whenever it can, and lets a recorded mission get only a slot or two ahead.
    /// </summary>
    public static Task<Cluster> WatchedAsync(short silos = 1, CallLog calls = null) => Cluster.StartAsync(silos, silo =>
    {
        silo.Configure<MissionOptions>(options => (options.CheckpointEvery, options.FrameBufferItems) = (TimeSpan.Zero, 2));
        silo.Services.AddSingleton<PlacementStrategy, RandomPlacement>();
        silo.AddIncomingGrainCallFilter(context => calls?.Invoke(context) ?? context.Invoke());
    });

    /// <summary>It never checkpoints, as in <c>fleet run</c>.</summary>
    public static Task<Cluster> FastAsync() =>
        Cluster.StartAsync(
            configure: silo => silo.Configure<MissionOptions>(options => options.CheckpointEvery = TimeSpan.MaxValue));

    /// <param name="watch">Gets the mission's grain and each new frame, before the mission may go on.</param>
    public static async Task<(MissionResult Result, List<TFrame> Frames)> RecordAsync<TFrame>(
        this Cluster cluster, Mission mission, IEnumerable<ScheduledInput> script = null,
        Func<IMissionGrain, TFrame, Task> watch = null)
        where TFrame : MissionFrame
    {
        using var patience = new CancellationTokenSource(Cluster.Patience);
        var (grain, frames) = (await cluster.LaunchAsync(mission, script, recorded: true), new List<TFrame>());
        while (true)
        {
            var update = await grain.FollowAsync(frames.Count).WaitAsync(patience.Token);
            foreach (var frame in update.Frames.Cast<TFrame>())
            {
                frames.Add(frame);
                await (watch?.Invoke(grain, frame) ?? Task.CompletedTask);
            }

            if (update.Status.HasEnded)
            {
                Assert.True(update.Status.Result is not null, $"{mission.Policy}, seed {mission.Seed}: {update.Status.Failure}");
                return (update.Status.Result, frames);
            }
        }
    }

    /// <param name="part">A participant's name, or null for the mission itself.</param>
    public static Task LoseAsync(this Cluster cluster, IMissionGrain mission, string grainType, string part) =>
        cluster.Silos.DeactivateAsync(
            part is null ? mission.GetGrainId() : GrainId.Create(grainType, $"{mission.GetPrimaryKeyString()}/{part}"));

    public static async Task<long> LastEpochAsync(this Cluster cluster) =>
        (await cluster.QueryAsync<long>($"SELECT epoch FROM missions")).Max();
}

/// <summary>The methods that each participant was called with, in order.</summary>
internal sealed class CallLog
{
    private readonly ConcurrentQueue<(string Key, string Method)> _calls = [];

    public Task Invoke(IIncomingGrainCallContext context)
    {
        _calls.Enqueue((context.TargetId.Key.ToString(), context.MethodName));
        return context.Invoke();
    }

    public string[] To(string part) =>
        [.. _calls.Where(call => call.Key.EndsWith($"/{part}", StringComparison.Ordinal)).Select(call => call.Method)];
}
