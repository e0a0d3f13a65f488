using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Fleet.Contracts;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;
using Fleet.Missions;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Fleet.Gateway.Routes;

/// <summary>Submitting, listing, controlling and deleting missions, and their results.</summary>
internal static class MissionRoutes
{
    public static void MapMissions(this IEndpointRouteBuilder api)
    {
        var all = api.MapCollection("/missions").WithTags("Missions");
        all.MapPost("", SubmitAsync).For(AccessPolicies.Operators, "Submits a scenario, and answers once the mission is durable")
            .Accepts<JsonObject>("application/json", "multipart/form-data", "*/*").RequireRateLimiting(RateLimits.Submissions);
        all.MapGet("", ListAsync).For(AccessPolicies.Readers, "Lists missions, newest first");

        var mission = api.MapOneMission().WithTags("Missions");
        mission.MapGet("", GetAsync).For(AccessPolicies.AnyKey, "Gives a mission's state, and its result once it has completed");
        mission.MapDelete("", DeleteAsync).For(AccessPolicies.Operators, "Deletes a mission that has ended");
        mission.MapGet("/result", GetResultAsync).For(AccessPolicies.Readers, "Gives a completed mission's result");
        mission.MapGet("/summary", GetSummaryAsync)
            .For(AccessPolicies.Readers, "Gives a completed mission's result as text for people");
        mission.MapPost("/pause", Control(grain => grain.PauseAsync()))
            .For(AccessPolicies.Operators, "Pauses a mission, which keeps its UAVs");
        mission.MapPost("/resume", Control(grain => grain.ResumeAsync()))
            .For(AccessPolicies.Operators, "Resumes a paused mission");
        mission.MapPost("/cancel", Control(grain => grain.CancelAsync()))
            .For(AccessPolicies.Operators, "Cancels a mission, and frees its UAVs");
    }

    /// <summary>A mission as the API shows it, with its result if it has one.</summary>
    public static async Task<MissionResource> ShowAsync(MissionStatus status, MissionCache missions)
    {
        var resource = MissionResource.Of(status);
        if (status.Result is null)
        {
            return resource;
        }

        var outline = await missions.OutlineAsync(status.Id);
        return resource with { Result = MissionKind.ReportOf(outline, status.Result) };
    }

    /// <exception cref="RefusedException">The mission has not completed.</exception>
    public static async Task<ResultDocument> ResultAsync(string missionId, MissionCache missions)
    {
        var mission = await GetAsync(missionId, missions);
        if (mission.Result is not ResultDocument result)
        {
            throw new RefusedException(Refusal.Conflict, $"The mission is {NameOf(mission.State)}, so it has no result.");
        }

        return result;
    }

    private static async Task<Created<NewMission>> SubmitAsync(
        HttpContext http, MissionCache missions, string? fleet, [FromHeader(Name = Api.IdempotencyKey)] string? idempotencyKey)
    {
        fleet ??= KeyAuthentication.KeyOf(http).Fleet;
        var upload = await Upload.ReadAsync(http.Request);
        using var scenario = upload.Scenario();
        Ids.CheckedText(scenario.Mission.Name, new Location("scenario", "name"));

        var id = string.IsNullOrEmpty(idempotencyKey) ? Ids.New() : RepeatableId(fleet, idempotencyKey);
        var submission = new Submission(scenario.Mission) { Fleet = fleet, RequestHash = upload.Hash() };
        await missions.Grain(id).LaunchAsync(submission, scenario.ScheduledInputs, http.RequestAborted);
        return TypedResults.Created($"{Api.Root}/missions/{id}", new NewMission(id, [.. upload.Warnings.Distinct()]));
    }

    // A repeated submission gets the same id, so it meets the same grain and the same row.
    private static string RepeatableId(string? fleet, string idempotencyKey)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{fleet}\n{idempotencyKey}"));
        return Convert.ToHexStringLower(hash)[..32];
    }

    private static Task<Page<MissionResource>> ListAsync(
        HttpContext http, IGrainFactory grains, string? fleet, string? state, [AsParameters] Paging paging)
    {
        fleet ??= KeyAuthentication.KeyOf(http).Fleet;
        MissionState? wantedState = state is null ? null : ParseState(state);
        var registry = grains.GetGrain<IRegistryGrain>(0);
        return paging.ReadAsync(
            (cursor, limit) => registry.MissionsAsync(fleet, wantedState, ParseCursor(cursor), limit),
            status => $"{status.Number}",
            MissionResource.Of);
    }

    private static string NameOf(MissionState state) => state.ToString().ToLowerInvariant();

    private static MissionState ParseState(string name)
    {
        var statesByName = Enum.GetValues<MissionState>().Where(state => state != MissionState.Draft).ToDictionary(NameOf);
        if (!statesByName.TryGetValue(name, out var found))
        {
            throw new Location("state").Error(Wording.Unknown("state", name, statesByName.Keys));
        }

        return found;
    }

    /// <summary>The submission number below which a page starts. The first page has an empty cursor.</summary>
    private static long ParseCursor(string cursor)
    {
        if (cursor.Length == 0)
        {
            return long.MaxValue;
        }

        if (!long.TryParse(cursor, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            throw new Location("cursor").Expected("the \"next\" of an earlier page", Wording.Quote(cursor));
        }

        return number;
    }

    private static async Task<MissionResource> GetAsync(string missionId, MissionCache missions) =>
        await ShowAsync(await missions.Grain(missionId).StatusAsync(), missions);

    // As an object, the result is written with all the fields of its kind.
    private static async Task<object> GetResultAsync(string missionId, MissionCache missions) =>
        await ResultAsync(missionId, missions);

    private static async Task<Summary> GetSummaryAsync(string missionId, MissionCache missions)
    {
        var result = await ResultAsync(missionId, missions);
        return result.FullSummary();
    }

    private static async Task<NoContent> DeleteAsync(string missionId, MissionCache missions)
    {
        await missions.Grain(missionId).DeleteAsync();
        missions.Forget(missionId);
        return TypedResults.NoContent();
    }

    private static Delegate Control(Func<IMissionGrain, Task<MissionStatus>> act) =>
        async (string missionId, MissionCache missions) => MissionResource.Of(await act(missions.Grain(missionId)));
}
