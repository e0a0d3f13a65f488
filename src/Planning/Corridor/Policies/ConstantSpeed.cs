// What an operator would otherwise fly: one speed for the whole corridor. The densest bottleneck caps it, deadlines give it
// a floor, and between the two it is the speed that costs least per metre. Where altitude is planned, every single altitude
// is tried, and so is each node's widest.

using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>constant-speed</c> policy, which every result is also compared with.</summary>
internal static class ConstantSpeed
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation) =>
        Best(remainder, cancellation)
            ?? throw new InfeasibleException($"No single speed serves every node. {WhyNot(remainder.SpeedProblem)}");

    /// <summary>Returns the energy of the best single speed, or null if none serves every node.</summary>
    public static double? EnergyJ(Remainder remainder, CancellationToken cancellation) =>
        Best(remainder, cancellation) is { } schedule ? Baseline.EnergyJ(schedule) : null;

    private static Schedule? Best(Remainder remainder, CancellationToken cancellation)
    {
        var problems = remainder.LevelSpeedProblems();
        if (remainder.Coverage is not null)
        {
            problems = problems.Append(remainder.SpeedProblem);
        }

        return problems.Select(problem => Fly(problem, cancellation)).OfType<Schedule>().MinBy(Baseline.EnergyJ);
    }

    private static Schedule? Fly(SpeedProblem problem, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var airframe = problem.Airframe;
        var maxMps = Bottleneck.Densest(problem)?.SpeedMps ?? airframe.MaxSpeedMps;
        var minMps = Math.Max(airframe.MinSpeedMps, DeadlineFloor(problem).SpeedMps);
        if (maxMps == 0 || minMps > maxMps * (1 + 1e-12))
        {
            return null;
        }

        var profile = new Profile(problem);
        profile.FlyTo(problem.Mission.LengthM, CheapestMps(airframe, Math.Min(minMps, maxMps), maxMps));
        return new Schedule(problem, profile);
    }

    private static double CheapestMps(Airframe airframe, double minMps, double maxMps)
    {
        // Where the curve touches its envelope, no speed farther from cruise can cost less.
        var nearestMps = Math.Clamp(airframe.CruiseSpeedMps, minMps, maxMps);
        if (airframe.Envelope.Mix(nearestMps).FastTimeShare == 0 || minMps == maxMps)
        {
            return nearestMps;
        }

        return airframe.Curve.SampleSpeeds(minMps, maxMps).MinBy(speedMps => airframe.PowerW(speedMps) / speedMps);
    }

    /// <summary>Returns the lowest speed that reaches every window in time, and the window whose deadline demands it.</summary>
    private static (double SpeedMps, int DueWindow) DeadlineFloor(SpeedProblem problem)
    {
        var floor = (SpeedMps: 0.0, DueWindow: 0);
        if (problem.Sharing != Sharing.Timed)
        {
            return floor;
        }

        // Going backward, this is the latest time at which an upload may end, and then at which it may start.
        var latestS = double.PositiveInfinity;
        var dueWindow = 0;
        for (var index = problem.Windows.Length - 1; index >= 0; index--)
        {
            var window = problem.Windows[index];
            var ownLatestS = problem.DeadlineS(index) - window.ComputeS;
            if (ownLatestS <= latestS)
            {
                latestS = ownLatestS;
                dueWindow = index;
            }

            latestS -= window.UploadS;
            var availableS = latestS - problem.From.TimeS + Tolerance.SliverS(0);
            var speedMps = availableS > 0 ? (window.StartM - problem.From.PositionM) / availableS : double.PositiveInfinity;
            if (speedMps > floor.SpeedMps)
            {
                floor = (speedMps, dueWindow);
            }
        }

        return floor;
    }

    private static string WhyNot(SpeedProblem problem)
    {
        var bottleneck = Bottleneck.Densest(problem);
        var maxMps = bottleneck?.SpeedMps ?? problem.Airframe.MaxSpeedMps;
        var cap = bottleneck is null ? $"The top speed is {maxMps:0.###} m/s" : Infeasibility.Describe(problem, bottleneck);
        var floor = DeadlineFloor(problem);
        if (maxMps > 0 && floor.SpeedMps > maxMps)
        {
            return $"{cap}, but the deadline of node {problem.IdOf(floor.DueWindow)} needs {floor.SpeedMps:0.####} m/s, "
                + $"{floor.SpeedMps - maxMps:0.####} m/s more.";
        }

        return $"{cap}.";
    }
}
