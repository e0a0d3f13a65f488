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
    private const int LeastTaskBytes = 1000;
    private const int BytesPerUpdate = 80;
    private const double TopSpeedMps = 15;

    public static UpdateBatch Of(LoadScenario scenario, long number, int size)
    {
        var (random, area) = (new SeededRandom(seed: 2, number), scenario.Mission.Area);
        var (positions, bytes) = (size - 1, new ArrayBufferWriter<byte>((size + 4) * BytesPerUpdate));
        var first = number * Math.Max(1, positions);
        var (requester, taskBytes) =
            (IdOf(first + random.NextIndex(positions)), LeastTaskBytes + random.NextIndex(LeastTaskBytes));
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
                json.WriteNumber("vxMps"u8, Hundredths(random.Uniform(-TopSpeedMps, TopSpeedMps)));
                json.WriteNumber("vyMps"u8, Hundredths(random.Uniform(-TopSpeedMps, TopSpeedMps)));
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

        string IdOf(long turn) => $"g{turn % scenario.Clients}";
    }

    // A decimal prints several times faster than a double, and the tester may share its cores with the service.
    private static decimal Hundredths(double value) => (long)(value * 100) * 0.01m;
}
