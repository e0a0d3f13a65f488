using Fleet.Formats.Input;
using Fleet.Formats.Traces;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Formats.Tests.Traces;

public class TraceTests
{
    private const string Json =
        """{"kind": "offload", "slotS": 0.5, "uavs": {"generate": {"count": 2}}, "clients": {"file": "data"}}""";

    private const string Fcd = """
        <fcd-export>
          <timestep time="299"/>
          <timestep time="300"><vehicle id="car" x="-100" y="0"/></timestep>
          <timestep time="301"><vehicle id="bus" x="0" y="50"/><vehicle id="car" x="-90" y="0"/></timestep>
          <timestep time="302"><vehicle id="bus" x="0" y="58"/></timestep>
          <timestep time="303"><vehicle id="car" x="7" y="7"/></timestep>
        </fcd-export>
        """;

    public static TheoryData<string> Policies => [.. OffloadPolicies.Names];

    [Fact]
    public void Vehicles_enter_move_between_samples_and_leave() => Assert.Equal(
        ["car -100,0", "car -95,0", "car -90,0 bus 0,50", "bus 0,54", "bus 0,58", "", "car 7,7"], PlacesBySlot(Fcd));

    [Theory]
    [InlineData("time,id,x,y\n10,a,0,0\n10.75,b,0,0\n11,a,8,4\n11.75,b,0,40\n")]
    [InlineData(
        "ID;Y;X;Timestamp\nb;40;0;1700000001,75\na;4;8;1700000001\nb;0;0;1700000000,75\na;0;0;1700000000\na;0;0;1700000000\n")]
    [InlineData(
        "t,id,x,y\n2026-03-01T09:00:00Z,a,0,0\n2026-03-01 10:00:01+01:00,a,8,4\n"
        + "2026-03-01T09:00:00.75,b,0,0\n2026-03-01T09:00:01.750000000Z,b,0,40\n")]
    public void A_table_is_a_trace_in_any_order_and_with_any_clock(string csv) =>
        Assert.Equal(["a 0,0", "a 4,2", "a 8,4 b 0,10", "b 0,30"], PlacesBySlot(csv));

    [Theory]
    [InlineData("""<!-- <fcd-output.geo value="true"/> -->""", "")]
    [InlineData("", "speed=\"111\"")]
    [InlineData("", "")]
    public void Degrees_in_a_sumo_trace_are_recognised(string comment, string speed) => Assert.Equal(
        ["a 0,0", "a 0,56", "a 0,111"],
        PlacesBySlot($"""
            {comment}<fcd-export><timestep time="0"><vehicle id="a" x="11.34" y="44.491" {speed}/></timestep>
            <timestep time="1"><vehicle id="a" x="11.34" y="44.492" {speed}/></timestep></fcd-export>
            """));

    [Fact]
    public void A_gpx_track_is_a_vehicle_that_is_away_between_segments() => Assert.Equal(
        ["ride 0,0", "ride 34,0", "ride 68,0", "", "ride 0,111"],
        PlacesBySlot("""
            <gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><name>not this</name></metadata><trk><name>ride</name>
            <trkseg><trkpt lat="52.6" lon="-8.6"><ele>3</ele><time>2026-01-01T00:00:00Z</time></trkpt>
            <trkpt lat="52.6" lon="-8.599"><time>2026-01-01T00:00:01Z</time></trkpt></trkseg>
            <trkseg><trkpt lat="52.601" lon="-8.6"><time>2026-01-01T00:00:02Z</time></trkpt></trkseg></trk></gpx>
            """));

