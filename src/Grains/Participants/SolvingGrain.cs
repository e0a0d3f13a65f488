using Fleet.Contracts;
using Fleet.Storage;

namespace Fleet.Grains.Participants;

/// <summary>
/// A participant whose work may take longer than a grain call is allowed to. Such a solve runs on a thread of its own, and its
/// call answers null after a short wait. The mission repeats the call with the same stamp until it has the answer.
/// </summary>
internal abstract class SolvingGrain<TSaved>(RecordCodec codec) : ParticipantGrain<TSaved>(codec), IDisposable
    where TSaved : class
{
    // This is also about the longest that a solve outlives its mission.
    private static readonly TimeSpan MaxWaitPerCall = TimeSpan.FromMilliseconds(250);

    private CancellationTokenSource _stopSolve = new();

    /// <summary>Cancels the solve that is running, if any. Orleans calls this when the activation ends.</summary>
    public void Dispose() => _stopSolve.Cancel();

    /// <summary>Starts a solve, unless the call is a repeat, and waits briefly for it.</summary>
    /// <param name="solve">It may outlive its epoch, so it must not read the grain's fields.</param>
    /// <returns>The answer, or null if the solve is still running.</returns>
    protected async Task<TAnswer?> SolveOnceAsync<TAnswer>(CallStamp stamp, Func<CancellationToken, TAnswer> solve)
        where TAnswer : class
    {
        var solving = await Once(stamp, () => StartSolve(solve));
        await solving.WaitAsync(MaxWaitPerCall).SuppressThrowing();
        return solving.IsCompleted ? await solving : null;
    }

    private Task<TAnswer> StartSolve<TAnswer>(Func<CancellationToken, TAnswer> solve)
    {
        // Only an earlier epoch can have left a solve running.
        _stopSolve.Cancel();
        _stopSolve = new CancellationTokenSource();
        var cancellation = _stopSolve.Token;
        return Task.Factory.StartNew(
            () => solve(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }
}
