using System.Text.Json.Nodes;
using System.Xml.Linq;
using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Tests.Exports;

/// <summary>What each export format holds, and the warnings that come with it.</summary>
public sealed class ExportFileTests : IDisposable
{
    private const string NameWithMarkup = "<b>Weir</b> & \"mill\" ]]> 水🌊";

    private static readonly LocalPlane Plane = new(new LatLon(47, 8));

    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_waypoint_list_has_home_first_and_each_speed_before_its_leg()
    {
        var rows = Export("a.waypoints", At(0, 0, 9), At(100, 0, 5, holdS: 2.1), At(100, 50, 5),
            At(100, 50, 0) with { AltitudeM = 70 }, At(0, 50, 8))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(["QGC WPL 110", "0\t1\t0\t16\t0\t0\t0\t0\t47\t8\t0\t1"], rows[..2]);
        Assert.Equal(
            ["3 22 0 0 40", "2 178 1 5 0", "3 16 0 0 40", "3 16 3 0 40", "3 16 0 0 40", "2 178 1 8 0", "3 16 0 0 70",
                "3 16 0 0 40", "2 20 0 0 0"],
            rows[2..].Select(row => row.Split('\t')).Select(cells => string.Join(' ', [.. cells[2..6], cells[10]])));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_plan_has_what_QGroundControl_needs()
    {
        var plan = JsonNode.Parse(Export("a.PLAN", At(0, 0, 0), At(100, 0, 5)));

        Assert.Equal(["fileType", "version", "groundStation", "mission", "geoFence", "rallyPoints"], plan.AsObject()
            .Select(field => field.Key));
        var items = plan["mission"]["items"].AsArray();
        Assert.Equal(
            [(1, 22), (2, 178), (3, 16), (4, 16), (5, 20)], items.Select(item => ((int)item["doJumpId"], (int)item["command"])));
        Assert.All(items, item => Assert.Equal(7, item["params"].AsArray().Count));
        Assert.Equal("[0,0,0,null,47,8,40]", items[0]["params"].ToJsonString());
    }

    [Fact]
    public void Needless_waypoints_go_but_bends_turnarounds_speed_changes_and_holds_stay()
    {
        var merged = WaypointMerger.Merge(
        [
            At(0, 0, 5), At(10, 0, 5), At(50, 0, 5), At(30, 0, 5), At(60, 0, 5), At(70, 0, 5), At(80, 0, 6),
            At(90, 0, 6, holdS: 1.2), At(90, 0, 6, holdS: 1.2), At(100, 0, 6), At(110, 1, 6),
        ]);

        Assert.Equal([0, 50, 30, 70, 90, 100, 110], merged.Select(waypoint => Math.Round(Plane.ToPoint(waypoint.Place).XM, 2)));
        Assert.Equal(3, merged[4].HoldS);
    }

    [Theory]
    [InlineData("a.plan", null, 500, null)]
    [InlineData("a.plan", null, 501, "500 on PX4.")]
    [InlineData("a.plan", "Ardupilot", 649, null)]
    [InlineData("a.plan", "Ardupilot", 650, "649 on ArduPilot.")]
    [InlineData("a.plan", null, 650, "649 on ArduPilot and 500 on PX4.")]
    [InlineData("a.kml", null, 650, null)]
    public void More_items_than_an_autopilot_holds_get_a_warning(string name, string? autopilot, int itemCount, string? limits)
    {
        // The take-off, the speed and the return to launch are items too.
        GeoWaypoint[] waypoints = [.. Enumerable.Range(0, itemCount - 3).Select(step => At(step * 10, step % 2, 5))];
        var path = new FlightPath("", CanHover: true, waypoints, [])
        {
            Autopilot = autopilot is null ? null : Enum.Parse<Autopilot>(autopilot),
        };
        using var file = new ExportFile(_scratch.PathOf(name));

        file.Write(path, _warnings.Add);

        Assert.Equal(limits is null ? 0 : 1, _warnings.Count);
        Assert.All(
            _warnings, warning => Assert.Contains($"{itemCount} mission items, but the limit is commonly {limits}", warning));
    }

    [Fact]
    public void A_map_draws_a_waypoint_above_the_ground_beneath_it() =>
        Assert.Contains("<coordinates>8,47,65</coordinates>", Export("a.kml", At(0, 0, 0) with { GroundM = -25 }));

    [Fact]
    public void Names_stay_text()
    {
        var kml = XDocument.Parse(Export("a.kml", At(0, 0, 0)));
        var geoJson = JsonNode.Parse(Export("a.geojson", At(0, 0, 0)));

        Assert.Equal(NameWithMarkup + "\uFFFD", kml.Descendants().Last(element => element.Name.LocalName == "name").Value);
        Assert.Equal(NameWithMarkup + "\u0007", (string)geoJson["features"].AsArray()[^1]["properties"]["name"]);
    }

    [Fact]
    public void An_export_that_is_refused_or_not_committed_leaves_nothing()
    {
        Assert.Contains(".waypoints", Assert.Throws<InputException>(() => new ExportFile(_scratch.PathOf("new/a.txt"))).Message);
        new ExportFile(_scratch.PathOf("new/a.plan")).Dispose();

        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    private static GeoWaypoint At(double xM, double yM, double speedMps, double holdS = 0) =>
        new(Plane.ToLatLon(new Point(xM, yM)), 40, speedMps, holdS);

    private string Export(string name, params GeoWaypoint[] waypoints)
    {
        using var file = new ExportFile(_scratch.PathOf(name));
        file.Write(
            new FlightPath(NameWithMarkup, CanHover: true, waypoints, [new GroundPoint(NameWithMarkup + "\u0007", Plane.Origin)]),
            _warnings.Add);
        file.Commit();
        return File.ReadAllText(_scratch.PathOf(name));
    }
}
