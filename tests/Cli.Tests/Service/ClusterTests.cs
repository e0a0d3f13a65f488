using System.Diagnostics;
using Fleet.Planning.Offload;
using Xunit.Abstractions;

namespace Fleet.Cli.Tests.Service;

[CollectionDefinition(nameof(ClusterTests), DisableParallelization = true)]
public sealed class AloneOnTheMachine;

/// <summary>Silos and a gateway as real processes on a real PostgreSQL, with TLS between them.</summary>
[Collection(nameof(ClusterTests))]
public sealed class ClusterTests(ITestOutputHelper output) : IDisposable
{
    private const int Missions = 50;

    private readonly Scratch _scratch = new();
    private readonly Stack<IDisposable> _started = new();

    public void Dispose()
    {
        _started.OfType<ToolProcess>().ToList()
            .ForEach(process => output.WriteLine(process.Error[..Math.Min(process.Error.Length, 20_000)]));
        _started.ToList().ForEach(started => started.Dispose());
        _scratch.Dispose();
    }

    [PostgresFact]
    public async Task Fifty_missions_outlive_a_killed_silo_a_frozen_silo_a_database_crash_and_a_hand_over()
    {
        var postgres = Keep(new Postgres());
        string[] cluster = ["--postgres", postgres.Connection, "--cluster-certificate", TestCertificate.Write(_scratch).Path];
        ToolProcess[] silos = [.. Enumerable.Range(0, 3).Select(_ => Keep(new ToolProcess(["silo", .. cluster])))];
        var addresses = await Task.WhenAll(silos.Select(AddressAsync));
        var admin = Keep(await Served.StartAsync(["gateway", .. cluster])).Admin;
        var ids = await Enumerable.Range(0, Missions).ToAsyncEnumerable()
            .Select((int seed, CancellationToken _) => new ValueTask<string>(admin.SubmitAsync(Scenario(seed)))).ToArrayAsync();
        await ToolProcess.UntilAsync(
            async () => (await RunningAsync(postgres)).Count(mission => mission.CheckpointSlot > 0) == Missions);
        Assert.Equal(addresses.Order(), (await RunningAsync(postgres)).Select(mission => mission.Silo).Distinct().Order());

        silos[0].Kill();
        await MeasureAsync("killing a silo", postgres, addresses[0]);

        var added = Keep(new ToolProcess(["silo", .. cluster]));
        var addedAddress = await AddressAsync(added);
        await ToolProcess.UntilAsync(async () =>
        {
            var id = await admin.SubmitAsync(Served.Brief);
            await admin.ResultAsync(id);
            return (string)(await postgres.QueryAsync($"SELECT silo FROM missions WHERE id = '{id}'"))[0][0] == addedAddress;
        });

        silos[1].Signal("STOP");
        await MeasureAsync("freezing a silo", postgres, addresses[1]);
        silos[1].Signal("CONT");
        await ToolProcess.UntilAsync(async () => await AddressAsync(silos[1]) != addresses[1]);

        postgres.Crash();
        Assert.Equal((503, 503),
            ((await admin.SendAsync("POST missions", Served.Brief)).Status, (await admin.SendAsync("GET /readyz")).Status));
        postgres.Start();
        var (clock, before) = (Stopwatch.StartNew(),
            (await RunningAsync(postgres)).ToDictionary(mission => mission.Id, mission => mission.CheckpointSlot));
        await ToolProcess.UntilAsync(
            async () => (await RunningAsync(postgres)).All(mission => mission.CheckpointSlot > before[mission.Id]));
        output.WriteLine($"All had stored a new checkpoint {clock.Elapsed.TotalSeconds:F1} s after restarting PostgreSQL.");

        silos[2].Signal("TERM");
        await MeasureAsync("stopping a silo", postgres, addresses[2]);
        Assert.Equal(ExitCode.Done, (await silos[2].EndAsync()).Exit);

        foreach (var (seed, id) in ids.Index())
        {
            Assert.Equal(OffloadSimulation.Run(Scenarios.Parse<OffloadMission>(Scenario(seed)), []).Digest,
                (string)(await admin.ResultAsync(id))["digest"]);
        }
    }

    [PostgresFact]
    public async Task Fleets_keys_and_inputs_work_on_postgresql_and_a_stranger_cannot_join()
    {
        var postgres = Keep(new Postgres());
        var admin = Keep(await Served.StartAsync(
            ["serve", "--postgres", postgres.Url, "--cluster-certificate", TestCertificate.Write(_scratch).Path])).Admin;
        var stranger = Keep(
            new ToolProcess(["gateway", "--postgres", postgres.Url, "--urls", "http://127.0.0.1:0", "--cluster-certificate",
                TestCertificate.Write(_scratch).Path]));
        var fleet = await admin.FleetAsync(uavs: 3);
        var crew = await admin.AsAsync("operator", fleet);

        var live = await crew.SubmitAsync(Served.Endless);
        var queued = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => crew.SubmitAsync(Served.Brief)));
        var slots = await Task.WhenAll(Enumerable.Range(0, 4)
            .Select(async _ => (int)(await crew.InsistAsync($"POST missions/{live}/inputs", "{}", "same")).Ok["slot"]));
        await crew.SendAsync($"POST missions/{live}/cancel");
        await Task.WhenAll(queued.Select(crew.ResultAsync));

        Assert.Single(slots.Distinct());
        Assert.Equal(8, (await crew.SendAsync("GET missions?state=completed")).Ok["items"].AsArray().Count);
        Assert.Equal(204, (await admin.SendAsync($"DELETE fleets/{fleet}")).Status);
        await stranger.SaysAsync("Waiting for a silo");
        Assert.DoesNotContain("Listening", stranger.Error);

        await postgres.QueryAsync("UPDATE service SET format = format + 1");
        Assert.Contains("from a newer release", (await Tool.RunAsync("silo", "--postgres", postgres.Connection)).Error);
    }

    private static string Scenario(int seed) =>
        Served.Brief.Replace("\"slots\": 20", $"\"slots\": 180, \"slotS\": 0.5, \"clock\": \"realtime\", \"seed\": {seed}");

    private static Task<string> AddressAsync(ToolProcess silo) => silo.SaysAsync(@"Silo (\S+) is active");

    // Only the database is asked, because a call to a mission would wake it.
    private static async Task<(string Id, string Silo, int CheckpointSlot)[]> RunningAsync(Postgres postgres) =>
        [.. (await postgres.QueryAsync("SELECT id, COALESCE(silo, ''), checkpoint_slot FROM missions WHERE state = 'running'"))
            .Select(row => ((string)row[0], (string)row[1], (int)row[2]))];

    private async Task MeasureAsync(string fault, Postgres postgres, string silo)
    {
        var (clock, hit) = (Stopwatch.StartNew(), (await RunningAsync(postgres)).Count(mission => mission.Silo == silo));
        await ToolProcess.UntilAsync(async () => (await RunningAsync(postgres)).All(mission => mission.Silo != silo));
        output.WriteLine($"Its {hit} missions ran elsewhere {clock.Elapsed.TotalSeconds:F1} s after {fault}.");
    }

    private T Keep<T>(T started)
        where T : IDisposable
    {
        _started.Push(started);
        return started;
    }
}
