using Fleet.Contracts;
using Fleet.Grains.Participants;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Fleet.Grains.Tests.Flown;

public class SolvingTests
{
    private static readonly HoverMission Mission = new HoverField().Mission(deviceCount: 1);

    [Fact]
    public async Task A_long_solve_outlasts_its_calls_and_runs_once()
    {
        var gate = new Gate();
        await using var cluster = await Cluster.StartAsync(configure: silo => silo.Services.AddSingleton(gate));
        var grain = cluster.Grains.GetGrain<IGatedGrain>("solver");
        await grain.JoinAsync(new CallStamp(1, 0, 0), Mission, 0, null);

        Assert.Null(await grain.SolveAsync(new CallStamp(1, 0, 1)));
        Assert.Null(await grain.SolveAsync(new CallStamp(1, 0, 1)));
        gate.Opened.SetResult();
        string answer = null;
        while (answer is null)
        {
            answer = await grain.SolveAsync(new CallStamp(1, 0, 1));
        }

        Assert.Equal("solve 1", answer);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_solve_is_cancelled_when_its_grain_is_dismissed_or_a_later_epoch_takes_over(bool isDismissed)
    {
        var gate = new Gate();
        await using var cluster = await Cluster.StartAsync(configure: silo => silo.Services.AddSingleton(gate));
        var grain = cluster.Grains.GetGrain<IGatedGrain>("solver");
        await grain.JoinAsync(new CallStamp(1, 0, 0), Mission, 0, null);
        await grain.SolveAsync(new CallStamp(1, 0, 1));
        Assert.False(gate.Cancelled.Task.IsCompleted);

        if (isDismissed)
        {
            await grain.LeaveAsync(1);
        }
        else
        {
            await grain.JoinAsync(new CallStamp(2, 0, 0), Mission, 0, null);
            await grain.SolveAsync(new CallStamp(2, 0, 1));
        }

        Assert.Null(await Record.ExceptionAsync(() => gate.Cancelled.Task.WaitAsync(Cluster.Timeout)));
    }

    [Fact]
    public async Task A_mission_answers_and_can_be_cancelled_while_its_uav_is_planning()
    {
        var calls = new CallLog();
        await using var cluster = await FlightClusters.WatchedAsync(calls: calls);

        // Placing this many points takes minutes.
        var mission = new HoverField().Mission(deviceCount: 100_000) with { Points = [], ChoosePoints = 10_000 };
        var grain = await cluster.LaunchAsync(mission);
        while (calls.To("uav/0").Count(call => call == "PlanAsync") < 2)
        {
            var status = (await grain.FollowAsync(0)).Status;
            Assert.Equal((MissionState.Running, 0), (status.State, status.Slot));
        }

        Assert.Equal(MissionState.Cancelled, (await grain.CancelAsync()).State);
        using var timeout = new CancellationTokenSource(Cluster.Timeout);
        while (calls.To("uav/0")[^1] != "LeaveAsync")
        {
            await grain.FollowAsync(0).WaitAsync(timeout.Token);
        }

        Assert.DoesNotContain("FlyAsync", calls.To("uav/0"));
    }
}

/// <summary>Lets a test end a solve, and see whether the solve was cancelled.</summary>
internal sealed class Gate
{
    public TaskCompletionSource Opened { get; } = new();

    public TaskCompletionSource Cancelled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>A participant with nothing but one long solve.</summary>
[Alias("gated-grain")]
internal interface IGatedGrain : IParticipantGrain
{
    [Alias("solve")]
    Task<string> SolveAsync(CallStamp stamp);
}

/// <summary>Its solve lasts until the test opens the gate.</summary>
internal sealed class GatedGrain(RecordCodec codec, Gate gate) : SolvingGrain<object>(codec), IGatedGrain
{
    private int _solves;

    public Task<string> SolveAsync(CallStamp stamp) => SolveOnceAsync(stamp, cancellation =>
    {
        var solve = Interlocked.Increment(ref _solves);
        cancellation.Register(() => gate.Cancelled.TrySetResult());
        gate.Opened.Task.Wait(cancellation);
        return $"solve {solve}";
    });

    protected override void Join(Mission mission, int index, object saved)
    {
    }

    protected override object Save() => null;
}
