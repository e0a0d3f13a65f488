using System.Collections.Concurrent;

namespace Fleet.Grains.Tests.Flown;

/// <summary>The methods that each participant was called with, in order.</summary>
internal sealed class CallLog
{
    private readonly ConcurrentQueue<(string Key, string Method)> _calls = [];

    public Task Invoke(IIncomingGrainCallContext context)
    {
        _calls.Enqueue((context.TargetId.Key.ToString(), context.MethodName));
        return context.Invoke();
    }

    /// <param name="participant">Its role and index, such as <c>uav/0</c>.</param>
    public string[] To(string participant) =>
        [.. _calls.Where(call => call.Key.EndsWith($"/{participant}", StringComparison.Ordinal)).Select(call => call.Method)];
}
