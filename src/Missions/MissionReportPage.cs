using Fleet.Dashboard;
using Fleet.Formats.Results;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

/// <summary>A mission's report.html: its result, and a replay with the dashboard's views.</summary>
internal static class MissionReportPage
{
    public const int MostViews = 256;

    // Clients and grants in all frames together. This keeps the file near 10 MB at most.
    private const int MostItems = 150_000;

    /// <param name="views">None for a plan that was not flown.</param>
    public static string Of(Mission outline, ResultDocument result, MissionFrame[] views)
    {
        var summary = result.FullSummary();
        var stride = 1 + (views.Sum(view => (long)view.Size) / MostItems);
        var frames = views.Where((_, index) => index % stride == 0 || index == views.Length - 1);
        var data = new
        {
            Scene = (object)MissionKind.SceneOf(outline),
            Frames = frames.Select(object (view) => MissionKind.FrameOf(outline, view)),
            Result = (object)result,
            Summary = summary,
        };
        return ReportPage.Of(summary.Title, "report.js", data);
    }
}
