using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace Fleet.LoadTest;

/// <summary>
/// One mission's outside clients. They send in an open loop: a batch is due when the arrivals say, whatever became of the
/// last, and its latency counts from then. A stall therefore shows in every batch that it held up.
/// </summary>
internal sealed class OutsideClients(ServiceUnderTest target, LoadShape load, LoadScenario scenario, StepCounts tally, string missionPath)
{
    private static readonly TimeSpan ReconnectDelay = TimeSpan.FromMilliseconds(250);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly GrantWatch _grants = new(seconds => tally.Change(all => all.Grants.Add(seconds)));
    private readonly TaskCompletionSource _watching = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private double _startS;
    private long _acknowledgedBytes, _unansweredBytes;

    public long AcknowledgedBytes => _acknowledgedBytes;

    public long UnansweredBytes => _unansweredBytes;

    /// <summary>Returns when every batch has its outcome, and the mission has ended or the time is up.</summary>
    public async Task RunAsync(int number, CancellationToken stop)
    {
        var watch = WatchAsync(stop);
        await Task.WhenAny(_watching.Task, watch, Task.Delay(TimeSpan.FromSeconds(LoadScenario.DrainS / 2), stop));
        await SendAllAsync(number, stop);
        await watch;
    }

    private async Task SendAllAsync(int mission, CancellationToken stop)
    {
        _startS = _clock.Elapsed.TotalSeconds;
        var (number, sending) = (0L, new List<Task>());
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        over.CancelAfter(TimeSpan.FromSeconds(load.LifeS + LoadScenario.DrainS));
        var phase = (double)(mission % load.Missions) / load.Missions;
        foreach (var timeS in Arrivals.TimesS(load.Arrivals, load.BatchesPerMissionS, load.LifeS, mission, phase))
        {
            var (dueS, batch) = (_startS + timeS, number++);
            var hasTurn = !over.IsCancellationRequested && await TurnAsync(dueS, over.Token);
            tally.Change(all =>
                (all.Batches.Due, all.Batches.Unsent) = (all.Batches.Due + 1, all.Batches.Unsent + (hasTurn ? 0 : 1)));
            if (hasTurn)
            {
                sending.RemoveAll(sent => sent.IsCompletedSuccessfully);
                sending.Add(Task.Run(() => SendAsync(batch, dueS, stop), CancellationToken.None));
            }
        }

        await Task.WhenAll(sending);
    }

    private async Task<bool> TurnAsync(double dueS, CancellationToken over)
    {
        try
        {
            await _clock.UntilAsync(dueS, over);
            await target.BatchTurns.WaitAsync(over);
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private async Task SendAsync(long number, double dueS, CancellationToken stop)
    {
        try
        {
            var batch = UpdateBatch.Of(scenario, number, load.BatchSize);
            var request = _grants.Expect(batch.Requester, dueS);
            var reply = await target.PostOnceAsync($"{missionPath}/inputs", batch.Json, stop);
            var tookS = _clock.Elapsed.TotalSeconds - dueS;
            _grants.Answered(request, reply.IsSuccess ? (int?)reply.Body["slot"] : null);
            tally.Count(tally.Batches, reply);
            Interlocked.Add(ref _unansweredBytes, reply.IsUnsure ? batch.TaskBytes : 0);
            if (reply.IsSuccess)
            {
                Interlocked.Add(ref _acknowledgedBytes, batch.TaskBytes);
                tally.Change(all =>
                {
                    all.Acknowledgements.Add(tookS);
                    all.RecentAcknowledgements.Add(tookS);
                    all.OverrunS = Math.Max(all.OverrunS, dueS + tookS - _startS - load.LifeS);
                });
            }
        }
        finally
        {
            target.BatchTurns.Release();
        }
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await using var events = await target.OpenAsync($"{missionPath}/events", stop);
                await foreach (var item in SseParser.Create(events, Read).EnumerateAsync(stop))
                {
                    if (item.Data)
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

    /// <returns>Whether the mission has ended.</returns>
    private bool Read(string eventType, ReadOnlySpan<byte> data)
    {
        _watching.TrySetResult();
        var nowS = _clock.Elapsed.TotalSeconds;
        var reader = new Utf8JsonReader(data);
        using var json = JsonDocument.ParseValue(ref reader);
        if (eventType == "frame")
        {
            var slot = json.RootElement.GetProperty("slot").GetInt32();
            foreach (var grant in json.RootElement.GetProperty("grants").EnumerateArray())
            {
                _grants.Saw(grant.GetProperty("client").GetString()!, slot, nowS);
            }
        }

        return json.RootElement.TryGetProperty("endedAt", out _);
    }
}
