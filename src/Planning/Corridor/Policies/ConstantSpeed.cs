// What an operator would otherwise fly: one speed for the whole corridor. The densest crowd of nodes caps it, deadlines
// give it a floor, and between the two it is the speed that costs least per metre. Where altitude is planned, every single
// altitude is tried, and so is each node's widest.

using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Policies;

internal static class ConstantSpeed
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation) =>
        Best(remainder, cancellation)
            ?? throw new InfeasibleException($"No single speed serves every node. {WhyNot(remainder.SpeedProblem)}");

    /// <summary>Null if no single speed serves every node.</summary>
    public static double? EnergyJ(Remainder remainder, CancellationToken cancellation) =>
        Best(remainder, cancellation) is { } schedule ? Baseline.EnergyJ(schedule) : null;

    private static Schedule? Best(Remainder remainder, CancellationToken cancellation) =>
        (remainder.Coverage is null ? [remainder.SpeedProblem] : remainder.LevelSpeedProblems().Append(remainder.SpeedProblem))
            .Select(course => Fly(course, cancellation)).OfType<Schedule>().MinBy(Baseline.EnergyJ);

    private static Schedule? Fly(SpeedProblem course, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var airframe = course.Airframe;
        var fastestMps = Bottleneck.Densest(course)?.SpeedMps ?? airframe.MaxSpeedMps;
        var slowestMps = Math.Max(airframe.MinSpeedMps, MostUrgent(course).SpeedMps);
        if (fastestMps == 0 || slowestMps > fastestMps * (1 + 1e-12))
        {
            return null;
        }

        var profile = new Profile(course);
        profile.FlyTo(course.Mission.LengthM, CheapestMps(airframe, Math.Min(slowestMps, fastestMps), fastestMps));
        return new Schedule(course, profile);
    }

    private static double CheapestMps(Airframe airframe, double slowestMps, double fastestMps)
    {
        // Where the curve touches its envelope, no speed farther from cruise can cost less.
        var nearestMps = Math.Clamp(airframe.CruiseSpeedMps, slowestMps, fastestMps);
        return airframe.Envelope.Mix(nearestMps).FastTimeShare == 0 || slowestMps == fastestMps
            ? nearestMps
            : airframe.Curve.SampleSpeeds(slowestMps, fastestMps).MinBy(speedMps => airframe.PowerW(speedMps) / speedMps);
    }

    // The window that must be reached at the highest speed, and the one whose deadline demands it.
    private static (double SpeedMps, int Due) MostUrgent(SpeedProblem course)
    {
        var (urgent, latestS, due) = ((SpeedMps: 0.0, Due: 0), double.PositiveInfinity, 0);
        for (var next = course.Sharing == Sharing.Timed ? course.Windows.Length - 1 : -1; next >= 0; next--)
        {
            var window = course.Windows[next];
            if (course.DeadlineS(next) - window.ComputeS <= latestS)
            {
                (latestS, due) = (course.DeadlineS(next) - window.ComputeS, next);
            }

            latestS -= window.UploadS;
            var spareS = latestS - course.From.TimeS + Tolerance.SliverS(0);
            var speedMps = spareS > 0 ? (window.StartM - course.From.PositionM) / spareS : double.PositiveInfinity;
            urgent = speedMps > urgent.SpeedMps ? (speedMps, due) : urgent;
        }

        return urgent;
    }

    private static string WhyNot(SpeedProblem course)
    {
        var (crowd, urgent) = (Bottleneck.Densest(course), MostUrgent(course));
        var fastestMps = crowd?.SpeedMps ?? course.Airframe.MaxSpeedMps;
        var cap = crowd is null ? $"The top speed is {fastestMps:0.###} m/s" : Infeasibility.Describe(course, crowd);
        return fastestMps > 0 && urgent.SpeedMps > fastestMps
            ? $"{cap}, but the deadline of node {course.IdOf(urgent.Due)} needs {urgent.SpeedMps:0.####} m/s, "
                + $"{urgent.SpeedMps - fastestMps:0.####} m/s more."
            : $"{cap}.";
    }
}
