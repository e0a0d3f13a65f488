using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Results;
using Fleet.Gateway;
using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

/// <summary>One mission of a load test, from its submission to its removal.</summary>
internal sealed class LoadMission(
    ServiceUnderTest service, LoadShape load, LoadScenario scenario, StepCounts counts, Action<string> warn)
{
    // The rate at which all missions together aim to poll for their status. Polling must not become the load.
    private const double PollsPerS = 50;
    private const double MinPollIntervalS = 0.2;

    // How long after a mission's expected end it is polled, as a share of the longest interval.
    private const double EndMarginShare = 0.2;

    private static readonly TimeSpan CleanupTime = TimeSpan.FromSeconds(30);

    // What this mission has added to the step's counts so far.
    private int _countedSlots;
    private int _countedLateSlots;

    /// <summary>Submits the mission, follows it to its end, adds it to the step's counts and removes it.</summary>
    /// <param name="number">The mission's index in the step.</param>
    /// <param name="stop">Ends it early, whether the time is up or the user asked. It is removed all the same.</param>
    public async Task FlyAsync(int number, CancellationToken stop)
    {
        // A submission under way is seen through, or its mission would stay behind under an id that nobody knows.
        using var cleanupDeadline = new CancellationTokenSource();
        await using var onStop = stop.Register(() => cleanupDeadline.CancelAfter(CleanupTime));
        if (await SubmitAsync(stop, cleanupDeadline.Token) is not { } id)
        {
            return;
        }

        var path = Api.Path("missions", id);
        var hasEnded = false;
        counts.AddFlying(1);
        try
        {
            var outside = load.HasOutsideClients ? new OutsideClients(service, load, scenario, counts, path) : null;
            var polling = PollToEndAsync(path, stop);
            var sending = outside?.RunAsync(number, stop) ?? Task.CompletedTask;
            await Task.WhenAll(polling, sending);

            var status = await polling;
            hasEnded = HasEnded(status);
            CountLifetime(status);
            if (status?["result"] is { } result)
            {
                CountCompleted(result, outside);
            }
            else
            {
                CountUnfinished(status);
            }
        }
        finally
        {
            counts.AddFlying(-1);
            await RemoveAsync(id, hasEnded, cleanupDeadline.Token);
        }
    }

    private static bool HasEnded(JsonObject? status) => status?["endedAt"] is not null;

    /// <summary>Returns the mission's id, or null if the submission was not sent or not acknowledged.</summary>
    private async Task<string?> SubmitAsync(CancellationToken stop, CancellationToken deadline)
    {
        counts.CountDue(counts.Submissions);
        await service.SubmissionPermits.WaitAsync(CancellationToken.None);
        try
        {
            if (stop.IsCancellationRequested)
            {
                counts.CountUnsent(counts.Submissions);
                return null;
            }

            var reply = await service.PostOnceAsync("missions", scenario.Json, deadline);
            counts.CountReply(counts.Submissions, reply);
            return reply.IsSuccess ? (string?)reply.Body["id"] : null;
        }
        finally
        {
            service.SubmissionPermits.Release();
        }
    }

    /// <summary>Polls until the mission ends or a poll fails. Returns the last status seen, or null if there was none.</summary>
    private async Task<JsonObject?> PollToEndAsync(string path, CancellationToken stop)
    {
        JsonObject? status = null;
        while (!HasEnded(status))
        {
            await Task.Delay(NextPollDelay(), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var reply = await service.ControlAsync(HttpMethod.Get, path, stop);
            if (!reply.IsSuccess)
            {
                counts.CountProblem($"a mission was not seen to end, {reply.Reason}");
                break;
            }

            status = reply.Body;
            CountSlots((int)status["slot"]!, (int)status["lateSlots"]!);
        }

        return status;
    }

    /// <summary>Returns the time until just after the mission should end, within the limits on the polling interval.</summary>
    private TimeSpan NextPollDelay()
    {
        // An ended mission must be seen well before the tester's own service deletes it.
        var maxIntervalS = Math.Clamp(load.Missions / PollsPerS, 1, OwnService.Retention.TotalSeconds / 3);
        var leftS = scenario.IsRealtime ? (scenario.Mission.Slots - _countedSlots) * scenario.Mission.SlotS : 0;
        return TimeSpan.FromSeconds(Math.Clamp(leftS + (maxIntervalS * EndMarginShare), MinPollIntervalS, maxIntervalS));
    }

    private void CountLifetime(JsonObject? status)
    {
        if (status?["createdAt"] is { } createdAt)
        {
            var endedAt = (DateTimeOffset?)status["endedAt"] ?? DateTimeOffset.MaxValue;
            counts.AddLifetime((DateTimeOffset)createdAt, endedAt);
        }
    }

    private void CountCompleted(JsonNode result, OutsideClients? outside)
    {
        var acknowledgedBytes = scenario.TaskBytes + (outside?.AcknowledgedBytes ?? 0);
        var unansweredBytes = outside?.UnansweredBytes ?? 0;
        var reportedBytes = (long)Math.Round((decimal)result["totalMB"]! * 1_000_000);
        var slotMs = result["slotMs"].Deserialize<SlotTimes>(ResultDocument.Json)!;
        counts.CountCompletedMission(slotMs, acknowledgedBytes, unansweredBytes, reportedBytes);
    }

    private void CountUnfinished(JsonObject? status)
    {
        // A slot that was never played was not on time.
        var unplayedSlots = scenario.Mission.Slots - _countedSlots;
        CountSlots(scenario.Mission.Slots, _countedLateSlots + unplayedSlots);
        if (status is not null && HasEnded(status))
        {
            counts.CountProblem($"a mission ended as {status["state"]}. {status["failure"]?["message"]}".TrimEnd());
        }
    }

    /// <summary>Takes the mission's totals so far, and adds what is new in them to the step's counts.</summary>
    private void CountSlots(int slots, int lateSlots)
    {
        // The step that closes a mission can be late too, but is no slot.
        lateSlots = Math.Min(lateSlots, slots);
        counts.AddSlots(slots - _countedSlots, lateSlots - _countedLateSlots);
        _countedSlots = slots;
        _countedLateSlots = lateSlots;
    }

    private async Task RemoveAsync(string id, bool hasEnded, CancellationToken deadline)
    {
        var path = Api.Path("missions", id);
        if (!hasEnded)
        {
            await service.ControlAsync(HttpMethod.Post, $"{path}/cancel", deadline);
        }

        // The tester's own service deletes missions by its retention, which is part of what a soak tests.
        if (service.Own is not null)
        {
            return;
        }

        var reply = await service.ControlAsync(HttpMethod.Delete, path, deadline);
        if (!reply.IsSuccess && !reply.IsNotFound)
        {
            warn($"mission {id} is still on the server, {reply.Reason}");
        }
    }
}
