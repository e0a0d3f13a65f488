using Fleet.LoadTest;

namespace Fleet.Cli.Tests.Load;

/// <summary>Tests how the load tester schedules, measures and judges, without a service.</summary>
public class LoadMethodTests
{
    [Fact]
    public void Steady_arrivals_are_evenly_spaced() =>
        Assert.Equal(
            [0.125, 0.375, 0.625, 0.875], Arrivals.TimesS(ArrivalPattern.Steady, perS: 4, durationS: 1, stream: 0, phase: 0.5));

    [Fact]
    public void Poisson_counts_have_the_rate_as_mean_and_variance()
    {
        var counts = Arrivals.TimesS(ArrivalPattern.Poisson, 20, 2000, stream: 0)
            .CountBy(timeS => (int)timeS).Select(second => second.Value).ToArray();

        Assert.InRange(counts.Average(), 19.5, 20.5);
        Assert.InRange(counts.Average(count => Math.Pow(count - 20, 2)), 18, 22);
    }

    [Fact]
    public void A_flash_crowd_is_five_times_the_rate_for_the_middle_tenth()
    {
        var counts = Arrivals.TimesS(ArrivalPattern.Flash, 10, 20, stream: 0, phase: 0.5).CountBy(timeS => (int)timeS);

        Assert.Equal(
            Enumerable.Range(0, 20).Select(second => second is 9 or 10 ? 50 : 10), counts.Select(second => second.Value));
    }

    [Fact]
    public void A_grant_counts_from_when_its_request_was_due_and_never_before_its_slot()
    {
        List<double> waitsS = [];
        var watch = new GrantWatch(waitsS.Add);
        var early = watch.Expect("a", dueS: 1);
        var late = watch.Expect("a", dueS: 2);
        var refused = watch.Expect("a", dueS: 3);
        watch.SawGrant("a", slot: 5, timeS: 10);
        watch.Answered(early, slot: 5);
        watch.Answered(late, slot: 6);
        watch.Answered(refused, slot: null);
        watch.SawGrant("b", slot: 6, timeS: 15);
        watch.SawGrant("a", slot: 7, timeS: 20);

        Assert.Equal([9, 18], waitsS);
    }

    [Fact]
    public void A_million_clients_get_a_hundred_uavs_and_twenty_base_stations_in_ten_kilometres()
    {
        var mission = LoadScenario.Of(new LoadShape(1_000_000, 1, 30), 1_000_000).Mission;

        Assert.Equal(
            (100, 20, 10_000.0, 300), (mission.Uavs.Length, mission.BaseStations.Length, mission.Area.WidthM, mission.Slots));
    }

    [Theory]
    [InlineData(100, 1234)]
    [InlineData(5000, 1234)]
    [InlineData(3, 2)]
    public async Task The_ramp_comes_within_a_tenth_of_the_limit(int start, int limit)
    {
        var report = await RampAsync(start, limit);

        Assert.InRange(report.Headline.Clients, limit / 1.1, limit);
        Assert.Empty(report.Failures);
    }

    [Fact]
    public async Task A_ramp_in_which_nothing_holds_ends_and_fails() =>
        Assert.Equal(["no load held"], (await RampAsync(1_000_000, limit: 0)).Failures);

    [Theory]
    [InlineData(0, "flat")]
    [InlineData(2, "growing")]
    public void Filling_up_is_flat_and_a_leak_is_not(double leakMiBPerS, string verdict)
    {
        var step = Step(new LoadShape(1, 1, 90), lateSlots: 0) with
        {
            PeakMemoryMiB = 1,
            Samples = [.. Enumerable.Range(1, 90)
                .Select(s => new LoadSample(s, 1, 0, 0) { MemoryMiB = Math.Min(10 * s, 200) + (leakMiBPerS * s) })],
        };

        var summary = new LoadReport(null, [step], IsRamp: false).Summarise();

        Assert.Contains(verdict, summary.Facts.Single(fact => fact.Label == "Memory").Value);
    }

    [Fact]
    public void Missions_that_did_not_fly_together_are_not_the_load_that_was_asked_for()
    {
        var counts = new StepCounts { Lifetimes = { Lifetime(0, 10), Lifetime(1, 2), Lifetime(2, 3), Lifetime(11, 12) } };

        Assert.Equal(2, counts.PeakMissions());
        Assert.False(Step(new LoadShape(2, Missions: 2, 1), lateSlots: 0).Held);
    }

    private static (DateTimeOffset, DateTimeOffset) Lifetime(int fromS, int untilS) =>
        (DateTimeOffset.FromUnixTimeSeconds(fromS), DateTimeOffset.FromUnixTimeSeconds(untilS));

    /// <summary>Ramps a pretend service that has too many late slots with more than <paramref name="limit"/> clients.</summary>
    private static async Task<LoadReport> RampAsync(int start, int limit)
    {
        var steps = await Ramp.RunAsync(
            new LoadShape(start, Missions: 1, DurationS: 1),
            load => Task.FromResult(Step(load, lateSlots: load.Clients > limit ? 2 : 1)));
        return new LoadReport(Server: null, steps, IsRamp: true);
    }

    private static StepReport Step(LoadShape load, int lateSlots) => StepReport.Of(
        load,
        LoadScenario.Of(load, clients: 1),
        new StepCounts
        {
            Slots = 100,
            LateSlots = lateSlots,
            Submissions = { Due = 1, Acknowledged = 1 },
            SlotMs = { new(1, 1, 1) },
            Lifetimes = { Lifetime(0, 1) },
        },
        []);
}
