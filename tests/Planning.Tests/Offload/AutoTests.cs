using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Bound;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Tests.Offload;

public class AutoTests
{
    [Fact]
    public void It_beats_mutaa_on_every_shape_and_nears_the_hindsight_optimum()
    {
        var shapes = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "shapes")).Select(File.ReadAllText);
        var runs = shapes.SelectMany(_ => Enumerable.Range(7000, 6), (shape, seed) =>
        {
            var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>(shape, $"seed={seed}"));
            var (doneBytes, mutaa) =
                ((double)run.Result.ProcessedBytes, OffloadSimulation.Run(run.Mission with { Policy = "mutaa" }, []));
            var bound = HindsightBound.Of(run.Mission, [], [.. run.Frames.Select(frame => frame.Uavs)]);
            return (OfMutaa: doneBytes / mutaa.ProcessedBytes, OfBound: doneBytes / bound.UpperBytes);
        }).ToArray();

        Assert.Equal(30, runs.Length);
        Assert.All(runs, run => Assert.True(run.OfMutaa >= 1));
        Assert.InRange(runs.Average(run => run.OfMutaa), 1.05, 2);
        Assert.InRange(runs.Average(run => run.OfBound), 0.99, 1);
    }

    [Fact]
    public void A_matching_is_as_good_as_the_best_by_exhaustion() => Assert.All(Enumerable.Range(0, 3000), seed =>
    {
        var random = new Random(seed);
        Offer[][] offers = [.. Enumerable.Range(0, random.Next(1, 7)).Select(_ => Enumerable.Range(0, 6)
            .Where(_ => random.Next(5) < 3)
            .Select(client => new Offer(client, seed % 2 == 0 ? random.Next(1, 4) : 0.01 + random.NextDouble(), 0)).ToArray())];

        var taken = Matching.Best(offers);

        Assert.Distinct(taken.OfType<Offer>().Select(offer => offer.Client));
        Assert.All(taken.Zip(offers), pair => Assert.True(pair.First is not { } offer || pair.Second.Contains(offer)));
        Assert.Equal(Most(0, 0), taken.Sum(offer => offer?.Value ?? 0), 1e-9);

        double Most(int server, int used) => server == offers.Length ? 0 : offers[server]
            .Where(offer => (used & (1 << offer.Client)) == 0)
            .Select(offer => offer.Value + Most(server + 1, used | (1 << offer.Client))).Append(Most(server + 1, used)).Max();
    });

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
            {"kind": "offload", "slots": 1, "baseStations": [{"xM": 0, "yM": 0}], "clients": [{"xM": 0, "yM": 0}, {"xM": 200, "yM": 0}],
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
        var (left, right) = (Flown(-20), Flown(20));

        Assert.Equal(OffloadRun.Lines(left.Frames.Take(31)), OffloadRun.Lines(right.Frames.Take(31)));
        Assert.Equal(left.Frames[33].Uavs[0].Place, right.Frames[33].Uavs[0].Place);
        Assert.NotEqual(left.Frames[40].Uavs[0].Place, right.Frames[40].Uavs[0].Place);

        static OffloadRun Flown(double turnMps) => OffloadRun.Of(
            Scenarios.WithFile(
                """{"kind": "offload", "uavs": [{"xM": 0, "yM": 0}], "clients": {"file": "data", "defaults": {"taskMB": 99}}}""",
                $"time,x,y\n0,0,0\n3,0,30\n{6 + (turnMps / 20)},{turnMps * 2},30"));
    }
}
