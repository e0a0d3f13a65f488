using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

/// <summary>What became of a kind of request. Each that was due ends in exactly one of the other counts.</summary>
internal sealed record Outcomes
{
    public long Due { get; set; }

    public long Acknowledged { get; set; }

    public long Refused { get; set; }

    /// <summary>Sent, with an outcome that never became known.</summary>
    public long Unanswered { get; set; }

    /// <summary>Still waiting for a connection when its time was over.</summary>
    public long Unsent { get; set; }

    internal long TurnedAway => Refused + Unsent;

    /// <summary>Whether every request that was due has a known outcome.</summary>
    internal bool AreAccountedFor => Unanswered == 0 && Due == Acknowledged + Refused + Unsent;
}

/// <summary>
/// The counts of one step, to which all its missions add. The methods that add are safe on any thread. Hold
/// <see cref="Gate"/> to read the counts while missions are flying.
/// </summary>
internal sealed class StepCounts
{
    private const int MaxDistinctProblems = 10;

    public Lock Gate { get; } = new();

    public Outcomes Submissions { get; } = new();

    public Outcomes Batches { get; } = new();

    public LatencyHistogram Acknowledgements { get; } = new();

    /// <summary>The latencies of the acknowledgements since the last sample.</summary>
    public LatencyHistogram RecentAcknowledgements { get; } = new();

    public LatencyHistogram Grants { get; } = new();

    /// <summary>The slot times of each mission that completed.</summary>
    public List<SlotTimes> SlotMs { get; } = [];

    /// <summary>How often each thing went wrong.</summary>
    public Dictionary<string, long> Problems { get; } = [];

    /// <summary>Missions that have not yet been seen to end.</summary>
    public int Flying { get; set; }

    /// <summary>When each mission began and ended by the service's clock, since the tester only polls for an end.</summary>
    public List<(DateTimeOffset From, DateTimeOffset Until)> Lifetimes { get; } = [];

    /// <summary>How long after the end of its mission's sending time any batch was acknowledged.</summary>
    public double OverrunS { get; set; }

    public long Slots { get; set; }

    public long LateSlots { get; set; }

    /// <summary>The work that the completed missions were given.</summary>
    public long AcknowledgedBytes { get; set; }

    /// <summary>The work that the results of the completed missions report.</summary>
    public long ReportedBytes { get; set; }

    /// <summary>Completed missions whose total is not the work that they acknowledged.</summary>
    public int MismatchedMissions { get; set; }

    /// <summary>Returns the most missions that existed at once. One that ends as another begins does not overlap it.</summary>
    public int PeakMissions()
    {
        var starts = Lifetimes.Select(lifetime => (At: lifetime.From, Change: 1));
        var ends = Lifetimes.Select(lifetime => (At: lifetime.Until, Change: -1));
        var current = 0;
        var peak = 0;
        foreach (var (_, change) in starts.Concat(ends).Order())
        {
            current += change;
            peak = Math.Max(peak, current);
        }

        return peak;
    }

    /// <param name="outcomes"><see cref="Submissions"/> or <see cref="Batches"/>, here and in the next two methods.</param>
    public void CountDue(Outcomes outcomes)
    {
        lock (Gate)
        {
            outcomes.Due++;
        }
    }

    public void CountUnsent(Outcomes outcomes)
    {
        lock (Gate)
        {
            outcomes.Unsent++;
        }
    }

    /// <summary>Counts a request as acknowledged, unanswered or refused, and notes the cause of a failure.</summary>
    public void CountReply(Outcomes outcomes, Reply reply)
    {
        lock (Gate)
        {
            if (reply.IsSuccess)
            {
                outcomes.Acknowledged++;
                return;
            }

            if (reply.IsUnanswered)
            {
                outcomes.Unanswered++;
            }
            else
            {
                outcomes.Refused++;
            }

            CountProblem(reply.Reason);
        }
    }

    /// <summary>Counts a problem by its text. Once there are many different ones, new ones count as "others".</summary>
    public void CountProblem(string problem)
    {
        lock (Gate)
        {
            var key = Problems.Count < MaxDistinctProblems || Problems.ContainsKey(problem) ? problem : "others";
            Problems[key] = Problems.GetValueOrDefault(key) + 1;
        }
    }

    /// <summary>Counts a completed mission. Its result must report all acknowledged work, and may hold unanswered work.</summary>
    public void CountCompletedMission(SlotTimes slotMs, long acknowledgedBytes, long unansweredBytes, long reportedBytes)
    {
        lock (Gate)
        {
            SlotMs.Add(slotMs);
            AcknowledgedBytes += acknowledgedBytes;
            ReportedBytes += reportedBytes;
            if (reportedBytes < acknowledgedBytes || reportedBytes > acknowledgedBytes + unansweredBytes)
            {
                MismatchedMissions++;
            }
        }
    }

    public void AddFlying(int missions)
    {
        lock (Gate)
        {
            Flying += missions;
        }
    }

    public void AddLifetime(DateTimeOffset from, DateTimeOffset until)
    {
        lock (Gate)
        {
            Lifetimes.Add((from, until));
        }
    }

    public void AddSlots(int slots, int lateSlots)
    {
        lock (Gate)
        {
            Slots += slots;
            LateSlots += lateSlots;
        }
    }

    /// <param name="overrunS">How long after the end of its mission's sending time it came. Negative if it came before.</param>
    public void AddAcknowledgement(double latencyS, double overrunS)
    {
        lock (Gate)
        {
            Acknowledgements.Add(latencyS);
            RecentAcknowledgements.Add(latencyS);
            OverrunS = Math.Max(OverrunS, overrunS);
        }
    }

    public void AddGrant(double latencyS)
    {
        lock (Gate)
        {
            Grants.Add(latencyS);
        }
    }
}
