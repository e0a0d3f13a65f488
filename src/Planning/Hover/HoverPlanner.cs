using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>Plans a hover mission: places the points if asked, schedules the devices, then lays out the tour.</summary>
internal static class HoverPlanner
{
    /// <summary>A battery that runs out is not an error: <see cref="HoverResult.Battery"/> says when and where.</summary>
    /// <exception cref="ArgumentException">The policy is unknown, or a value is outside its range.</exception>
    /// <exception cref="InfeasibleException">A device cannot meet its deadline from any hover point.</exception>
    public static HoverResult Plan(HoverMission mission, CancellationToken cancellation = default)
    {
        var policy = HoverPolicies.Named(mission.Policy);
        HoverValidation.Check(mission);

        var points = mission.ChoosePoints is { } count ? PointPlacement.Choose(mission, count, cancellation) : mission.Points;
        var problem = new HoverProblem(mission, points, cancellation);
        var schedule = policy(problem);
        return HoverItinerary.ResultOf(problem, schedule);
    }
}
