using System.IO.Compression;
using Fleet.Formats.Input;
using Fleet.Missions;
using Fleet.Planning.Corridor;
using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Tests.Elevation;

/// <summary>Checks SRTM tiles and folders, and which ground a mission holds and needs.</summary>
public sealed class MissionTerrainTests : IDisposable
{
    private const string Corridor = """
        {"kind": "corridor", "route": {"file": "route.csv"}, "origin": {"lat": 35, "lon": -81}, "terrain": {"file": "maps"},
         "nodes": [{"positionM": 5, "rangeM": 5, "uploadS": 1}]}
        """;

    private const string Hover = """
        {"kind": "hover", "origin": {"lat": 35, "lon": -81}, "terrain": {"file": "maps"}, "uav": {"start": {"xM": 0, "yM": 0}},
         "devices": [{"xM": 300, "yM": 0, "dataKB": 1, "cycles": 1}], "hoverPoints": [{"xM": 300, "yM": 0}, {"xM": 0, "yM": 900}]}
        """;

    private static readonly byte[] Ramp = Terrains.SrtmTile((column, row) => column + (2 * row));

    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public MissionTerrainTests()
    {
        Directory.CreateDirectory(_scratch.PathOf("maps"));
        Route("0,0", "400,0");
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("S35W082.hgt")]
    [InlineData("s35w082.hgt.gz")]
    [InlineData("download.zip")]
    public void An_SRTM_tile_is_placed_by_its_name(string name)
    {
        _scratch.Write(name, Path.GetExtension(name) switch
        {
            ".gz" => Packed.Gzip(Ramp),
            ".zip" => Packed.Zip([new("__MACOSX/._S35W082.hgt", [1]), new("a/S35W082.hgt", Ramp)], CompressionLevel.Fastest),
            _ => Ramp,
        });

        var terrain = TerrainOf($"terrain.file={name}", "origin.lat=-34.25", "origin.lon=-81.5");

        Assert.Equal(600 + (2 * 300), terrain.ElevationM(default), 0.01);
    }

    [Fact]
    public void Tiles_of_one_and_three_arc_seconds_can_lie_side_by_side()
    {
        _scratch.Write("maps/N35W082.hgt", Terrains.SrtmTile((_, row) => row / 3, side: 3601));
        _scratch.Write("maps/N35W081.hgt", Terrains.SrtmTile((_, row) => row));
        Route("-500,0", "500,0");

        var terrain = TerrainOf("origin.lat=35.5");

        Assert.All(Enumerable.Range(-500, 1001), xM => Assert.Equal(600, terrain.ElevationM(new Point(xM, 0)), 0.01));
    }

    [Theory]
    [InlineData("heights.hgt", 0, "named for its south-west corner")]
    [InlineData("N35W081.hgt", 2, "2,884,800 bytes")]
    [InlineData("N35W081.tif", 2, "another kind of file")]
    public void A_tile_of_the_wrong_name_or_size_is_refused(string name, int missingBytes, string expected)
    {
        _scratch.Write($"maps/{name}", Ramp[missingBytes..]);

        Assert.Contains(expected, Refusal(Corridor));
    }

    [Fact]
    public void A_zipped_tile_with_a_changed_byte_is_refused()
    {
        var zip = Packed.Zip([new("N35W081.hgt", Ramp)], CompressionLevel.NoCompression);
        zip[1000] ^= 1;
        _scratch.Write("maps/N35W081.hgt.zip", zip);

        Assert.Contains("damaged", Refusal(Corridor, "origin.lat=35.5"));
    }

