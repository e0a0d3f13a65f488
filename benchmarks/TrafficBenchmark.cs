using System.Diagnostics.Metrics;
using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Offload;
using Fleet.Silo;
using Fleet.Storage.Databases;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace Fleet.Benchmarks;

/// <summary>
/// The messages and bytes that silos send each other for a slot, by Orleans' own meter. It runs a mission short and long,
/// and takes the difference, which leaves out its start and end.
/// </summary>
internal static class TrafficBenchmark
{
    private const short Silos = 4;
    private const int ShortSlots = 10;
    private const int LongSlots = 60;
    private const int ExtraSlots = LongSlots - ShortSlots;

    private static long _messages;
    private static long _bytes;

    public static async Task RunAsync(IEnumerable<OffloadMission> missions)
    {
        using var meter = new MeterListener { InstrumentPublished = Listen };
        meter.SetMeasurementEventCallback<int>((_, size, _, _) =>
        {
            Interlocked.Increment(ref _messages);
            Interlocked.Add(ref _bytes, size);
        });
        meter.Start();

        await using var database = await SqliteDatabase.TemporaryAsync();
        var builder = new InProcessTestClusterBuilder(Silos) { Options = { ConfigureFileLogging = false } };
        builder.ConfigureSilo((_, silo) => silo
            .AddFleet(database)
            .ConfigureLogging(logging => logging.ClearProviders())
            .Configure<MissionOptions>(ConfigureMissions));
        builder.ConfigureClientHost(client => client.Logging.ClearProviders());
        await using var cluster = builder.Build();
        await cluster.DeployAsync();

        Console.WriteLine("   Clients  Blocks  Servers  Messages a slot  KB a slot");
        foreach (var mission in missions)
        {
            var shortRun = await MeasureTrafficAsync(cluster.Client, mission, ShortSlots);
            var longRun = await MeasureTrafficAsync(cluster.Client, mission, LongSlots);
            var messagesPerSlot = (longRun.Messages - shortRun.Messages) / ExtraSlots;
            var kilobytesPerSlot = (longRun.Bytes - shortRun.Bytes) / 1e3 / ExtraSlots;
            Console.WriteLine($"{mission.Clients.Count,10:N0} {mission.BlockCount,7} {mission.ServerCount,8} "
                + $"{messagesPerSlot,16:N0} {kilobytesPerSlot,10:N0}");
        }
    }

    /// <summary>Spreads every mission over the silos, and turns off the traffic that is not part of a slot.</summary>
    private static void ConfigureMissions(MissionOptions options)
    {
        options.CheckpointEvery = TimeSpan.MaxValue;
        options.HistoryViews = 0;
        options.SpreadAboveLoad = 0;
        options.MaxLoad = long.MaxValue / 2;
        options.FollowWait = TimeSpan.FromSeconds(10);
    }

    private static void Listen(Instrument instrument, MeterListener listener)
    {
        if (instrument.Name == "orleans-messaging-sent-messages-size")
        {
            listener.EnableMeasurementEvents(instrument);
        }
    }

    private static async Task<(long Messages, long Bytes)> MeasureTrafficAsync(
        IGrainFactory grains, OffloadMission mission, int slots)
    {
        var messagesBefore = _messages;
        var bytesBefore = _bytes;
        var grain = grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.LaunchAsync(new Submission(mission with { Slots = slots }), [], CancellationToken.None);
        await grain.FollowToEndAsync(_ => { }, CancellationToken.None);
        return (_messages - messagesBefore, _bytes - bytesBefore);
    }
}
