using System.Text.Json.Nodes;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;
using Fleet.Planning.Tests.Corridor;

namespace Fleet.Planning.Tests.Tracks;

/// <summary>Every policy's track.csv passes the audit, and a doctored one does not.</summary>
public class TrackAuditTests
{
    private static readonly SeededFlight Sound = new SeededCorridor("plain", seed: 1, nodeCount: 4).Draw().OverHills();
    private static readonly Lazy<(Track Track, JsonNode Result)> SoundPlan = new(() => Sound.Plan());

    [Theory]
    [MemberData(nameof(SeededCorridor.Kinds), MemberType = typeof(SeededCorridor))]
    public void Every_corridor_policy_flies_a_sound_track(string kind)
    {
        var faults = new List<string>();
        foreach (var seed in Sample.Seeds(2))
        {
            var flight = new SeededCorridor(kind, seed, nodeCount: 4).Draw();

            // A link's loss depends on the height, so its audit needs level ground.
            flight = seed % 2 == 1 && kind != "altitude" ? flight.OverHills() : flight;
            flight = kind == "deadlines" ? SeededCorridor.WithDeadlines(flight, share: 0.99) : flight;
            foreach (var policy in CorridorPolicy.All)
            {
                faults.AddRange(FaultsOf(flight, kind, policy).Select(fault => $"{kind}, seed {seed}, {policy.Name}: {fault}"));
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Every_hover_policy_flies_a_sound_track()
    {
        foreach (var seed in Sample.Seeds(2))
        {
            var flight = seed % 2 == 1 ? DrawHover(seed).OverHills() : DrawHover(seed);
            foreach (var policy in HoverPolicies.Names)
            {
                var (track, result) = flight.Plan($"policy={policy}");

                var faults = new TrackAudit(track, flight.Facts, result).FindFaults();

                Assert.True(faults.Count == 0, $"Seed {seed}, {policy}: {string.Join('\n', faults)}");
            }
        }
    }

    [Theory]
    [InlineData("spacing")]
    [InlineData("ends")]
    [InlineData("rest")]
    [InlineData("acceleration")]
    [InlineData("top speed")]
    [InlineData("climb rate")]
    [InlineData("clearance")]
    [InlineData("route")]
    [InlineData("range")]
    public void A_doctored_track_is_rejected(string rule)
    {
        var (track, result) = SoundPlan.Value;
        var rows = track.Rows;
        var workEndS = (double)result["durationS"];
        var homewardS = workEndS + ((double)result["wholeFlight"]["return"]["durationS"] / 2);
        var doctored = rule switch
        {
            "spacing" => rows.Where((_, index) => index != 500),
            "ends" => rows.SkipLast(5),
            "rest" => rows.Where(row => row.TimeS > 3),
            "acceleration" => rows.Select((row, index) => index == 900 ? row with { XM = row.XM + 0.03 } : row),
            "top speed" => rows.Select(row => row with { TimeS = row.TimeS * 0.6 }),
            "climb rate" => rows.Select(row => row with { AltitudeM = row.AltitudeM * 1.01 }),
            "clearance" => rows.Select(row => IsHomeward(row) ? row with { AltitudeM = row.AltitudeM - 9 } : row),
            "route" => rows.Select(row => row with { XM = row.XM + 11, YM = row.YM + 11 }),
            _ => rows.Select(row => row with { TimeS = row.TimeS + 0.5 }),
        };

        Assert.Empty(new TrackAudit(track, Sound.Facts, result).FindFaults());
        Assert.Contains(rule, new TrackAudit(new Track([.. doctored]), Sound.Facts, result).FindFaults().Keys);

        bool IsHomeward(TrackRow row) => Math.Abs(row.TimeS - homewardS) < 30;
    }

    [Theory]
    [InlineData("upload", "services.0.endS", -0.01)]
    [InlineData("radio", "services.1.startS", -200)]
    [InlineData("deadline", "services.3.endS", 200)]
    [InlineData("duration", "wholeFlight.durationS", 0.01)]
    [InlineData("energy", "energyJ", 300)]
    [InlineData("energy", "wholeFlight.energyJ", -600)]
    [InlineData("energy", "battery.roundTripMarginWh", 0.2)]
    public void A_doctored_result_is_rejected(string rule, string field, double change)
    {
        var result = SoundPlan.Value.Result.DeepClone();
        var figure = field.Split('.')
            .Aggregate(result, (node, name) => int.TryParse(name, out var index) ? node[index] : node[name]);

        figure.ReplaceWith((double)figure + change);

        Assert.Contains(rule, new TrackAudit(SoundPlan.Value.Track, Sound.Facts, result).FindFaults().Keys);
    }

    private static IEnumerable<string> FaultsOf(SeededFlight flight, string kind, CorridorPolicy policy)
    {
        try
        {
            var (track, result) = flight.Plan($"policy={policy.Name}");
            var faults = new TrackAudit(track, flight.Facts, result).FindFaults().Select(fault => $"{fault}");

            // An online policy may hear a node too late, and eds hears none before it is in range, often at top speed.
            var mayMiss = policy.IsOnline && (kind is "deadlines" or "fixed-wing" || policy.Name == "eds");
            return mayMiss ? faults : faults.Concat(result["missed"].AsArray().Select(node => (string)node["reason"]));
        }
        catch (InfeasibleException refusal)
        {
            var mayRefuse = (kind, policy.Name) is ("deadlines", "constant-speed") or ("fixed-wing", StopAndGo.Name);
            return mayRefuse ? [] : [refusal.Message];
        }
    }

    private static SeededFlight DrawHover(int seed)
    {
        var random = new Random(seed);
        var facts = new TrackFacts
        {
            Airframe = "rotary",
            AccelerationMps2 = 2.5,
            ClimbRateMps = 2,
            ClimbJPerM = 110,
            WindMps = 6 * random.NextDouble(),
            WindFromDeg = 360 * random.NextDouble(),
            AltitudeM = 30,
            BatteryWh = 200,
            Charger = new TrackCharger(AltitudeM: 5, ChargePowerW: 100, CpuCapacitance: 1e-26, DeviceCount: 6, DeadlineS: 60),
        };
        var uav = new JsonObject
        {
            ["start"] = new JsonObject { ["xM"] = 0, ["yM"] = 0 },
            ["altitudeM"] = facts.Charger.AltitudeM,
            ["transitAltitudeM"] = facts.AltitudeM,
            ["hoverPowerW"] = facts.PowerW(0),
        };
        SeededFlight.WriteLimits(uav, facts);

        var places = Enumerable.Range(1, 3).Select(index => (XM: 150 * index, YM: random.Next(-300, 300))).ToList();
        var scenario = SeededFlight.Begin("hover", seed, facts);
        scenario["uav"] = uav;
        scenario["hoverPoints"] = new JsonArray([.. places.Select(PointAt)]);
        scenario["devices"] = new JsonArray([.. places.Concat(places).Select(DeviceNear)]);
        return new SeededFlight(scenario, facts);

        static JsonObject PointAt((int XM, int YM) place) => new() { ["xM"] = place.XM, ["yM"] = place.YM };

        JsonObject DeviceNear((int XM, int YM) place) => new()
        {
            ["xM"] = place.XM + random.Next(-6, 6),
            ["yM"] = place.YM + random.Next(-6, 6),
            ["deadlineS"] = facts.Charger.DeadlineS,
        };
    }
}
