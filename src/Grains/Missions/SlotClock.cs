using Fleet.Planning.Missions;
using HdrHistogram;

namespace Fleet.Grains.Missions;

/// <summary>
/// Starts real-time slots at their own instants, so that waiting never drifts, and measures how long slots take.
/// </summary>
internal sealed class SlotClock(Mission mission, TimeProvider time)
{
    private readonly IntHistogram _microseconds = new(highestTrackableValue: int.MaxValue, numberOfSignificantValueDigits: 2);
    private (int Slot, long Timestamp)? _anchor;
    private long _slotBegan;

    /// <summary>How many real-time slots ended after the next was due.</summary>
    public int LateSlots { get; set; }

    /// <summary>How long after the next was due the latest slot ended.</summary>
    public double BehindS { get; private set; }

    /// <summary>How long the present slot has taken so far.</summary>
    public double ElapsedMs => time.GetElapsedTime(_slotBegan).TotalMilliseconds;

    public SlotTimes Times => new(Percentile(50), Percentile(99), Percentile(100));

    /// <summary>The next slot is due at once, and later ones follow from it.</summary>
    public void Restart() => _anchor = null;

    public async ValueTask BeginAsync(int slot, CancellationToken cancellation)
    {
        _anchor ??= (slot, time.GetTimestamp());
        if (UntilDue(slot) is var wait && wait > TimeSpan.Zero)
        {
            await Task.Delay(wait, time, cancellation);
        }

        _slotBegan = time.GetTimestamp();
    }

    /// <returns>How long the slot took, and in real time how long ago the next was due.</returns>
    public (TimeSpan Duration, TimeSpan? Lateness) End(int nextSlot)
    {
        var (duration, lateness) = (time.GetElapsedTime(_slotBegan), -UntilDue(nextSlot));
        _microseconds.RecordValue(Math.Min((long)duration.TotalMicroseconds, int.MaxValue));
        BehindS = Math.Max(0, lateness.TotalSeconds);
        LateSlots += lateness > TimeSpan.Zero ? 1 : 0;
        return (duration, mission.Clock == MissionClock.Realtime ? lateness : null);
    }

    private TimeSpan UntilDue(int slot) => mission.Clock == MissionClock.Realtime && _anchor is var (firstSlot, timestamp)
        ? TimeSpan.FromSeconds((slot - firstSlot) * mission.SlotS) - time.GetElapsedTime(timestamp)
        : TimeSpan.Zero;

    private double Percentile(double percent) => _microseconds.GetValueAtPercentile(percent) / 1000.0;
}
