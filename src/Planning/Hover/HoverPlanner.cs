using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>Plans a hover mission: places the points if asked, schedules the devices, then lays out the tour.</summary>
internal static class HoverPlanner
{
    /// <summary>A battery that runs out is not an error: <see cref="HoverResult.Battery"/> says when and where.</summary>
    /// <exception cref="ArgumentException">The policy is unknown, or a value is outside its range.</exception>
    /// <exception cref="InfeasibleException">
    /// A device cannot meet its deadline from any hover point, or the wind or the ground does not allow the tour.
    /// </exception>
    public static HoverResult Plan(HoverMission mission, CancellationToken cancellation = default)
    {
        var policy = HoverPolicies.Named(mission.Policy);
        HoverValidation.Check(mission);
        RequireWindBelowTopSpeed(mission);

        var points = mission.ChoosePoints is { } count ? PointPlacement.Choose(mission, count, cancellation) : mission.Points;
        var problem = new HoverProblem(mission, points, cancellation);
        var schedule = policy(problem);
        return HoverItinerary.ResultOf(problem, schedule);
    }

    private static void RequireWindBelowTopSpeed(HoverMission mission)
    {
        var airframe = mission.Uav.Airframe;
        if (mission.Conditions.Wind is not { } wind || wind.SpeedMps < airframe.MaxSpeedMps)
        {
            return;
        }

        var place = mission.Uav.Start is { } start ? $"its start at ({start.XM:0.#}, {start.YM:0.#}) m" : "its first stop";
        throw new InfeasibleException(
            $"The UAV cannot hold its place above {place}: the wind is {wind.SpeedMps:0.##} m/s, "
            + $"and the top airspeed of {airframe.Name} is {airframe.MaxSpeedMps:0.##} m/s.");
    }
}
