using HdrHistogram;

namespace Fleet.LoadTest;

/// <summary>The percentiles and the maximum of some latencies, in milliseconds.</summary>
internal sealed record Latency(double P50, double P90, double P99, double P999, double Max);

/// <summary>Keeps any number of durations in a fixed space, to three significant digits.</summary>
internal sealed class LatencyHistogram
{
    private readonly LongHistogram _microseconds = new(highestTrackableValue: int.MaxValue, numberOfSignificantValueDigits: 3);

    public long Count => _microseconds.TotalCount;

    /// <summary>The percentiles, or null while the histogram is empty.</summary>
    public Latency? Ms => Count == 0 ? null : new(MsAt(50), MsAt(90), MsAt(99), MsAt(99.9), MsAt(100));

    public void Add(double seconds) => _microseconds.RecordValue((long)Math.Clamp(seconds * 1e6, 0, int.MaxValue));

    public void Clear() => _microseconds.Reset();

    private double MsAt(double percentile) => _microseconds.GetValueAtPercentile(percentile) / 1000.0;
}
