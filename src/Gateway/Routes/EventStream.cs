using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Fleet.Contracts;
using Fleet.Formats.Results;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;
using Fleet.Missions;
using Fleet.Planning.Missions;
using Microsoft.AspNetCore.Mvc;

namespace Fleet.Gateway.Routes;

/// <summary>
/// A mission's server-sent events. The gateway asks for more only when the reader has taken the last, and the mission
/// keeps only its latest frames, so a slow reader misses frames and holds nobody up.
/// </summary>
internal sealed class EventStream(string missionId, HttpContext http, MissionCache missions, ApiKeys keys, bool withFrames)
{
    private static readonly TimeSpan StatusEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(250);

    /// <param name="frames">False for status events only.</param>
    public static IResult Serve(
        string missionId,
        HttpContext http,
        MissionCache missions,
        ApiKeys keys,
        IHostApplicationLifetime host,
        [FromHeader(Name = "Last-Event-ID")] int? lastSlot,
        bool frames = true) =>
        TypedResults.ServerSentEvents(
            new EventStream(missionId, http, missions, keys, frames).ReadAsync(lastSlot, host.ApplicationStopping));

    private async IAsyncEnumerable<SseItem<object>> ReadAsync(
        int? afterSlot, CancellationToken stopping, [EnumeratorCancellation] CancellationToken reader = default)
    {
        MissionState? lastSentState = null;
        var lastSentAt = 0L;
        while (!stopping.IsCancellationRequested && !reader.IsCancellationRequested)
        {
            if (await NextAsync(afterSlot, reader) is not { } update)
            {
                yield break;
            }

            foreach (var frame in update.Frames)
            {
                afterSlot = frame.Slot;
                yield return new SseItem<object>(frame, "frame") { EventId = $"{frame.Slot}" };
            }

            var isStatusDue = TimeProvider.System.GetElapsedTime(lastSentAt) >= StatusEvery;
            if (update.Status is { } status && (status.State != lastSentState || isStatusDue))
            {
                lastSentState = status.State;
                lastSentAt = TimeProvider.System.GetTimestamp();
                yield return new SseItem<object>(status, "status");
            }

            if (lastSentState is MissionState.Completed or MissionState.Cancelled or MissionState.Failed)
            {
                yield break;
            }
        }
    }

    /// <summary>Waits for the mission's next update. Null if the key has been revoked or the mission deleted.</summary>
    private async Task<Update?> NextAsync(int? afterSlot, CancellationToken reader)
    {
        try
        {
            if (await keys.FindAsync(http) is null)
            {
                return null;
            }

            var grain = missions.Grain(missionId);
            var (status, views) = withFrames ? await grain.WatchAsync(afterSlot) : await grain.FollowAsync(0);
            var frames = await FramesOfAsync(views);
            return new Update(await MissionRoutes.ShowAsync(status, missions), frames);
        }
        catch (Exception failure) when (Problems.IsOutage(failure))
        {
            await Task.Delay(RetryDelay, reader);
            return new Update(Status: null, Frames: []);
        }
        catch (RefusedException)
        {
            return null;
        }
    }

    private async Task<FrameDocument[]> FramesOfAsync(MissionFrame[] views)
    {
        if (views.Length == 0)
        {
            return [];
        }

        var outline = await missions.OutlineAsync(missionId);
        return [.. views.Select(view => MissionKind.FrameOf(outline, view))];
    }

    /// <param name="Status">Null if the cluster did not answer this time.</param>
    private sealed record Update(MissionResource? Status, FrameDocument[] Frames);
}
