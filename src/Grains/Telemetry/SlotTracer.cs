using System.Diagnostics;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Telemetry;

/// <summary>
/// Decides which slots of a mission are traced. A sampled request's trace takes in the one slot that it causes: the first after
/// a start, or the one that applies its input. Any other traced slot is a trace of its own, so no trace grows with the mission.
/// </summary>
internal sealed class SlotTracer
{
    private static readonly TimeSpan OfferEvery = TimeSpan.FromSeconds(1);
    private static long _lastOffer;

    private string _missionId = "";
    private ActivityContext? _starter;
    private (MissionInput Input, ActivityContext Sender)? _sent;

    /// <summary>Takes the calling method, and all that it goes on to await, out of the current trace.</summary>
    public void Detach(string missionId)
    {
        (_missionId, _starter) = (missionId, Activity.Current is { Recorded: true } call ? call.Context : null);
        Activity.Current = null;
    }

    /// <summary>Of the sampled inputs that wait for a slot, the last one's trace gets it.</summary>
    public void Expect(MissionInput input) => _sent = Activity.Current is { Recorded: true } call ? (input, call.Context) : _sent;

    public Activity? Begin(int slot, List<MissionInput> inputs)
    {
        if (!CallTracing.Source.HasListeners())
        {
            return null;
        }

        var cause = TakeCause(inputs);
        return cause is null && !MayOffer()
            ? null
            : CallTracing.Source.StartActivity("slot", ActivityKind.Internal, cause ?? default)
            ?.SetTag("fleet.mission.id", _missionId).SetTag("fleet.slot", slot).SetTag("fleet.inputs", inputs.Count);
    }

    // The sampler's share alone would not do, because a silo plays anything from one to many thousand slots a second.
    private static bool MayOffer()
    {
        var (last, now) = (Volatile.Read(ref _lastOffer), Stopwatch.GetTimestamp());
        return Stopwatch.GetElapsedTime(last, now) >= OfferEvery
            && Interlocked.CompareExchange(ref _lastOffer, now, last) == last;
    }

    private ActivityContext? TakeCause(List<MissionInput> inputs)
    {
        (var cause, _starter) = (_starter, null);
        if (_sent is { } sent && inputs.Contains(sent.Input, ReferenceEqualityComparer.Instance))
        {
            (cause, _sent) = (sent.Sender, null);
        }

        return cause;
    }
}