    [Fact]
    public void Tiles_on_one_grid_meet_without_a_seam()
    {
        Map(new TestTiff { Sample = (_, _) => 100 });
        Map(new TestTiff { Sample = (_, _) => 200, Corner = (500_600, TestTiff.CentreNorthingM + 600) }, "east.tif");
        _scratch.Write("maps/notes.txt", "Not a tile.");
        Route("0,0", "1000,0");

        Assert.Equal(125, TerrainOf().ElevationM(new Point(592.5 / 0.9996, 0)), 0.01);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Where_tiles_overlap_and_differ_the_higher_is_used_with_a_warning()
    {
        Map(new TestTiff { Sample = (_, _) => 100 }, "a.tif");
        Map(new TestTiff { Sample = (_, _) => 140 }, "b.tif");

        Assert.Equal(140, TerrainOf().ElevationM(default), 1e-9);
        Assert.Contains("differ by up to 40 m", Assert.Single(_warnings));
    }

    [Fact]
    public void A_map_ends_at_the_outer_edge_of_its_cells()
    {
        Map(new TestTiff());
        Route("0,0", "600,0");
        Assert.Equal(100 + 39 + (2 * 19.5), TerrainOf().ElevationM(new Point(600, 0)), 0.001);

        Route("0,0", "700,0");
        Assert.EndsWith("the route is off the map of maps at lat 35.000000, lon -80.993373, 605 m along it.", Refusal(Corridor));
    }

    [Fact]
    public void A_void_counts_on_the_way_home_and_not_beside_it()
    {
        Map(new TestTiff { Sample = (column, row) => (column, row) == (26, 13) ? -32768 : 50 });
        Route("0,0", "400,0", "400,200");
        Assert.Null(TerrainOf().FindElevationM(new Point(195, 195)));

        Route("0,0", "400,0", "400,400");
        Assert.Matches(
            @"the way home is over a void in maps/map\.tif at lat 35\.002.*, 2\d\d m after the route's end", Refusal(Corridor));
    }

    [Fact]
    public void A_corridor_holds_every_straight_way_home_and_little_else()
    {
        _scratch.Write("maps/N35W081.hgt", Ramp);
        Point[] corners = [default, new(9000, 20_000), new(12_000, 3000), new(25_000, 21_000), new(30_000, 0)];
        Route([.. corners.Select(corner => $"{corner.XM},{corner.YM}")]);

        var terrain = TerrainOf("origin.lat=35.5", "origin.lon=-80.7");

        var placesOnWaysHome =
            from leg in corners.Zip(corners.Skip(1))
            from along in Enumerable.Range(0, 51)
            from homeward in Enumerable.Range(0, 51)
            select (leg.First + ((leg.Second - leg.First) * (along / 50.0))) * (homeward / 50.0);
        Assert.All(placesOnWaysHome, place => Assert.NotNull(terrain.FindElevationM(place)));
        Assert.Null(terrain.FindElevationM(new Point(1000, 15_000)));
    }

    [Theory]
    [InlineData("routeToleranceM=2000", 2000)]
    [InlineData("airframe=fixed-wing", 1000)]
    public void A_corridor_holds_the_ground_that_its_turns_can_reach(string setting, double asideM)
    {
        _scratch.Write("maps/N35W081.hgt", Ramp);
        string[] origin = ["origin.lat=35.5", "origin.lon=-80.5"];

        Assert.Null(TerrainOf(origin).FindElevationM(new Point(0, asideM)));
        Assert.NotNull(TerrainOf([.. origin, setting]).FindElevationM(new Point(0, asideM)));
    }

    [Fact]
    public void A_very_low_flight_keeps_half_of_its_height()
    {
        Map(new TestTiff { Sample = (column, _) => column == 26 ? 52 : 50 });

        double PeakM(string altitude) =>
            TerrainOf(altitude).ProfileAlong(alongM => new Point(alongM, 0), 400, preferredSlope: 0.1).ElevationM(195);

        Assert.Equal(50, PeakM("altitudeM=50"), 1e-6);
        Assert.InRange(PeakM("altitudeM=1"), 51.4, 52);
    }

    [Fact]
    public void The_ground_counts_toward_a_missions_load()
    {
        Map(new TestTiff());

        Assert.All([Corridor, Hover], json => Assert.True(Read(json).Load > Read(json, "terrain=null").Load));
    }

    [Fact]
    public void A_map_too_fine_to_hold_is_refused()
    {
        Map(new TestTiff { CellSize = 0.001, Corner = (TestTiff.CentreEastingM, TestTiff.CentreNorthingM) });

        Assert.Contains("than a mission can hold", Refusal(Corridor));
    }

    [Fact]
    public void Terrain_needs_a_place_on_Earth() => Assert.Contains("needs a place on Earth", Refusal(Corridor, "origin=null"));

    [Fact]
    public void A_hover_point_off_the_map_is_an_error_only_if_the_tour_goes_there()
    {
        Map(new TestTiff());

        Assert.Single(HoverPlanner.Plan((HoverMission)Read(Hover)).Stops);
        Assert.Contains("no ground at 1 of the hover points", Assert.Single(_warnings));

        var far = (HoverMission)Read(Hover, "devices[0].xM=0", "devices[0].yM=900");
        Assert.Contains("off the map", Assert.Throws<TerrainGapException>(() => HoverPlanner.Plan(far)).Message);
        Assert.Contains("the start is off the map", Refusal(Hover, "uav.start.xM=-700"));
    }

    [Fact]
    public void The_description_says_what_was_read()
    {
        Map(new TestTiff { Sample = (column, _) => column == 25 ? 90 : 50 });

        var mission = Read(Corridor);

        Assert.EndsWith(
            "above the ground of maps (GeoTIFF in transverse Mercator, 30 m cells, 50 to 90 m high near the flight)",
            MissionKind.Of(mission).Describe(mission));
    }

    private void Map(TestTiff tiff, string name = "map.tif") => _scratch.Write($"maps/{name}", tiff.ToBytes());

    private void Route(params string[] points) => _scratch.Write("route.csv", string.Join('\n', ["xM,yM", .. points]));

    private Mission Read(string json, params string[] overrides) =>
        ScenarioReader.Read(_scratch.Write("scenario.json", json), overrides, _warnings.Add).Mission;

    private Terrain TerrainOf(params string[] overrides) => ((CorridorMission)Read(Corridor, overrides)).Conditions.Terrain;

    private string Refusal(string json, params string[] overrides) =>
        Assert.Throws<InputException>(() => Read(json, overrides)).Message;
}
