using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace Fleet.LoadTest;

/// <summary>
/// One mission's outside clients. They send in an open loop: a batch is due when the arrivals say, whatever became of the
/// last, and its latency counts from then. A stall therefore shows in every batch that it held up.
/// </summary>
internal sealed class OutsideClients(
    ServiceUnderTest service, LoadShape load, LoadScenario scenario, StepCounts counts, string missionPath)
{
    private static readonly TimeSpan ReconnectDelay = TimeSpan.FromMilliseconds(250);

    // Sending waits for the event stream, so that it misses no grant. The wait uses up part of the mission's time to drain.
    private static readonly TimeSpan MaxWaitForFirstEvent = TimeSpan.FromSeconds(LoadScenario.DrainS / 2);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly GrantWatch _grants = new(counts.AddGrant);
    private readonly TaskCompletionSource _firstEvent = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private double _startS;
    private long _acknowledgedBytes;
    private long _unansweredBytes;

    /// <summary>The work in the batches that the service acknowledged.</summary>
    public long AcknowledgedBytes => _acknowledgedBytes;

    /// <summary>The work in the batches that the service may or may not have stored.</summary>
    public long UnansweredBytes => _unansweredBytes;

    /// <summary>Returns when every batch has its outcome, and the mission has ended or the time is up.</summary>
    public async Task RunAsync(int missionNumber, CancellationToken stop)
    {
        var watching = WatchGrantsAsync(stop);
        await Task.WhenAny(_firstEvent.Task, watching, Task.Delay(MaxWaitForFirstEvent, stop));
        await SendAllAsync(missionNumber, stop);
        await watching;
    }

    private async Task SendAllAsync(int missionNumber, CancellationToken stop)
    {
        _startS = _clock.Elapsed.TotalSeconds;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(TimeSpan.FromSeconds(load.MissionLengthS + LoadScenario.DrainS));

        var phase = (double)(missionNumber % load.Missions) / load.Missions;
        var timesS = Arrivals.TimesS(load.Arrivals, load.BatchesPerMissionS, load.MissionLengthS, missionNumber, phase);
        var sending = new List<Task>();
        var nextBatchNumber = 0L;
        foreach (var timeS in timesS)
        {
            var dueS = _startS + timeS;
            var batchNumber = nextBatchNumber;
            nextBatchNumber++;

            var hasPermit = !deadline.IsCancellationRequested && await TryTakePermitAsync(dueS, deadline.Token);
            counts.CountDue(counts.Batches);
            if (!hasPermit)
            {
                counts.CountUnsent(counts.Batches);
                continue;
            }

            sending.RemoveAll(sent => sent.IsCompletedSuccessfully);
            sending.Add(Task.Run(() => SendAsync(batchNumber, dueS, stop), CancellationToken.None));
        }

        await Task.WhenAll(sending);
    }

    /// <summary>Waits until a batch is due and a connection is free. Returns false if the deadline comes first.</summary>
    private async Task<bool> TryTakePermitAsync(double dueS, CancellationToken deadline)
    {
        try
        {
            await _clock.UntilAsync(dueS, deadline);
            await service.BatchPermits.WaitAsync(deadline);
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    /// <summary>Sends one batch, counts its outcome, and releases the permit that was taken for it.</summary>
    private async Task SendAsync(long batchNumber, double dueS, CancellationToken stop)
    {
        try
        {
            var batch = UpdateBatch.Of(scenario, batchNumber, load.BatchSize);
            var request = _grants.Expect(batch.Requester, dueS);
            var reply = await service.PostOnceAsync($"{missionPath}/inputs", batch.Json, stop);
            var latencyS = _clock.Elapsed.TotalSeconds - dueS;
            _grants.Answered(request, reply.IsSuccess ? (int?)reply.Body["slot"] : null);
            counts.CountReply(counts.Batches, reply);
            if (reply.IsSuccess)
            {
                Interlocked.Add(ref _acknowledgedBytes, batch.TaskBytes);
                counts.AddAcknowledgement(latencyS, overrunS: dueS + latencyS - _startS - load.MissionLengthS);
            }
            else if (reply.IsUnanswered)
            {
                Interlocked.Add(ref _unansweredBytes, batch.TaskBytes);
            }
        }
        finally
        {
            service.BatchPermits.Release();
        }
    }

    /// <summary>Reads the mission's event stream until the mission ends or is gone, and reconnects if it breaks.</summary>
    private async Task WatchGrantsAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await using var events = await service.OpenAsync($"{missionPath}/events", stop);
                await foreach (var item in SseParser.Create(events, ReadEvent).EnumerateAsync(stop))
                {
                    var hasEnded = item.Data;
                    if (hasEnded)
                    {
                        return;
                    }
                }
            }
            catch (HttpRequestException gone) when (gone.StatusCode == System.Net.HttpStatusCode.NotFound)
            {
                return;
            }
            catch (Exception failure) when (failure is HttpRequestException or IOException or OperationCanceledException)
            {
                // The requests whose grants pass meanwhile are reported as having none.
            }

            await Task.Delay(ReconnectDelay, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Records the grants in an event, and returns whether the event says that the mission has ended.</summary>
    private bool ReadEvent(string eventType, ReadOnlySpan<byte> data)
    {
        _firstEvent.TrySetResult();
        var nowS = _clock.Elapsed.TotalSeconds;
        var reader = new Utf8JsonReader(data);
        using var json = JsonDocument.ParseValue(ref reader);
        if (eventType == "frame")
        {
            var slot = json.RootElement.GetProperty("slot").GetInt32();
            foreach (var grant in json.RootElement.GetProperty("grants").EnumerateArray())
            {
                _grants.SawGrant(grant.GetProperty("client").GetString()!, slot, nowS);
            }
        }

        return json.RootElement.TryGetProperty("endedAt", out _);
    }
}
