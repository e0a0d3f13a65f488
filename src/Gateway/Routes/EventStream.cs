using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Fleet.Contracts;
using Fleet.Formats.Results;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;
using Fleet.Missions;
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
        var (state, saidAt) = ((MissionState?)null, 0L);
        while (!stopping.IsCancellationRequested && !reader.IsCancellationRequested
            && await NextAsync(afterSlot, reader) is var (status, events))
        {
            foreach (var frame in events)
            {
                afterSlot = frame.Slot;
                yield return new SseItem<object>(frame, "frame") { EventId = $"{frame.Slot}" };
            }

            if (status is not null && (status.State != state || TimeProvider.System.GetElapsedTime(saidAt) >= StatusEvery))
            {
                (state, saidAt) = (status.State, TimeProvider.System.GetTimestamp());
                yield return new SseItem<object>(status, "status");
            }

            if (state >= MissionState.Completed)
            {
                yield break;
            }
        }
    }

    // Null ends the stream. News without a status means that the cluster did not answer this time.
    private async Task<News?> NextAsync(int? afterSlot, CancellationToken reader)
    {
        try
        {
            if (await keys.FindAsync(http) is null)
            {
                return null;
            }

            var (status, views) =
                await (withFrames ? missions.Grain(missionId).WatchAsync(afterSlot) : missions.Grain(missionId).FollowAsync(0));
            var outline = views.Length > 0 ? await missions.OutlineAsync(missionId) : null;
            return new News(
                await MissionRoutes.ShowAsync(status, missions), [.. views.Select(view => MissionKind.FrameOf(outline!, view))]);
        }
        catch (Exception failure) when (Problems.IsOutage(failure))
        {
            await Task.Delay(RetryDelay, reader);
            return new News(null, []);
        }
        catch (RefusedException)
        {
            return null;
        }
    }

    private sealed record News(MissionResource? Status, FrameDocument[] Frames);
}
