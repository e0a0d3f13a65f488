using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Bound;

namespace Fleet.Planning.Tests.Offload;

public class AutoTests
{
    // Half of the last digit in the table of docs/offload.md.
    private const double TableRounding = 0.0005;

    private static string ShapesFolder => Path.Combine(AppContext.BaseDirectory, "shapes");

    [Theory]
    [InlineData("ample-100", 1.031, 1.000, 0.981)]
    [InlineData("ample-30", 1.059, 1.000, 0.961)]
    [InlineData("scarce-100", 1.099, 0.989, 0.903)]
    [InlineData("scarce-30", 1.139, 0.971, 0.878)]
    [InlineData("scarce-60", 1.052, 1.000, 0.951)]
    public void It_does_the_documented_work_on_the_documented_seeds(
        string shape, double autoOfMutaa, double autoOfBound, double mutaaOfBound)
    {
        var runs = Compare(Path.Combine(ShapesFolder, $"{shape}.json"), Enumerable.Range(1000, 50));

        Assert.All(runs, run => Assert.True(run.Auto.Bytes >= run.Mutaa.Bytes));
        Assert.Equal(autoOfMutaa, runs.Sum(run => run.Auto.Bytes) / runs.Sum(run => run.Mutaa.Bytes), TableRounding);
        Assert.Equal(autoOfBound, runs.Average(run => run.Auto.ShareOfBound), TableRounding);
        Assert.Equal(mutaaOfBound, runs.Average(run => run.Mutaa.ShareOfBound), TableRounding);
    }

    [Fact]
    public void On_other_seeds_too_it_beats_mutaa_on_every_shape_and_nears_the_hindsight_optimum()
    {
        var runs = Directory.GetFiles(ShapesFolder).SelectMany(path => Compare(path, Enumerable.Range(7000, 6))).ToArray();

        Assert.Equal(30, runs.Length);
        Assert.All(runs, run => Assert.True(run.Auto.Bytes >= run.Mutaa.Bytes));
        Assert.InRange(runs.Average(run => run.Auto.Bytes / run.Mutaa.Bytes), 1.06, 2);
        Assert.InRange(runs.Average(run => run.Auto.ShareOfBound), 0.99, 1);
    }

    [Fact]
    public void At_four_metres_a_second_squared_it_does_a_twentieth_more_than_the_better_of_mutaa_and_single()
    {
        var ratios = Array.ConvertAll(Directory.GetFiles(ShapesFolder), path =>
        {
            var missions = Enumerable.Range(7000, 4)
                .Select(seed => Scenarios.Parse<OffloadMission>(
                    File.ReadAllText(path), $"seed={seed}", "uavs.*.accelerationMps2=4"))
                .ToArray();
            double BytesOf(string policy) =>
                missions.Sum(mission => OffloadSimulation.Run(mission with { Policy = policy }, []).ProcessedBytes);

            return BytesOf("auto") / Math.Max(BytesOf("mutaa"), BytesOf("single"));
        });

        Assert.All(ratios, ratio => Assert.InRange(ratio, 1.02, 2));
        Assert.InRange(ratios.Average(), 1.05, 2);
    }

    [Fact]
    public void A_slot_goes_to_those_who_need_it_and_its_rest_to_the_next()
    {
        var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>("""
            {"kind": "offload", "slots": 10, "baseStations": [{"xM": 0, "yM": 0}], "clients": [
             {"xM": 0, "yM": 0, "taskMB": 0.9, "localMBps": 1}, {"xM": 9, "yM": 0, "taskMB": 0.05, "localMBps": 0},
             {"xM": 99, "yM": 0, "taskMB": 9, "localMBps": 0}]}
            """));
        var served = run.Frames[0].Grants.Where(grant => grant.Server == 0).ToArray();

