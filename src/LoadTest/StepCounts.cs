using Fleet.Planning.Missions;
using HdrHistogram;

namespace Fleet.LoadTest;

/// <summary>What became of a kind of request. Each that was due ends in exactly one of the other counts.</summary>
internal sealed record Outcomes
{
    public long Due { get; set; }

    public long Acknowledged { get; set; }

    public long Refused { get; set; }

    /// <summary>Sent, with an outcome that never became known.</summary>
    public long Unanswered { get; set; }

    /// <summary>Still waiting for a turn when its time was over.</summary>
    public long Unsent { get; set; }

    internal bool AddUp => Unanswered == 0 && Due == Acknowledged + Refused + Unsent;
}

internal sealed record Latency(double P50, double P90, double P99, double P999, double Max);

/// <summary>Durations, kept to three digits in a fixed space.</summary>
internal sealed class LatencyHistogram
{
    private readonly LongHistogram _microseconds = new(highestTrackableValue: int.MaxValue, numberOfSignificantValueDigits: 3);

    public long Count => _microseconds.TotalCount;

    public Latency? Ms => Count == 0 ? null : new(At(50), At(90), At(99), At(99.9), At(100));

    public void Add(double seconds) => _microseconds.RecordValue((long)Math.Clamp(seconds * 1e6, 0, int.MaxValue));

    public void Clear() => _microseconds.Reset();

    private double At(double percent) => _microseconds.GetValueAtPercentile(percent) / 1000.0;
}

/// <summary>The counts of one step, to which all its missions add. Hold <see cref="Gate"/> to touch them.</summary>
internal sealed class StepCounts
{
    private const int MostReasons = 10;

    public Lock Gate { get; } = new();

    public Outcomes Submissions { get; } = new();

    public Outcomes Batches { get; } = new();

    public LatencyHistogram Acknowledgements { get; } = new();

    /// <summary>Those since the last sample.</summary>
    public LatencyHistogram RecentAcknowledgements { get; } = new();

    public LatencyHistogram Grants { get; } = new();

    /// <summary>One for each mission that completed.</summary>
    public List<SlotTimes> SlotMs { get; } = [];

    /// <summary>How often each thing went wrong.</summary>
    public Dictionary<string, long> Problems { get; } = [];

    /// <summary>Missions that have not yet been seen to end.</summary>
    public int Flying { get; set; }

    /// <summary>By the service's clock, since the tester learns of an end only when it next looks.</summary>
    public List<(DateTimeOffset From, DateTimeOffset Until)> Lives { get; } = [];

    /// <summary>How long after the end of its mission's sending time any batch was acknowledged.</summary>
    public double OverrunS { get; set; }

    public long Slots { get; set; }

    public long LateSlots { get; set; }

    /// <summary>The work that the completed missions were given, and the work that their results report.</summary>
    public long AcknowledgedBytes { get; set; }

    public long ReportedBytes { get; set; }

    /// <summary>Completed missions whose total is not the work that they acknowledged.</summary>
    public int Mismatches { get; set; }

    public int MostAtOnce() => Lives.SelectMany(life => new[] { (At: life.From, Step: 1), (At: life.Until, Step: -1) }).Order()
        .Aggregate((Now: 0, Most: 0), (count, next) => (count.Now + next.Step, Math.Max(count.Most, count.Now + next.Step))).Most;

    public void Change(Action<StepCounts> change)
    {
        lock (Gate)
        {
            change(this);
        }
    }

    public void Count(Outcomes outcomes, Reply reply) => Change(_ =>
    {
        outcomes.Acknowledged += reply.IsSuccess ? 1 : 0;
        outcomes.Unanswered += reply.IsUnsure ? 1 : 0;
        outcomes.Refused += reply.IsSuccess || reply.IsUnsure ? 0 : 1;
        if (!reply.IsSuccess)
        {
            Note(reply.Reason);
        }
    });

    public void Note(string problem) => Change(_ =>
    {
        problem = Problems.Count < MostReasons || Problems.ContainsKey(problem) ? problem : "others";
        Problems[problem] = Problems.GetValueOrDefault(problem) + 1;
    });
}
