using System.Diagnostics;

namespace Fleet.LoadTest;

/// <summary>Puts one workload on the service, and samples it until every mission has ended or the time is up.</summary>
internal sealed class LoadStep(ServiceUnderTest target, LoadShape load, Action<string> warn)
{
    // A service with twice the load that it holds still finishes, and so can be checked for losses.
    private const double PatienceFactor = 3;
    private const double GraceS = 30;
    private const int MostSamples = 1200;
    private const double BytesPerMiB = 1 << 20;

    // Clients are shared out evenly, so missions come in at most two sizes.
    private readonly Dictionary<int, LoadScenario> _scenarios = new[] { load.ClientsOf(0), load.ClientsOf(load.Missions - 1) }
        .Distinct().ToDictionary(clients => clients, clients => LoadScenario.Of(load, clients));

    private readonly StepCounts _tally = new();
    private readonly List<LoadSample> _samples = [];
    private readonly Stopwatch _clock = new();

    public async Task<StepReport> RunAsync(Action<LoadSample> progress, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(TimeSpan.FromSeconds((load.MissionS > 0 ? load.DurationS : 0) + (PatienceFactor * load.LifeS) + GraceS));
        var peakBeforeMiB = PeakMiB();
        _clock.Start();
        var flying = Task.Run(() => FlyAllAsync(stop.Token), CancellationToken.None);
        var every = TimeSpan.FromSeconds(Math.Max(1, load.DurationS / MostSamples));
        while (!flying.IsCompleted)
        {
            await Task.WhenAny(flying, Task.Delay(every, CancellationToken.None));
            _tally.Change(tally => _samples.Add(SampleOf(tally)));
            progress(_samples[^1]);
        }

        await flying;
        cancellation.ThrowIfCancellationRequested();

        // The system's own peak misses nothing between samples, but may be that of an earlier step.
        var peakMiB = PeakMiB() > peakBeforeMiB ? PeakMiB() : _samples.Max(sample => sample.MemoryMiB);
        return StepReport.Of(load, _scenarios[load.ClientsOf(0)], _tally, [.. _samples]) with { PeakMemoryMiB = peakMiB };
    }

    private static double MiB(long bytes) => Math.Round(bytes / BytesPerMiB, 2);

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

            flights.RemoveAll(flight => startS > 0 && flight.IsCompletedSuccessfully);
            flights.Add(new LoadMission(target, load, _scenarios[load.ClientsOf(number)], _tally, warn)
                .FlyAsync(number, stop));
        }

        await Task.WhenAll(flights);
    }

    private LoadSample SampleOf(StepCounts tally)
    {
        var recent = tally.RecentAcknowledgements.Ms;
        tally.RecentAcknowledgements.Clear();
        return new LoadSample(Math.Round(_clock.Elapsed.TotalSeconds, 3), tally.Flying, tally.Slots, tally.LateSlots)
        {
            Updates = load.IsGateway ? tally.Batches.Acknowledged * load.BatchSize : null,
            AckP99Ms = recent?.P99,
            MemoryMiB = target.Own is null ? null : MiB(Environment.WorkingSet),
            DatabaseMiB = target.Own is null ? null : MiB(target.Own.DatabaseBytes),
        };
    }

    private double? PeakMiB()
    {
        using var process = Process.GetCurrentProcess();
        return target.Own is null ? null : MiB(process.PeakWorkingSet64);
    }
}
