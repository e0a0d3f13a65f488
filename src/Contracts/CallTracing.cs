using System.Diagnostics;

namespace Fleet.Contracts;

/// <summary>
/// Carries a sampled trace across grain calls, with a span for each. Orleans' own filters start a trace for any call that has
/// none, which would cost every call of every slot an activity, and fill the sample with traces of one call.
/// </summary>
internal sealed class CallTracing : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    /// <summary>The name of both the activity source and the meter.</summary>
    public const string SourceName = "Fleet";

    private const string ParentKey = "traceparent";

    public static ActivitySource Source { get; } = new(SourceName);

    public Task Invoke(IOutgoingGrainCallContext context) =>
        Activity.Current is { Recorded: true, Id: { } parent } ? SendAsync(context, parent) : context.Invoke();

    public Task Invoke(IIncomingGrainCallContext context) =>
        RequestContext.Get(ParentKey) is string parent ? ReceiveAsync(context, parent) : context.Invoke();

    // Being async keeps the change of context from the caller.
    private static async Task SendAsync(IOutgoingGrainCallContext context, string parent)
    {
        RequestContext.Set(ParentKey, parent);
        await context.Invoke();
    }

    private static async Task ReceiveAsync(IIncomingGrainCallContext context, string parent)
    {
        RequestContext.Remove(ParentKey);
        using var span = Source.StartActivity(
            $"{context.Grain.GetType().Name}/{context.MethodName}", ActivityKind.Server, parent);
        span?.SetTag("fleet.grain", context.TargetId.ToString());
        try
        {
            await context.Invoke();
        }
        catch (Exception fault)
        {
            span?.SetStatus(ActivityStatusCode.Error, fault.Message);
            throw;
        }
    }
}
