using System.Diagnostics;
using Fleet.Contracts;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Telemetry;

/// <summary>
/// Decides which slots of a mission are traced. A sampled request's trace takes in the one slot that it causes: the first after
/// a start, or the one that applies its input. Any other traced slot is a trace of its own, so no trace grows with the mission.
/// </summary>
internal sealed class SlotTracer
{
    // The whole process offers the sampler at most one slot that no request caused in this time. The sampler's share alone
    // would not do, because a silo plays anything from one to many thousand slots a second.
    private static readonly TimeSpan OfferEvery = TimeSpan.FromSeconds(1);
    private static long _lastOfferTimestamp;

    private string _missionId = "";

    // The sampled requests whose slots have not been played yet.
    private ActivityContext? _startRequest;
    private (MissionInput Input, ActivityContext Request)? _inputRequest;

    private static ActivityContext? SampledRequest => Activity.Current is { Recorded: true } call ? call.Context : null;

    /// <summary>
    /// Takes the calling method, and all that it goes on to await, out of the current trace. If that trace is sampled, it
    /// still gets the next slot.
    /// </summary>
    public void Detach(string missionId)
    {
        _missionId = missionId;
        _startRequest = SampledRequest;
        Activity.Current = null;
    }

    /// <summary>
    /// Gives the slot that will apply an input to the current trace, if that is sampled. Only the latest such input is
    /// remembered.
    /// </summary>
    public void NoteSender(MissionInput input)
    {
        if (SampledRequest is { } request)
        {
            _inputRequest = (input, request);
        }
    }

    /// <summary>Starts the span of a slot, or returns null if the slot is not traced.</summary>
    public Activity? StartSpan(int slot, List<MissionInput> inputs)
    {
        if (!CallTracing.Source.HasListeners())
        {
            return null;
        }

        var cause = TakeCause(inputs);
        if (cause is null && !TryTakeOffer())
        {
            return null;
        }

        var span = CallTracing.Source.StartActivity("slot", ActivityKind.Internal, cause ?? default);
        span?.SetTag("fleet.mission.id", _missionId);
        span?.SetTag("fleet.slot", slot);
        span?.SetTag("fleet.inputs", inputs.Count);
        return span;
    }

    private static bool TryTakeOffer()
    {
        var last = Volatile.Read(ref _lastOfferTimestamp);
        var now = Stopwatch.GetTimestamp();
        if (Stopwatch.GetElapsedTime(last, now) < OfferEvery)
        {
            return false;
        }

        return Interlocked.CompareExchange(ref _lastOfferTimestamp, now, last) == last;
    }

    // Returns the sampled request that caused a slot, if any, and forgets it. An input's request outranks that of the start.
    private ActivityContext? TakeCause(List<MissionInput> inputs)
    {
        var startRequest = _startRequest;
        _startRequest = null;
        if (_inputRequest is { } sent && inputs.Contains(sent.Input, ReferenceEqualityComparer.Instance))
        {
            _inputRequest = null;
            return sent.Request;
        }

        return startRequest;
    }
}
