using System.Buffers;
using System.Text.Json;
using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

/// <summary>
/// One request's updates: positions of the next clients in turn, and an offload request from one of them.
/// So every batch carries work, and a lost or doubled one shows in the mission's total.
/// </summary>
internal sealed record UpdateBatch(ReadOnlyMemory<byte> Json, string Requester, long TaskBytes)
{
    private const int MinTaskBytes = 1000;
    private const int TaskBytesSpread = 1000;
    private const double MaxSpeedMps = 15;

    // The buffer is sized so that it seldom has to grow.
    private const int BytesPerUpdate = 80;
    private const int EnvelopeBytes = 320;

    /// <summary>Makes a mission's batch with this number. The same number always gives the same batch.</summary>
    /// <param name="size">The updates in the batch, of which one is the offload request.</param>
    public static UpdateBatch Of(LoadScenario scenario, long number, int size)
    {
        var random = new SeededRandom(seed: 2, number);
        var area = scenario.Mission.Area;
        var positions = size - 1;
        var first = number * Math.Max(1, positions);
        var requester = IdOf(first + random.NextIndex(positions));
        var taskBytes = MinTaskBytes + random.NextIndex(TaskBytesSpread);

        var bytes = new ArrayBufferWriter<byte>((size * BytesPerUpdate) + EnvelopeBytes);
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { SkipValidation = true }))
        {
            json.WriteStartObject();
            json.WriteStartArray("positions"u8);
            for (var position = 0; position < positions; position++)
            {
                json.WriteStartObject();
                json.WriteString("client"u8, IdOf(first + position));
                json.WriteNumber("xM"u8, Hundredths(area.Corner.XM + random.Uniform(0, area.WidthM)));
                json.WriteNumber("yM"u8, Hundredths(area.Corner.YM + random.Uniform(0, area.HeightM)));
                json.WriteNumber("vxMps"u8, Hundredths(random.Uniform(-MaxSpeedMps, MaxSpeedMps)));
                json.WriteNumber("vyMps"u8, Hundredths(random.Uniform(-MaxSpeedMps, MaxSpeedMps)));
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteStartArray("requests"u8);
            json.WriteStartObject();
            json.WriteString("client"u8, requester);
            json.WriteNumber("taskMB"u8, taskBytes / 1e6);
            json.WriteEndObject();
            json.WriteEndArray();
            json.WriteEndObject();
        }

        return new UpdateBatch(bytes.WrittenMemory, requester, taskBytes);

        string IdOf(long updateIndex) => $"g{updateIndex % scenario.Clients}";
    }

    // A decimal prints several times faster than a double, and the tester may share its cores with the service.
    private static decimal Hundredths(double value) => (long)(value * 100) * 0.01m;
}
