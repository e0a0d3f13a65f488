using Fleet.Contracts;
using Fleet.Dashboard;
using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Gateway.Access;
using Fleet.Gateway.Dashboard;
using Fleet.Missions;

namespace Fleet.Gateway.Routes;

/// <summary>A mission as something to draw, to keep or to hand to an autopilot.</summary>
internal static class PictureRoutes
{
    public static void MapPictures(this IEndpointRouteBuilder api)
    {
        var mission = api.MapGroup("/missions/{missionId}").WithTags("Missions");
        mission.MapGet("/scene", SceneAsync)
            .For(Allowed.Readers, "Gives what stands still in a mission, and its plan until it has a result");
        mission.MapGet("/report", ReportAsync).For(Allowed.Readers, "Gives a completed mission as one HTML file")
            .Produces<string>(contentType: "text/html");
        mission.MapGet("/export", ExportAsync).For(Allowed.Readers, "Gives a corridor or hover mission's flight plan")
            .Produces<string>(contentType: "text/plain");
    }

    private static async Task<object> SceneAsync(
        string missionId, MissionFacts facts, TakeOffPlans plans, CancellationToken cancellation)
    {
        var (status, outline) = (await facts.Grain(missionId).StatusAsync(), await facts.OutlineAsync(missionId));
        var plan = status.Result is null ? await plans.OfAsync(status, outline, cancellation) : null;
        return MissionKind.SceneOf(outline) with { Plan = plan is null ? null : MissionKind.ReportOf(outline, plan) };
    }

    private static async Task<IResult> ReportAsync(string missionId, MissionFacts facts, HttpResponse response)
    {
        var result = await MissionRoutes.ResultAsync(missionId, facts);
        var page = MissionReportPage.Of(
            await facts.OutlineAsync(missionId), result, (await facts.Grain(missionId).HistoryAsync()).Frames);
        response.Headers.ContentDisposition = $"attachment; filename={ReportPage.FileName}";
        return Results.Text(page, "text/html; charset=utf-8");
    }

    private static async Task<string> ExportAsync(
        string missionId, MissionFacts facts, TakeOffPlans plans, CancellationToken cancellation, string format = "plan")
    {
        var (status, outline) = (await facts.Grain(missionId).StatusAsync(), await facts.OutlineAsync(missionId));
        var planned = MissionKind.Of(outline) as PlannedKind ?? throw NoPlan("it is decided slot by slot");
        var plan = outline.Origin is null
            ? throw NoPlan("it has no place on Earth. Give its scenario an origin")
            : status.Result ?? await plans.OfAsync(status, outline, cancellation) ?? throw NoPlan("it has no result");
        return ExportFile.TextOf(planned.PathOf(outline, plan, _ => { }), format, new Location("format"));
    }

    private static RefusedException NoPlan(string cause) =>
        new(Refusal.Conflict, $"The mission has no flight plan, because {cause}.");
}
