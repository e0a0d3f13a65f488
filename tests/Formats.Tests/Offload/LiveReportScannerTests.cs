using System.Text;
using Fleet.Formats.Input;
using Fleet.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Tests.Offload;

/// <summary>The scanner must agree with the binder on every batch that it takes.</summary>
public class LiveReportScannerTests
{
    private const string Full = """
        {"positions": [{"client": "van", "xM": 170.5, "yM": -1e2, "vxMps": -5, "vyMps": 0},
                       {"lon": 8.01, "lat": 47, "client": 12.50}],
         "requests": [{"client": "v\u00e4n", "taskMB": 0.0000015, "localMBps": 0.1}, {"taskMB": 100000, "client": "büs"}],
         "leaves": ["bus", 7], "uavs": [{"uav": "u1", "xM": 100, "yM": 104, "batteryWh": 71.5}]}
        """;

    private static readonly OffloadMission Mission = Testing.Scenarios.Parse<OffloadMission>("""
        {"kind": "offload", "clock": "realtime", "origin": {"lat": 47, "lon": 8}, "uavs": [{"xM": 0, "yM": 0, "batteryWh": 90}]}
        """);

    // Text that is put into a good batch, at every offset, to damage it.
    private static readonly string[] Insertions =
    [
        "", ",", "{", "}", "[", "]", "\"", "null", "true", "0", "9", "-", "e999", "e3", "/**/",
        "\\", "\\ud800", "\u2028", "\u0085", "\r", "\0",
        "\"xM\": 1,", "\"lat\": 1,", "\"client\": \"a\",", "\"client\": \"\",",
        "\"leaves\": [],", "\"uavs\": null,", "{},", new('x', 126),
    ];

    [Theory]
    [InlineData(Full)]
    [InlineData("{}")]
    [InlineData("""{"positions": [], "requests": [], "leaves": [], "uavs": []}""")]
    public void A_plain_batch_is_scanned_to_what_the_binder_gives(string batch) =>
        Assert.True(IsScanned(Encoding.UTF8.GetBytes(batch), Mission));

    [Fact]
    public void Degrees_without_an_origin_are_left_to_the_binder() =>
        Assert.False(IsScanned(Encoding.UTF8.GetBytes(Full), Mission with { Origin = null }));

    [Fact]
    public void Whatever_is_scanned_of_damaged_batches_agrees_with_the_binder()
    {
        var whole = Encoding.UTF8.GetBytes(Full);
        byte[][] insertions = [[0xE4], [0xEF, 0xBB, 0xBF], .. Insertions.Select(Encoding.UTF8.GetBytes)];
        int[] deletionLengths = [0, 1, 11];
        var scanned = (
            from at in Enumerable.Range(0, whole.Length + 1)
            from deleted in deletionLengths
            from insertion in insertions
            select IsScanned([.. whole[..at], .. insertion, .. whole.Skip(at + deleted)], Mission)).ToArray();

        Assert.InRange(scanned.Count(taken => taken), 500, scanned.Length / 2);
    }

    /// <summary>Whether the scanner takes the batch. If it does, this asserts that the binder gives the same report.</summary>
    private static bool IsScanned(byte[] batch, OffloadMission mission)
    {
        var kind = new OffloadKind();
        if (kind.ScanInput(mission, batch) is not LiveReport scanned)
        {
            return false;
        }

        var bound = (LiveReport)kind.ReadInput(
            mission, JsonFile.Read(InputFile.FromBytes("body", batch)), new Location("body"));
        Assert.Equal(bound.Positions, scanned.Positions);
        Assert.Equal(bound.Requests, scanned.Requests);
        Assert.Equal(bound.Leaves, scanned.Leaves);
        Assert.Equal(bound.Uavs, scanned.Uavs);
        return true;
    }
}
