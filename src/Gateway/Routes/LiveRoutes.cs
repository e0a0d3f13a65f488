using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;
using Fleet.Missions;
using Microsoft.AspNetCore.Mvc;

namespace Fleet.Gateway.Routes;

/// <summary>What goes into and comes out of a mission while it flies.</summary>
internal static class LiveRoutes
{
    public static void MapLive(this IEndpointRouteBuilder api)
    {
        var mission = api.MapOneMission().WithTags("Live");
        mission.MapPost("/inputs", SubmitAsync)
            .For(AccessPolicies.Senders, "Takes a batch of inputs for the next slot, and answers once it is durable")
            .Accepts<JsonObject>("application/json", "*/*");
        mission.MapGet("/events", EventStream.Serve)
            .For(AccessPolicies.AnyKey, "Streams status and frame events until the mission ends")
            .Produces<string>(contentType: "text/event-stream");
        mission.MapGet("/history", HistoryAsync)
            .For(AccessPolicies.Readers, "Gives frames spread evenly over the mission so far");
    }

    private static async Task<Receipt> SubmitAsync(
        string missionId, HttpRequest request, MissionCache missions,
        [FromHeader(Name = Api.IdempotencyKey)] string? batchId)
    {
        var outline = await missions.OutlineAsync(missionId);
        var input = (await Upload.ReadAsync(request)).Input(outline);
        batchId = string.IsNullOrEmpty(batchId)
            ? Ids.New()
            : Ids.CheckedText(batchId, new Location(Api.IdempotencyKey));
        return new Receipt(await missions.Grain(missionId).SubmitAsync(batchId, input));
    }

    private static async Task<IEnumerable<object>> HistoryAsync(string missionId, MissionCache missions)
    {
        var history = await missions.Grain(missionId).HistoryAsync();
        var outline = await missions.OutlineAsync(missionId);
        return history.Frames.Select(object (view) => MissionKind.FrameOf(outline, view));
    }
}