    [Theory]
    [InlineData("<fcd-export>\n<timestep time=\"0\">\n<vehicle id=\"a\" x=\"1\"/>", "data: line 3: expected the attribute y")]
    [InlineData(
        "<fcd-export>\n<timestep time=\"0\">\n<vehicle id=\"a\" x=\"1\" y=\"NaN\"/>", "data: line 3: y: expected a number")]
    [InlineData(
        "<fcd-export>\n<timestep time=\"0\">\n<vehicle id=\"a\" x=\"1\" y=\"1\"/>", "data: line 3: expected well-formed XML")]
    [InlineData(
        "<fcd-export><timestep time=\"2\"/>\n<timestep time=\"1\"/></fcd-export>", "data: line 2: time: expected a time after")]
    [InlineData("<fcd-export/>", "data: expected a trace with at least one position")]
    [InlineData("<!DOCTYPE a [<!ENTITY e \"1\">]><fcd-export><timestep time=\"&e;\"/></fcd-export>", "undeclared entity")]
    [InlineData("<routes/>", "expected a SUMO <fcd-export> or a <gpx> trace")]
    [InlineData("<gpx><trk><trkseg><trkpt lat=\"1\" lon=\"1\"/></trkseg></trk></gpx>", "expected a <time> in every <trkpt>")]
    [InlineData("time,x,y\n0,1,1\n0,2,2\n", "data: line 3: expected one place for a vehicle at each time")]
    [InlineData(
        "time,x,y\n01/02/2026 10:00,1,1\n", "data: line 2: time: \"01/02/2026 10:00\" could have the day or the month first")]
    [InlineData("time,x,y\n0,1,1\n1700000000,2,2\n", "expected a trace of at most 100,000,000 slots")]
    [InlineData("time,lat,lon\n0,50,8\n1,8,50\n", "data: line 3: expected a place within 500 km")]
    public void A_wrong_trace_is_named_by_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Testing.Scenarios.WithFile(Json, text)).Message);

    [Fact]
    public void A_trace_run_passes_the_audit_and_absent_clients_do_nothing()
    {
        (double, double)?[][] places =
            [[(-100, 0), (-95, 0), (-90, 0), null, null, null, (7, 7)], [null, null, (0, 50), (0, 54), (0, 58), null, null]];
        using var scenario = Testing.Scenarios.WithFile(Json, Fcd);

        var run = OffloadRun.Of(scenario);

        var audit = new OffloadAudit(run.Mission, run.Frames) { Whereabouts = (client, slot) => places[client][slot] };
        Assert.Empty(audit.Violations(run.Result));
        Assert.Equal([1, 1, 2, 1, 1, 0, 1], run.Frames.Select(frame => frame.Grants.DistinctBy(grant => grant.Client).Count()));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Changing_a_trace_after_a_slot_changes_nothing_before_it(string policy)
    {
        var first = Run(TraceThatDivergesAfter20S(futureSeed: 1, lastS: 40));
        var second = Run(TraceThatDivergesAfter20S(futureSeed: 2, lastS: 55));

        // 20 s is slot 40.
        Assert.Equal(first[..41], second[..41]);
        Assert.NotEqual(first[41..81], second[41..81]);

        string[] Run(string trace)
        {
            using var scenario = Testing.Scenarios.WithFile(
                Json, trace, $"policy={policy}", "baseStations.generate.count=1", "clients.defaults.taskMB=[100,200]");
            return OffloadRun.Lines(OffloadRun.Of(scenario).Frames);
        }
    }

    [Fact]
    public void Sorting_spills_to_disk_and_can_be_read_twice()
    {
        var random = new Random(1);
        long[] values = [.. Enumerable.Range(0, 5000).Select(_ => random.NextInt64(3000))];
        using var sort = new DiskSort<long>(runLength: 700);

        foreach (var value in values)
        {
            sort.Add(value);
        }

        sort.Finish();

        Assert.Equal(values.Order().Zip(values.Order()), sort.Zip(sort));
    }

    // Every such trace is the same until 20 s. After that, each seed gives other places and other new vehicles.
    private static string TraceThatDivergesAfter20S(int futureSeed, int lastS)
    {
        var past = new Random(0);
        var future = new Random(futureSeed);
        List<string> lines = ["time,id,lat,lon"];
        for (var timeS = 0; timeS <= lastS; timeS++)
        {
            var random = timeS <= 20 ? past : future;
            var spreadDegrees = timeS <= 20 ? 1e-4 : 4e-3 * futureSeed;
            var vehicleCount = 6 + (timeS / 4);
            for (var vehicle = 0; vehicle < vehicleCount; vehicle++)
            {
                var id = vehicle <= 11 ? $"v{vehicle}" : $"a{futureSeed}-{vehicle}";
                var lat = 50 + (vehicle * 3e-4) + (spreadDegrees * random.NextDouble());
                var lon = 8 + (timeS * 1e-4) + (spreadDegrees * random.NextDouble());
                lines.Add($"{timeS},{id},{lat},{lon}");
            }
        }

        return string.Join('\n', lines);
    }

    // Returns one line for each slot, which lists the clients that are present as "id x,y" in whole metres.
    private static string[] PlacesBySlot(string trace)
    {
        using var scenario = Testing.Scenarios.WithFile(Json, trace);
        var mission = (OffloadMission)scenario.Mission;
        var motion = new ClientMotion(mission);
        var lines = new List<string>();
        foreach (var (slot, inputs) in ScheduledInput.BySlot(scenario.ScheduledInputs).Take(mission.Slots).Index())
        {
            motion.Follow(slot, [.. inputs.Cast<OffloadInput>().SelectMany(input => input.Moves)]);
            motion.MoveTo(slot);
            var present = Enumerable.Range(0, mission.Clients.Count).Where(client => !double.IsNaN(motion.XM[client]));
            lines.Add(string.Join(' ', present.Select(Describe)));
        }

        return [.. lines];

        string Describe(int client) =>
            $"{mission.Clients.IdAt(client)} {(int)Math.Round(motion.XM[client])},{(int)Math.Round(motion.YM[client])}";
    }
}
