using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>The bound against a linear program over mixes of ground speeds, on bent routes in wind.</summary>
public class InstantSpeedBoundTests
{
    // The bound is never above the program's optimum. This is how far below it may be, unless nodes compute.
    private const double MaxShortfall = 2e-4;

    [Theory]
    [InlineData("aligned")]
    [InlineData("nested")]
    [InlineData("deadlines")]
    public void It_is_the_optimum_from_below(string kind) => CheckAgainstProgram(kind, computes: false, MaxShortfall);

    [Fact]
    public void It_is_still_a_bound_where_nodes_compute() => CheckAgainstProgram("deadlines", computes: true, maxShortfall: 0.05);

    [Fact]
    public void With_altitude_it_is_below_the_papers_optimum()
    {
        foreach (var mission in Sample.Seeds(40).Select(seed => Sample.Draw("altitude", seed)))
        {
            if (Sample.TryPlan(mission) is { } optimum)
            {
                var cruiseJ = mission.LengthM * mission.Airframe.CruiseJPerM;
                Assert.InRange(BoundJ(mission), cruiseJ * (1 - MaxShortfall), optimum.EnergyJ);
            }
        }
    }

    private static double BoundJ(CorridorMission mission)
    {
        var isTimed = mission.Nodes.Any(node => node.IsTimed);
        var remainder = new Remainder(mission, isTimed, mission.Takeoff, NodeCoverage.Partition(mission).Reachable);
        return InstantSpeedBound.EnergyJ(remainder.SpeedProblem, default).Value;
    }

    private static void CheckAgainstProgram(string kind, bool computes, double maxShortfall)
    {
        var ratios = new List<(double Ratio, string Where)>();
        foreach (var seed in Sample.Seeds(20))
        {
            var mission = BentInWind(Sample.Draw(kind, seed, maxCount: 6));
            if (!computes)
            {
                mission = mission with { Nodes = [.. mission.Nodes.Select(node => node with { ComputeS = null })] };
            }

            if (LinearOracle.EnergyJ(mission) is { } optimumJ)
            {
                ratios.Add((BoundJ(mission) / optimumJ, $"{mission.Airframe.Name}, seed {seed}"));
            }
        }

        Assert.True(ratios.Count >= 10, $"Only {ratios.Count} missions can be flown.");
        Assert.True(ratios.Min().Ratio >= 1 - maxShortfall && ratios.Max().Ratio <= 1, $"{ratios.Min()} to {ratios.Max()}");
    }

    // The route has three equal pieces, on any headings.
    private static CorridorMission BentInWind(CorridorMission mission)
    {
        var random = new Random((int)mission.Seed);
        var pieceM = mission.LengthM / 3;
        List<Point> points = [default];
        for (var piece = 0; piece < 3; piece++)
        {
            points.Add(points[^1] + Arc.Rotated(new Point(pieceM, 0), Math.Tau * random.NextDouble()));
        }

        return mission with
        {
            Map = new RouteMap([.. points], [0, pieceM, 2 * pieceM, mission.LengthM], IsOnEarth: false, Sites: []),
            Conditions = new FlightConditions { Wind = new Wind(6 * random.NextDouble(), 360 * random.NextDouble()) },
        };
    }
}
