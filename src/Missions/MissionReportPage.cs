using Fleet.Dashboard;
using Fleet.Formats.Results;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

/// <summary>A mission's report.html: its result, and a replay with the dashboard's views.</summary>
internal static class MissionReportPage
{
    /// <summary>How many views of a flight are worth keeping for its replay.</summary>
    public const int MaxViews = 256;

    // The budget for clients and grants in all frames together. It keeps the file near 10 MB at most.
    private const int MaxItems = 150_000;

    /// <summary>Returns the page's HTML.</summary>
    /// <param name="views">In order of slot. Empty for a plan that was not flown.</param>
    public static string Of(Mission outline, ResultDocument result, MissionFrame[] views)
    {
        var summary = result.FullSummary();

        // The casts make the serializer write each document's own fields, and not only those of its base type.
        var data = new
        {
            Scene = (object)MissionKind.SceneOf(outline),
            Frames = Thinned(views).Select(view => (object)MissionKind.FrameOf(outline, view)),
            Result = (object)result,
            Summary = summary,
        };
        return ReportPage.Of(summary.Title, "report.js", data);
    }

    /// <summary>Keeps evenly spaced views that come to about <see cref="MaxItems"/> at most, and always the last view.</summary>
    private static IEnumerable<MissionFrame> Thinned(MissionFrame[] views)
    {
        var itemCount = views.Sum(view => (long)view.Size);
        var stride = 1 + (itemCount / MaxItems);
        return views.Where((_, index) => index % stride == 0 || index == views.Length - 1);
    }
}
