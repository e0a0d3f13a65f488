using Fleet.Contracts;
using Fleet.Storage;

namespace Fleet.Grains.Participants;

/// <summary>
/// A participant with turns that may take longer than a call can. Such a turn runs on a thread of its own, and its call
/// answers null after a short wait. The mission repeats the turn until it has the answer.
/// </summary>
internal abstract class SolvingGrain<TSaved>(RecordCodec codec) : ParticipantGrain<TSaved>(codec), IDisposable
    where TSaved : class
{
    // Also about the longest that a solve outlives its mission.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    private CancellationTokenSource _abandoned = new();

    /// <summary>Orleans calls this when the activation ends.</summary>
    public void Dispose() => _abandoned.Cancel();

    /// <param name="solve">It may outlive its epoch, so it must not read the grain's fields.</param>
    protected async Task<TAnswer?> SolveOnceAsync<TAnswer>(CallStamp turn, Func<CancellationToken, TAnswer> solve)
        where TAnswer : class
    {
        var solving = await Once(turn, () =>
        {
            // Only an earlier epoch can have left one running.
            _abandoned.Cancel();
            var cancellation = (_abandoned = new CancellationTokenSource()).Token;
            return Task.Factory.StartNew(
                () => solve(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        });
        await solving.WaitAsync(LongestWait).Quietly();
        return solving.IsCompleted ? await solving : null;
    }
}

internal static class Solving
{
    /// <summary>Gives a <see cref="SolvingGrain{TSaved}"/> one turn, and repeats it until it is answered.</summary>
    public static async Task<TAnswer> SolveAsync<TGrain, TAnswer>(
        this ParticipantHandle<TGrain> part, Func<TGrain, CallStamp, Task<TAnswer?>> ask, CancellationToken cancellation)
        where TGrain : IParticipantGrain
        where TAnswer : class
    {
        var turn = part.NextStamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (await ask(part.Grain, turn) is { } answer)
            {
                return answer;
            }
        }
    }
}
