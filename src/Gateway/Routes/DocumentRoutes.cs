using Fleet.Contracts;
using Fleet.Dashboard;
using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Gateway.Access;
using Fleet.Gateway.Dashboard;
using Fleet.Missions;

namespace Fleet.Gateway.Routes;

/// <summary>A mission as something to draw, to keep or to hand to an autopilot.</summary>
internal static class DocumentRoutes
{
    public static void MapDocuments(this IEndpointRouteBuilder api)
    {
        var mission = api.MapOneMission().WithTags("Missions");
        mission.MapGet("/scene", SceneAsync)
            .For(AccessPolicies.Readers, "Gives what stands still in a mission, and its plan until it has a result");
        mission.MapGet("/report", ReportAsync).For(AccessPolicies.Readers, "Gives a completed mission as one HTML file")
            .Produces<string>(contentType: "text/html");
        mission.MapGet("/export", ExportAsync).For(AccessPolicies.Readers, "Gives a corridor or hover mission's flight plan")
            .Produces<string>(contentType: "text/plain");
    }

    private static async Task<object> SceneAsync(
        string missionId, MissionCache missions, TakeOffPlans plans, CancellationToken cancellation)
    {
        var status = await missions.Grain(missionId).StatusAsync();
        var outline = await missions.OutlineAsync(missionId);
        var plan = status.Result is null ? await plans.OfAsync(status, outline, cancellation) : null;
        return MissionKind.SceneOf(outline) with { Plan = plan is null ? null : MissionKind.ReportOf(outline, plan) };
    }

    private static async Task<IResult> ReportAsync(string missionId, MissionCache missions, HttpResponse response)
    {
        var result = await MissionRoutes.ResultAsync(missionId, missions);
        var outline = await missions.OutlineAsync(missionId);
        var history = await missions.Grain(missionId).HistoryAsync();
        var page = MissionReportPage.Of(outline, result, history.Frames);
        response.Headers.ContentDisposition = $"attachment; filename={ReportPage.FileName}";
        return Results.Text(page, "text/html; charset=utf-8");
    }

    private static async Task<string> ExportAsync(
        string missionId, MissionCache missions, TakeOffPlans plans, CancellationToken cancellation, string format = "plan")
    {
        var status = await missions.Grain(missionId).StatusAsync();
        var outline = await missions.OutlineAsync(missionId);
        if (MissionKind.Of(outline) is not PlannedKind kind)
        {
            throw NoPlan("it is decided slot by slot");
        }

        if (outline.Origin is null)
        {
            throw NoPlan("it has no place on Earth. Give its scenario an origin");
        }

        var plan = status.Result ?? await plans.OfAsync(status, outline, cancellation);
        if (plan is null)
        {
            throw NoPlan("it has no result");
        }

        var path = kind.PathOf(outline, plan, warn: _ => { }, cancellation);
        return ExportFile.TextOf(path, format, new Location("format"));
    }

    private static RefusedException NoPlan(string cause) =>
        new(Refusal.Conflict, $"The mission has no flight plan, because {cause}.");
}