        Assert.Equal([1, 2], served.Select(grant => grant.Client));
        Assert.Equal(1, served.Sum(grant => grant.Share), 1e-4);
        Assert.Equal(2, run.Result.FinishedClients);
    }

    [Fact]
    public void A_far_client_of_higher_priority_is_served_first()
    {
        using var scenario = Scenarios.WithFiles(
            """
            {"kind": "offload", "slots": 1, "baseStations": [{"xM": 0, "yM": 0}],
             "clients": [{"xM": 0, "yM": 0}, {"xM": 200, "yM": 0}],
             "tasks": [{"client": "c1", "taskMB": 9}, {"client": "c2", "taskMB": 9, "priority": 5}]}
            """,
            []);

        Assert.Equal(1, OffloadRun.Of(scenario).Frames[0].Grants.Single(grant => grant.Server == 0).Client);
    }

    [Fact]
    public void Uavs_from_one_depot_spread_over_distant_clients()
    {
        var uavs = string.Join(',', Enumerable.Range(0, 12).Select(uav => $$"""{"xM": {{10 * uav}}, "yM": 0}"""));
        var clients = string.Join(
            ',', Enumerable.Range(0, 12).Select(at => $$"""{"xM": {{150 * (at % 4)}}, "yM": {{600 + (150 * (at / 4))}}}"""));
        var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>(
            $$"""{"kind": "offload", "slots": 500, "uavs": [{{uavs}}], "clients": [{{clients}}]}""", "clients.*.taskMB=500"));

        Assert.Equal(12, run.Frames[^1].Grants.Count(grant => grant.Server != Grant.Local));
    }

    [Fact]
    public void A_heavier_energy_weight_gives_up_work_to_save_energy()
    {
        double[] weights = [0, 1, 30];
        var results = Array.ConvertAll(weights, weight => OffloadSimulation.Run(
            Scenarios.Case<OffloadMission>("offload-scarce-30.json", "uavs.*.maxSpeedMps=40", $"energyWeightMBPerKJ={weight}"),
            []));
        var energiesJ = Array.ConvertAll(results, result => result.Uavs.Sum(uav => uav.EnergyJ));

        Assert.True(energiesJ[0] > 1.1 * energiesJ[1] && energiesJ[1] > 1.1 * energiesJ[2]);
        Assert.True(results[0].ProcessedBytes > results[2].ProcessedBytes);
    }

    // A trace's move already aims at its next sample, which a policy that predicts motion must not see.
    [Fact]
    public void A_sample_that_is_yet_to_come_does_not_steer_the_flight()
    {
        var left = Flown(-20);
        var right = Flown(20);

        Assert.Equal(OffloadRun.Lines(left.Frames.Take(31)), OffloadRun.Lines(right.Frames.Take(31)));
        Assert.Equal(left.Frames[33].Uavs[0].Place, right.Frames[33].Uavs[0].Place);
        Assert.NotEqual(left.Frames[40].Uavs[0].Place, right.Frames[40].Uavs[0].Place);

        static OffloadRun Flown(double turnMps) => OffloadRun.Of(
            Scenarios.WithFile(
                """{"kind": "offload", "uavs": [{"xM": 0, "yM": 0}], "clients": {"file": "data", "defaults": {"taskMB": 99}}}""",
                $"time,x,y\n0,0,0\n3,0,30\n{6 + (turnMps / 20)},{turnMps * 2},30"));
    }

    private static (WorkDone Auto, WorkDone Mutaa)[] Compare(string shapePath, IEnumerable<int> seeds)
    {
        var json = File.ReadAllText(shapePath);
        var missions = seeds.Select(seed => Scenarios.Parse<OffloadMission>(json, $"seed={seed}"));
        return [.. missions.Select(mission => (WorkOf(mission), WorkOf(mission with { Policy = "mutaa" })))];
    }

    private static WorkDone WorkOf(OffloadMission mission)
    {
        var run = OffloadRun.Of(mission);
        var bound = HindsightBound.Of(mission, [], [.. run.Frames.Select(frame => frame.Uavs)]);
        return new WorkDone(run.Result.ProcessedBytes, run.Result.ProcessedBytes / bound.UpperBytes);
    }

    /// <summary>A policy's work, and that as a share of the upper bound for its own flight.</summary>
    private readonly record struct WorkDone(double Bytes, double ShareOfBound);
}
