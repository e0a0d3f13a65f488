using System.Diagnostics.Metrics;
using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Offload;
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
    private const int ShortSlots = 10, LongSlots = 60;

    private static long _messages, _bytes;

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
        builder.ConfigureSilo((_, silo) => silo.AddFleet(database).ConfigureLogging(logging => logging.ClearProviders())
            .Configure<MissionOptions>(options =>
            {
                (options.CheckpointEvery, options.HistoryViews) = (TimeSpan.MaxValue, 0);
                (options.SpreadAboveLoad, options.MaxLoad, options.FollowWait) = (0, long.MaxValue / 2, TimeSpan.FromSeconds(10));
            }));
        builder.ConfigureClientHost(client => client.Logging.ClearProviders());
        await using var cluster = builder.Build();
        await cluster.DeployAsync();

        Console.WriteLine("   Clients  Blocks  Servers  Messages a slot  KB a slot");
        foreach (var mission in missions)
        {
            var (few, many) =
                (await SentAsync(cluster.Client, mission, ShortSlots), await SentAsync(cluster.Client, mission, LongSlots));
            Console.WriteLine($"{mission.Clients.Count,10:N0} {mission.BlockCount,7} {mission.ServerCount,8} "
                + $"{(many.Messages - few.Messages) / (LongSlots - ShortSlots),16:N0} {(many.Bytes - few.Bytes) / 1e3 / (LongSlots - ShortSlots),10:N0}");
        }
    }

    private static void Listen(Instrument instrument, MeterListener listener)
    {
        if (instrument.Name == "orleans-messaging-sent-messages-size")
        {
            listener.EnableMeasurementEvents(instrument);
        }
    }

    private static async Task<(long Messages, long Bytes)> SentAsync(IGrainFactory grains, OffloadMission mission, int slots)
    {
        var (messages, bytes) = (_messages, _bytes);
        var grain = grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.LaunchAsync(new Submission(mission with { Slots = slots }), [], CancellationToken.None);
        await grain.FollowToEndAsync(_ => { }, CancellationToken.None);
        return (_messages - messages, _bytes - bytes);
    }
}
