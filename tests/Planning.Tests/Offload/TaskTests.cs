using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Tests.Offload;

public class TaskTests
{
    private const string OneClient = """{"kind": "offload", "slots": 50, "clients": [{"xM": 0, "yM": 0, "localMBps": 1}]}""";

    [Theory]
    [MemberData(nameof(PolicyTests.Policies), MemberType = typeof(PolicyTests))]
    public void The_figures_are_those_of_a_replay_of_the_grants(string policy) => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        using var scenario = Busy(
            $"seed={seed}", $"policy={policy}", $"tasks.generate.deadlineS={(seed % 3 == 0 ? "null" : "[0.05, 6]")}");
        var run = OffloadRun.Of(scenario);
        var replay = new TaskReplay(scenario, run.Frames);
        var tally = run.Result.Tasks;

        // The audit knows only the tasks that clients start with, so the replay checks C7 in its place.
        Assert.DoesNotContain(
            run.Audit.Violations(run.Result), violation => !violation.StartsWith("C7", StringComparison.Ordinal));
        Assert.Equal((replay.Count, replay.Latencies.Count, replay.Expired), (tally.Count, tally.Completed, tally.Expired));
        Assert.Equal(replay.Latencies.Order().ElementAt((replay.Latencies.Count - 1) / 2), tally.LatencySlots(50));
        Assert.Equal(replay.Latencies.Max(), tally.LatencySlots(100));
        Assert.Equal(replay.Fairness, tally.Fairness.Value, 1e-8);
        Assert.Equal(replay.AskedBytes.Sum(), run.Result.TotalBytes);

        var split = OffloadSimulation.Run(run.Mission with { ClientsPerGrain = 3 }, scenario.ScheduledInputs);
        Assert.Equal((run.Result.Digest, tally.Fairness, tally.LatencySlots(95)),
            (split.Digest, split.Tasks.Fairness, split.Tasks.LatencySlots(95)));
    });

    [Fact]
    public void A_block_restored_in_any_slot_goes_on_as_the_original()
    {
        using var scenario = Busy();
        var mission = (OffloadMission)scenario.Mission;
        var kept = new ClientBlock(mission);
        var restored = new ClientBlock(mission);
        Antenna[] antennas = [.. Enumerable.Repeat(new Antenna(default, 20, RangeM: 999, Depth: 99), mission.ServerCount)];
        var arrivals = scenario.ScheduledInputs.ToLookup(entry => entry.Slot, entry => (OffloadInput)entry.Input);

        for (var slot = 0; slot <= mission.Slots; slot++)
        {
            var input = arrivals[slot].SingleOrDefault() ?? new OffloadInput([], []);
            var request = new ClientSlotRequest(slot, antennas, Grants: [], input, Recorded: true, OverviewDetail.None);
            var expected = kept.Answer(request);
            var found = restored.Answer(request);

            Assert.Equal(expected.Requests, found.Requests);
            Assert.Equal(Figures(expected), Figures(found));
            restored = new ClientBlock(mission, restored.Save());
        }

        static object Figures(BlockReport report) => (report.DroppedBytes, report.Totals with { Tasks = null },
            report.Totals.Tasks?.Completed, report.Totals.Tasks?.Expired, report.Totals.Tasks?.Fairness);
    }

    [Fact]
    public void A_client_takes_priority_first_and_drops_what_is_overdue()
    {
        var result = Run(OneClient, """
            tasks=[{"client": "c1", "taskMB": 1, "deadlineS": 1.5}, {"client": "c1", "arriveS": 0.3, "taskMB": 1, "priority": 2},
                   {"client": "c1", "arriveS": 2, "taskMB": 0.5, "deadlineS": 0.5}]
            """);

        Assert.Equal((3, 2, 1), (result.Tasks.Count, result.Tasks.Completed, result.Tasks.Expired));
        Assert.Equal((5, 10), (result.Tasks.LatencySlots(50), result.Tasks.LatencySlots(99)));
        Assert.Equal((2_000_000, 2_500_000, 0), (result.ProcessedBytes, result.TotalBytes, result.FinishedClients));
    }

    [Fact]
    public void A_latency_is_exact_to_1024_slots_and_within_a_fifth_of_a_percent_beyond() =>
        Assert.All(Enumerable.Range(1, 10_000), slots =>
        {
            var tally = new TaskTally();
            tally.Complete(slots, count: 1);

            Assert.InRange(tally.LatencySlots(50), slots, slots <= 1024 ? slots : slots * 1.002);
        });

    [Fact]
    public void Tasks_beyond_a_full_queue_are_still_done_and_counted()
    {
        var result = Run(
            OneClient, $"tasks=[{string.Join(',', Enumerable.Repeat("""{"client": "c1", "taskMB": 0.01}""", 300))}]");

        Assert.Equal((300, 3_000_000), (result.Tasks.Completed, result.ProcessedBytes));
    }

    [Fact]
    public void Generated_tasks_come_at_their_rate_and_only_to_vehicles_that_are_there()
    {
        using var scenario = Scenarios.WithFile(
            """{"kind": "offload", "clients": {"file": "data"}, "tasks": {"generate": {"everyS": 0.1, "taskMB": 1}}}""",
            "time,id,x,y\n0,a,0,0\n100,a,9,0\n60,b,0,0\n80,b,9,0");
        var slots = scenario.ScheduledInputs.SelectMany(
            entry => ((OffloadInput)entry.Input).Work, (entry, work) => (work.Client, entry.Slot))
            .ToLookup(task => task.Client, task => task.Slot);

        Assert.InRange(slots[0].Count(), 900, 1100);
        Assert.InRange(slots[1].Count(), 155, 245);
        Assert.All(slots[1], slot => Assert.InRange(slot, 600, 800));
    }

    [Theory]
    [InlineData("""tasks=[{"client": "c9", "taskMB": 1}]""", "tasks[0].client: expected the id of a client")]
    [InlineData("""tasks={"generate": {"everyS": 1e-7, "taskMB": 1}}""", "at most 5,000,000 tasks")]
    [InlineData("""tasks=[{"client": "c1", "taskMB": 1, "priority": 0}]""", "from 0.01 to 100")]
    public void A_bad_task_is_named(string tasks, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Run(OneClient, tasks)).Message);

    private static OffloadResult Run(string json, string tasks) => OffloadRun.Of(Scenarios.WithFiles(json, [], [tasks])).Result;

    private static Scenario Busy(params string[] overrides) => Scenarios.WithFiles(
        """
        {"kind": "offload", "slots": 120, "uavs": {"generate": {"count": 2}}, "baseStations": {"generate": {"count": 1}},
         "clients": {"generate": {"count": 20, "taskMB": [0, 1], "localMBps": [0, 0.6]}},
         "tasks": {"generate": {"everyS": 1.5, "taskMB": [0.01, 2], "deadlineS": [0.05, 6], "priority": [1, 3]}}}
        """,
        [],
        overrides);
}
