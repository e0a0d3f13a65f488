using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Results;
using Fleet.Gateway;
using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

/// <summary>One mission of a load test, from its submission to its removal.</summary>
internal sealed class LoadMission(ServiceUnderTest target, LoadShape load, LoadScenario scenario, StepCounts tally, Action<string> warn)
{
    // Looking must not become the load.
    private const double LooksPerS = 50;
    private const double ShortestWaitS = 0.2;

    private static readonly TimeSpan TidyingTime = TimeSpan.FromSeconds(30);

    private (int Slots, int Late) _counted;

    /// <param name="stop">Ends it early, whether the time is up or the user asked. It is removed all the same.</param>
    public async Task FlyAsync(int number, CancellationToken stop)
    {
        // A submission under way is seen through, or its mission would stay behind under an id that nobody knows.
        using var tidying = new CancellationTokenSource();
        await using var stopping = stop.Register(() => tidying.CancelAfter(TidyingTime));
        if (await SubmitAsync(stop, tidying.Token) is not { } id)
        {
            return;
        }

        var (path, ended) = (Api.Path("missions", id), false);
        tally.Change(all => all.Flying++);
        try
        {
            var outside = load.IsGateway ? new OutsideClients(target, load, scenario, tally, path) : null;
            var following = FollowAsync(path, stop);
            await Task.WhenAll(following, outside?.RunAsync(number, stop) ?? Task.CompletedTask);
            var status = await following;
            ended = status?["endedAt"] is not null;
            Account(status, scenario.TaskBytes + (outside?.AcknowledgedBytes ?? 0), outside?.UnansweredBytes ?? 0);
        }
        finally
        {
            tally.Change(all => all.Flying--);
            await RemoveAsync(id, ended, tidying.Token);
        }
    }

    private async Task<string?> SubmitAsync(CancellationToken stop, CancellationToken patience)
    {
        tally.Change(all => all.Submissions.Due++);
        await target.SubmissionTurns.WaitAsync(CancellationToken.None);
        try
        {
            if (stop.IsCancellationRequested)
            {
                tally.Change(all => all.Submissions.Unsent++);
                return null;
            }

            var reply = await target.PostOnceAsync("missions", scenario.Json, patience);
            tally.Count(tally.Submissions, reply);
            return reply.IsSuccess ? (string?)reply.Body["id"] : null;
        }
        finally
        {
            target.SubmissionTurns.Release();
        }
    }

    /// <returns>The last status that was seen.</returns>
    private async Task<JsonObject?> FollowAsync(string path, CancellationToken stop)
    {
        JsonObject? status = null;
        var longestS = Math.Clamp(load.Missions / LooksPerS, 1, OwnService.Retention.TotalSeconds / 3);
        while (status?["endedAt"] is null)
        {
            var leftS = scenario.IsRealtime ? (scenario.Mission.Slots - _counted.Slots) * scenario.Mission.SlotS : 0;
            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(leftS + (longestS * ShortestWaitS), ShortestWaitS, longestS)), stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var reply = await target.ControlAsync(HttpMethod.Get, path, stop);
            if (!reply.IsSuccess)
            {
                tally.Note($"a mission was not seen to end, {reply.Reason}");
                break;
            }

            status = reply.Body;
            CountSlots((int)status["slot"]!, (int)status["lateSlots"]!);
        }

        return status;
    }

    private void Account(JsonObject? status, long acknowledgedBytes, long unansweredBytes)
    {
        if ((DateTimeOffset?)status?["createdAt"] is { } createdAt)
        {
            tally.Change(all => all.Lives.Add((createdAt, (DateTimeOffset?)status!["endedAt"] ?? DateTimeOffset.MaxValue)));
        }

        if (status?["result"] is not { } result)
        {
            // A slot that was never played was not on time.
            CountSlots(scenario.Mission.Slots, _counted.Late + scenario.Mission.Slots - _counted.Slots);
            if (status?["endedAt"] is not null)
            {
                tally.Note($"a mission ended as {status["state"]}. {status["failure"]?["message"]}".TrimEnd());
            }

            return;
        }

        var reportedBytes = (long)Math.Round((decimal)result["totalMB"]! * 1_000_000);
        tally.Change(all =>
        {
            all.SlotMs.Add(result["slotMs"].Deserialize<SlotTimes>(ResultDocument.Json)!);
            (all.AcknowledgedBytes, all.ReportedBytes) =
                (all.AcknowledgedBytes + acknowledgedBytes, all.ReportedBytes + reportedBytes);
            all.Mismatches += reportedBytes < acknowledgedBytes || reportedBytes > acknowledgedBytes + unansweredBytes ? 1 : 0;
        });
    }

    // The step that closes a mission can be late too, but is no slot.
    private void CountSlots(int slots, int late)
    {
        late = Math.Min(late, slots);
        tally.Change(all =>
            (all.Slots, all.LateSlots) = (all.Slots + slots - _counted.Slots, all.LateSlots + late - _counted.Late));
        _counted = (slots, late);
    }

    // The tester's own service deletes missions by its retention, which is part of what a soak tests.
    private async Task RemoveAsync(string id, bool ended, CancellationToken patience)
    {
        var path = Api.Path("missions", id);
        if (!ended)
        {
            await target.ControlAsync(HttpMethod.Post, $"{path}/cancel", patience);
        }

        if (target.Own is null
            && await target.ControlAsync(HttpMethod.Delete, path, patience) is { IsSuccess: false, Status: not 404 } reply)
        {
            warn($"mission {id} is still on the server, {reply.Reason}");
        }
    }
}
