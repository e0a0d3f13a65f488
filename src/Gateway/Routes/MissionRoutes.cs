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
    /// <summary>The rate-limiting policy of submissions.</summary>
    public const string Submissions = "submissions";

    public const string IdempotencyKey = "Idempotency-Key";

    public static void MapMissions(this IEndpointRouteBuilder api)
    {
        var missions = api.MapGroup("/missions").WithTags("Missions");
        missions.MapPost("", SubmitAsync).For(Allowed.Operators, "Submits a scenario, and answers once the mission is durable")
            .Accepts<JsonObject>("application/json", "multipart/form-data", "*/*").RequireRateLimiting(Submissions);
        missions.MapGet("", ListAsync).For(Allowed.Readers, "Lists missions, newest first");

        var mission = missions.MapGroup("/{missionId}");
        mission.MapGet("", GetAsync).For(Allowed.AnyKey, "Gives a mission's state, and its result once it has completed");
        mission.MapDelete("", DeleteAsync).For(Allowed.Operators, "Deletes a mission that has ended");
        mission.MapGet("/result", async (string missionId, MissionFacts facts) => (object)await ResultAsync(missionId, facts))
            .For(Allowed.Readers, "Gives a completed mission's result");
        mission.MapGet(
            "/summary", async (string missionId, MissionFacts facts) => (await ResultAsync(missionId, facts)).FullSummary())
            .For(Allowed.Readers, "Gives a completed mission's result as text for people");
        mission.MapPost("/pause", Control(grain => grain.PauseAsync()))
            .For(Allowed.Operators, "Pauses a mission, which keeps its UAVs");
        mission.MapPost("/resume", Control(grain => grain.ResumeAsync())).For(Allowed.Operators, "Resumes a paused mission");
        mission.MapPost("/cancel", Control(grain => grain.CancelAsync()))
            .For(Allowed.Operators, "Cancels a mission, and frees its UAVs");
    }

    public static async Task<MissionResource> ShowAsync(MissionStatus status, MissionFacts facts) =>
        MissionResource.Of(status) with
        {
            Result = status.Result is { } result ? MissionKind.ReportOf(await facts.OutlineAsync(status.Id), result) : null,
        };

    private static async Task<Created<NewMission>> SubmitAsync(
        HttpContext http, MissionFacts facts, string? fleet, [FromHeader(Name = IdempotencyKey)] string? idempotencyKey)
    {
        fleet ??= http.Caller().Fleet;
        var upload = await Upload.ReadAsync(http.Request);
        using var scenario = upload.Scenario();
        Ids.CheckedText(scenario.Mission.Name, new Location("scenario", "name"));

        // A repeat gets the same id, so it meets the same grain and the same row.
        var id = string.IsNullOrEmpty(idempotencyKey)
            ? Ids.New()
            : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{fleet}\n{idempotencyKey}")))[..32];
        await facts.Grain(id).LaunchAsync(new Submission(scenario.Mission) { Fleet = fleet, RequestHash = upload.Hash() },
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
                grains.GetGrain<IRegistryGrain>(0).MissionsAsync(fleet ?? http.Caller().Fleet, wanted, NumberOf(cursor), limit),
            status => $"{status.Number}",
            MissionResource.Of);
    }

    private static long NumberOf(string cursor) => cursor.Length == 0 ? long.MaxValue
        : long.TryParse(cursor, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw new Location("cursor").Expected("the \"next\" of an earlier page", Wording.Quote(cursor));

    private static async Task<MissionResource> GetAsync(string missionId, MissionFacts facts) =>
        await ShowAsync(await facts.Grain(missionId).StatusAsync(), facts);

    public static async Task<ResultDocument> ResultAsync(string missionId, MissionFacts facts) =>
        await GetAsync(missionId, facts) is var mission
            && mission.Result is ResultDocument result
                ? result
                : throw new RefusedException(
                    Refusal.Conflict, $"The mission is {$"{mission.State}".ToLowerInvariant()}, so it has no result.");

    private static async Task<NoContent> DeleteAsync(string missionId, MissionFacts facts)
    {
        await facts.Grain(missionId).DeleteAsync();
        facts.Forget(missionId);
        return TypedResults.NoContent();
    }

    private static Delegate Control(Func<IMissionGrain, Task<MissionStatus>> act) =>
        async (string missionId, MissionFacts facts) => MissionResource.Of(await act(facts.Grain(missionId)));
}
