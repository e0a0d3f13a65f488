using Fleet.Planning.Geometry;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>Holds fixed-wing exports to the autopilots' rules, and replays them by plain geometry.</summary>
public sealed class FixedWingExportTests : IDisposable
{
    private const int Waypoint = 16;
    private const int LoiterLaps = 18;
    private const int LoiterTime = 19;
    private const int Land = 21;
    private const int TakeOff = 22;
    private const int CircleToAltitude = 31;
    private const int ChangeSpeed = 178;
    private const int StartLanding = 189;

    private readonly Scratch _scratch = new();

    private List<FileItem> Items => MissionFile.Read(_scratch.PathOf("f.plan")).Items;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("px4", 1, false)]
    [InlineData("ardupilot", 0, false)]
    [InlineData("null", 0, true)]
    public async Task It_ends_in_a_landing_that_the_autopilot_takes(string autopilot, int landingStarts, bool warns)
    {
        _scratch.Write("route.csv", "lat,lon\n48.0,11.0\n48.0,11.03\n");
        _scratch.Write("nodes.csv", "id,lat,lon\nalder,48.0,11.01\nbirch,48.0,11.02\n");
        var scenario = _scratch.Write("s.json", """
            { "kind": "corridor", "airframe": "fixed-wing", "route": { "file": "route.csv" },
              "nodes": { "file": "nodes.csv", "defaults": { "rangeM": 100, "uploadS": 10 } } }
            """);

        var run = await Tool.RunAsync(
            "plan", scenario, "--set", $"autopilot={autopilot}", "--export", _scratch.PathOf("f.waypoints"));

        var items = MissionFile.Read(_scratch.PathOf("f.waypoints")).Items;
        Assert.Equal([TakeOff, Waypoint, Land], new[] { items[0], items[^2], items[^1] }.Select(item => item.Command));
        Assert.Equal([48, 11, 0], items[^1].Parameters[4..]);
        Assert.Equal(landingStarts, items.Count(item => item.Command == StartLanding));
        Assert.Equal(warns, run.Error.Contains("no landing start", StringComparison.Ordinal));
        Assert.Equal(warns, run.Error.Contains("warning", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_approach_is_into_the_wind_and_no_steeper_than_PX4_allows()
    {
        var run = await FixedWingCorridor.Brisk.ExportAsync(_scratch, "f.plan", """wind={"speedMps": 4, "fromDeg": 0}""");

        var approach = FixedWingCorridor.PlaceOf(Items[^2]);
        Assert.Equal(0, approach.XM, 0.01);
        Assert.InRange(double.RadiansToDegrees(Math.Atan(Items[^2].Parameters[6] / -approach.YM)), 3, 5);
        Assert.Contains("on a heading of 000°", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("px4", 20, LoiterTime)]
    [InlineData("ardupilot", 22, LoiterLaps)]
    [InlineData("null", 20, LoiterTime)]
    public async Task Airspeeds_and_loiters_are_those_that_the_autopilot_takes(string autopilot, double topMps, int loiter)
    {
        await FixedWingCorridor.Pipeline.ExportAsync(_scratch, "f.plan", $"autopilot={autopilot}");

        var speeds = Items.FindAll(item => item.Command == ChangeSpeed);
        Assert.All(speeds, item => Assert.Equal(0, item.Parameters[0]));
        Assert.Equal((10, topMps), (speeds.Min(item => item.Parameters[1]), speeds.Max(item => item.Parameters[1])));
        Assert.Equal([loiter], Items.Select(item => item.Command).Where(IsLoiter).Distinct());
    }

    [Theory]
    [InlineData("Brisk", "null", false)]
    [InlineData("Pipeline", "null", true)]
    [InlineData("Pipeline", "px4", true)]
    [InlineData("Bends", "ardupilot", true)]
    public async Task Every_node_is_served_with_loiters_only_where_they_are_needed(string name, string autopilot, bool loiters)
    {
        var corridor = FixedWingCorridor.Named(name);

        var run = await corridor.ExportAsync(_scratch, "f.plan", $"autopilot={autopilot}");

        Assert.DoesNotContain("cannot serve", run.Error, StringComparison.Ordinal);
        Assert.Empty(corridor.ShortNodes(Replay(Items)));
        Assert.Equal(loiters, Items.Exists(item => IsLoiter(item.Command)));
        Assert.Equal(loiters, corridor.ShortNodes(Replay(Items.FindAll(item => !IsLoiter(item.Command)))).Count > 0);
    }

    [Theory]
    [InlineData("""nodes.0={"xM": 300, "yM": 0, "rangeM": 5, "uploadS": 3}""", "cannot serve 1 node, even at 10 m/s")]
    [InlineData("nodes.0.deadlineS=16", "misses 1 deadline at the airspeeds that an autopilot takes")]
    [InlineData("batteryWh=5", "so the battery of 5 Wh runs out before the landing")]
    [InlineData("""airframe={"polynomialW": [100, 1], "minSpeedMps": 1, "maxSpeedMps": 9}""", "Set AIRSPEED_MIN")]
    public async Task What_the_plane_cannot_do_gets_a_warning(string change, string warning)
    {
        var run = await FixedWingCorridor.Brisk.ExportAsync(_scratch, "f.plan", change);

        Assert.Equal(ExitCode.Done, run.Exit);
        Assert.Contains(warning, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wind_that_the_autopilots_airspeeds_cannot_beat_exits_with_3_and_writes_nothing()
    {
        var corridor = new FixedWingCorridor([new(0, 0), new(2000, 0)], [new(1000, 0, 200, 2)]);

        var run = await corridor.ExportAsync(_scratch, "f.plan", """wind={"speedMps": 19, "fromDeg": 90}""");

        Assert.Equal(3, (int)run.Exit);
        Assert.Contains("cannot turn into the wind of 19 m/s", run.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(_scratch.PathOf("f.plan")));
    }

    private static bool IsLoiter(int command) => command is LoiterLaps or LoiterTime;

    // The work in calm air, a metre at a time: lines between the waypoints, and a circle for each loiter. The plane loses only
    // 0.5 m/s of airspeed a second, and gains it at once.
    private static IEnumerable<(Point Place, double DurationS)> Replay(List<FileItem> items)
    {
        var place = default(Point);
        var wantedMps = 0.0;
        var speedMps = 0.0;
        var work = items.Take(items.FindLastIndex(item => item.Command == CircleToAltitude) - 1);
        var hasStarted = false;
        foreach (var item in work)
        {
            wantedMps = item.Command == ChangeSpeed ? item.Parameters[1] : wantedMps;
            hasStarted |= item.Command == Waypoint && FixedWingCorridor.PlaceOf(item).LengthM < 1;
            foreach (var next in hasStarted ? MetresOf(item, place, wantedMps) : [])
            {
                speedMps = Math.Max(wantedMps, speedMps - (0.5 / wantedMps));
                place = item.Command == Waypoint ? next : place;
                yield return (next, 1 / speedMps);
            }
        }
    }

    private static IEnumerable<Point> MetresOf(FileItem item, Point from, double speedMps)
    {
        var to = FixedWingCorridor.PlaceOf(item);
        var radiusM = Math.Abs(item.Parameters[2]);
        var lengthM = item.Command switch
        {
            Waypoint => from.DistanceTo(to),
            LoiterLaps => item.Parameters[0] * Math.Tau * radiusM,
            LoiterTime => item.Parameters[0] * speedMps,
            _ => 0,
        };
        return Enumerable.Range(1, (int)lengthM).Select(metre => item.Command == Waypoint
            ? from.Toward(to, metre)
            : to + (new Point(Math.Cos(metre / radiusM), Math.Sin(metre / radiusM)) * radiusM));
    }
}
