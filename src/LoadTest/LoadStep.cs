using System.Diagnostics;

namespace Fleet.LoadTest;

/// <summary>Puts one load on the service, and samples it until every mission has ended or the time is up.</summary>
internal sealed class LoadStep(ServiceUnderTest service, LoadShape load, Action<string> warn)
{
    // A service with twice the load that it holds still finishes, and so can be checked for losses.
    private const double TimeLimitFactor = 3;
    private const double GraceS = 30;
    private const int MaxSamples = 1200;
    private const double BytesPerMiB = 1 << 20;

    // Clients are shared out evenly, so missions come in at most two sizes.
    private readonly Dictionary<int, LoadScenario> _scenarios = new[] { load.ClientsOf(0), load.ClientsOf(load.Missions - 1) }
        .Distinct().ToDictionary(clients => clients, clients => LoadScenario.Of(load, clients));

    private readonly StepCounts _counts = new();
    private readonly List<LoadSample> _samples = [];
    private readonly Stopwatch _clock = new();

    public async Task<StepReport> RunAsync(Action<LoadSample> progress, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(TimeLimit());
        var peakBeforeMiB = ProcessPeakMiB();
        _clock.Start();
        var flying = Task.Run(() => FlyAllAsync(stop.Token), CancellationToken.None);
        var sampleInterval = TimeSpan.FromSeconds(Math.Max(1, load.DurationS / MaxSamples));
        while (!flying.IsCompleted)
        {
            await Task.WhenAny(flying, Task.Delay(sampleInterval, CancellationToken.None));
            var sample = TakeSample();
            _samples.Add(sample);
            progress(sample);
        }

        await flying;
        cancellation.ThrowIfCancellationRequested();

        // The system's own peak misses nothing between samples, but may be that of an earlier step.
        var peakAfterMiB = ProcessPeakMiB();
        var peakMiB = peakAfterMiB > peakBeforeMiB ? peakAfterMiB : _samples.Max(sample => sample.MemoryMiB);
        return StepReport.Of(load, _scenarios[load.ClientsOf(0)], _counts, [.. _samples]) with { PeakMemoryMiB = peakMiB };
    }

    private static double MiB(long bytes) => Math.Round(bytes / BytesPerMiB, 2);

    /// <summary>Returns the time after which unfinished missions are cancelled.</summary>
    private TimeSpan TimeLimit()
    {
        var lastStartS = load.IsSoak ? load.DurationS : 0;
        return TimeSpan.FromSeconds(lastStartS + (TimeLimitFactor * load.MissionLengthS) + GraceS);
    }

    private async Task FlyAllAsync(CancellationToken stop)
    {
        List<Task> flights = [];
        foreach (var (number, startS) in load.MissionStartsS().Index())
        {
            await _clock.UntilAsync(startS, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested)
            {
                break;
            }

            // A soak starts ever more missions, so those that are over are forgotten.
            if (startS > 0)
            {
                flights.RemoveAll(flight => flight.IsCompletedSuccessfully);
            }

            var mission = new LoadMission(service, load, _scenarios[load.ClientsOf(number)], _counts, warn);
            flights.Add(mission.FlyAsync(number, stop));
        }

        await Task.WhenAll(flights);
    }

    private LoadSample TakeSample()
    {
        lock (_counts.Gate)
        {
            var recentAckMs = _counts.RecentAcknowledgements.Ms;
            _counts.RecentAcknowledgements.Clear();
            var timeS = Math.Round(_clock.Elapsed.TotalSeconds, 3);
            return new LoadSample(timeS, _counts.Flying, _counts.Slots, _counts.LateSlots)
            {
                Updates = load.HasOutsideClients ? _counts.Batches.Acknowledged * load.BatchSize : null,
                AckP99Ms = recentAckMs?.P99,
                MemoryMiB = service.Own is null ? null : MiB(Environment.WorkingSet),
                DatabaseMiB = service.Own is null ? null : MiB(service.Own.DatabaseBytes),
            };
        }
    }

    /// <summary>Returns the peak resident memory of this process, or null if the service runs in another.</summary>
    private double? ProcessPeakMiB()
    {
        using var process = Process.GetCurrentProcess();
        return service.Own is null ? null : MiB(process.PeakWorkingSet64);
    }
}
