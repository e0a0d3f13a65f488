using Fleet.Planning.Missions;
using HdrHistogram;

namespace Fleet.Grains.Missions;

/// <summary>
/// Starts real-time slots at their own instants, so that waiting never drifts, and measures how long slots take.
/// </summary>
internal sealed class SlotClock(Mission mission, TimeProvider time)
{
    private const double MicrosecondsPerMs = 1000.0;

    private readonly IntHistogram _durationsUs = new(highestTrackableValue: int.MaxValue, numberOfSignificantValueDigits: 2);

    // The first slot since the last restart, and when it began. Every later slot's instant is measured from it.
    private (int Slot, long Timestamp)? _anchor;
    private long _slotBeganTimestamp;

    /// <summary>How many real-time slots ended after the next was due.</summary>
    public int LateSlots { get; set; }

    /// <summary>How late the latest slot ended, measured from when the next was due. 0 is on time.</summary>
    public double BehindS { get; private set; }

    /// <summary>How long the present slot has taken so far.</summary>
    public double ElapsedMs => time.GetElapsedTime(_slotBeganTimestamp).TotalMilliseconds;

    /// <summary>The median, 99th percentile and maximum of the slots' durations so far.</summary>
    public SlotTimes Times => new(PercentileMs(50), PercentileMs(99), PercentileMs(100));

    /// <summary>Makes the next slot due at once. Later slots follow from it.</summary>
    public void Restart() => _anchor = null;

    /// <summary>Waits until a slot is due, and starts timing it. Only real-time slots ever wait.</summary>
    public async ValueTask BeginSlotAsync(int slot, CancellationToken cancellation)
    {
        _anchor ??= (slot, time.GetTimestamp());
        var wait = TimeUntilDue(slot);
        if (wait > TimeSpan.Zero)
        {
            await Task.Delay(wait, time, cancellation);
        }

        _slotBeganTimestamp = time.GetTimestamp();
    }

    /// <returns>
    /// How long the slot took, and how long ago the next was due. The lateness is negative if there is time to spare, and
    /// null unless the clock is real time.
    /// </returns>
    public (TimeSpan Duration, TimeSpan? Lateness) EndSlot(int nextSlot)
    {
        var duration = time.GetElapsedTime(_slotBeganTimestamp);
        var lateness = -TimeUntilDue(nextSlot);
        _durationsUs.RecordValue(Math.Min((long)duration.TotalMicroseconds, int.MaxValue));
        BehindS = Math.Max(0, lateness.TotalSeconds);
        if (lateness > TimeSpan.Zero)
        {
            LateSlots++;
        }

        return (duration, mission.Clock == MissionClock.Realtime ? lateness : null);
    }

    private TimeSpan TimeUntilDue(int slot)
    {
        if (mission.Clock != MissionClock.Realtime || _anchor is not { } anchor)
        {
            return TimeSpan.Zero;
        }

        var dueAfterAnchor = TimeSpan.FromSeconds((slot - anchor.Slot) * mission.SlotS);
        return dueAfterAnchor - time.GetElapsedTime(anchor.Timestamp);
    }

    private double PercentileMs(double percent) => _durationsUs.GetValueAtPercentile(percent) / MicrosecondsPerMs;
}
