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
        mission.MapGet("/result", async (string missionId, MissionCache missions) => (object)await ResultAsync(missionId, missions))
            .For(AccessPolicies.Readers, "Gives a completed mission's result");
        mission.MapGet(
            "/summary", async (string missionId, MissionCache missions) => (await ResultAsync(missionId, missions)).FullSummary())
            .For(AccessPolicies.Readers, "Gives a completed mission's result as text for people");
        mission.MapPost("/pause", Control(grain => grain.PauseAsync()))
            .For(AccessPolicies.Operators, "Pauses a mission, which keeps its UAVs");
        mission.MapPost("/resume", Control(grain => grain.ResumeAsync())).For(AccessPolicies.Operators, "Resumes a paused mission");
        mission.MapPost("/cancel", Control(grain => grain.CancelAsync()))
            .For(AccessPolicies.Operators, "Cancels a mission, and frees its UAVs");
    }

    public static async Task<MissionResource> ShowAsync(MissionStatus status, MissionCache missions) =>
        MissionResource.Of(status) with
        {
            Result = status.Result is { } result ? MissionKind.ReportOf(await missions.OutlineAsync(status.Id), result) : null,
        };

    private static async Task<Created<NewMission>> SubmitAsync(
        HttpContext http, MissionCache missions, string? fleet, [FromHeader(Name = Api.IdempotencyKey)] string? idempotencyKey)
    {
        fleet ??= KeyAuthentication.KeyOf(http).Fleet;
        var upload = await Upload.ReadAsync(http.Request);
        using var scenario = upload.Scenario();
        Ids.CheckedText(scenario.Mission.Name, new Location("scenario", "name"));

        // A repeat gets the same id, so it meets the same grain and the same row.
        var id = string.IsNullOrEmpty(idempotencyKey)
            ? Ids.New()
            : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{fleet}\n{idempotencyKey}")))[..32];
        await missions.Grain(id).LaunchAsync(new Submission(scenario.Mission) { Fleet = fleet, RequestHash = upload.Hash() },
            scenario.ScheduledInputs, http.RequestAborted);
        return TypedResults.Created($"{Api.Root}/missions/{id}", new NewMission(id, [.. upload.Warnings.Distinct()]));
    }

    private static Task<Page<MissionResource>> ListAsync(
        HttpContext http, IGrainFactory grains, string? fleet, string? state, [AsParameters] Paging paging)
    {
        var states = Enum.GetValues<MissionState>().Where(known => known != MissionState.Draft)
            .ToDictionary(known => $"{known}".ToLowerInvariant());
        MissionState? wanted = state is null ? null
            : states.TryGetValue(state, out var found) ? found
            : throw new Location("state").Error(Wording.Unknown("state", state, states.Keys));
        return paging.ReadAsync(
            (cursor, limit) =>
                grains.GetGrain<IRegistryGrain>(0).MissionsAsync(fleet ?? KeyAuthentication.KeyOf(http).Fleet, wanted, NumberOf(cursor), limit),
            status => $"{status.Number}",
            MissionResource.Of);
    }

    private static long NumberOf(string cursor) => cursor.Length == 0 ? long.MaxValue
        : long.TryParse(cursor, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw new Location("cursor").Expected("the \"next\" of an earlier page", Wording.Quote(cursor));

    private static async Task<MissionResource> GetAsync(string missionId, MissionCache missions) =>
        await ShowAsync(await missions.Grain(missionId).StatusAsync(), missions);

    public static async Task<ResultDocument> ResultAsync(string missionId, MissionCache missions) =>
        await GetAsync(missionId, missions) is var mission
            && mission.Result is ResultDocument result
                ? result
                : throw new RefusedException(
                    Refusal.Conflict, $"The mission is {$"{mission.State}".ToLowerInvariant()}, so it has no result.");

    private static async Task<NoContent> DeleteAsync(string missionId, MissionCache missions)
    {
        await missions.Grain(missionId).DeleteAsync();
        missions.Forget(missionId);
        return TypedResults.NoContent();
    }

    private static Delegate Control(Func<IMissionGrain, Task<MissionStatus>> act) =>
        async (string missionId, MissionCache missions) => MissionResource.Of(await act(missions.Grain(missionId)));
}
