using Fleet.Formats.Elevation.GeoTiff;
using Fleet.Formats.Input;
using Fleet.Planning.Corridor;
using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Tests.Elevation;

/// <summary>Checks that a GeoTIFF is read rightly, or refused by name.</summary>
public class GeoTiffTests
{
    // The default map rises by 1 m a column and 2 m a row, and its centre is at column and row 19.5.
    private const double CentreM = 158.5;

    private static readonly TestTiff Plain = new();

    public static TheoryData<bool, bool, bool, string> Layouts()
    {
        bool[] both = [false, true];
        var layouts = new TheoryData<bool, bool, bool, string>();
        foreach (var (isTiled, isBigEndian) in both.SelectMany(_ => both, (first, second) => (first, second)))
        {
            layouts.Add(isTiled, isBigEndian, false, "integer");
            layouts.Add(isTiled, isBigEndian, true, "predicted");
            layouts.Add(isTiled, isBigEndian, true, "float");
        }

        return layouts;
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_layout_gives_the_ground_between_its_samples(bool isTiled, bool isBigEndian, bool isDeflated, string samples)
    {
        var terrain = Read(Plain with
        {
            IsTiled = isTiled,
            IsBigEndian = isBigEndian,
            IsDeflated = isDeflated,
            HasPredictor = samples == "predicted",
            IsFloat = samples == "float",
        });

        // A metre on the ground is 0.9996 m on the map.
        Assert.All<Point>(
            [default, new(480, 7), new(233, -9)],
            place => Assert.Equal(CentreM + (0.9996 * (place.XM - (2 * place.YM)) / 30), terrain.ElevationM(place), 0.001));
    }

    // The coordinates are those that PROJ 9.1 gives.
    [Theory]
    [InlineData(32733, -20.5, 17.25, 734655.53, 7731572.98)]
    [InlineData(26917, 35.7, -78.7, 708093.78, 3953112.95)]
    [InlineData(25833, 70, 30, 1067536.86, 7836178.64)]
    [InlineData(7855, -37.8, 145, 323920.55, 5814491.02)]
    [InlineData(31983, -23.5, -46.6, 336625.13, 7400218.86)]
    [InlineData(3857, 60, 10, 1113194.91, 8399737.89)]
    [InlineData(3395, 60, 10, 1113194.91, 8362698.55)]
    [InlineData(5070, 44, -120, -1897647.39, 2575220.42)]
    [InlineData(3577, -27, 153, 2049607.73, -3095654.51)]
    [InlineData(32119, 35.7, -78.7, 636749.73, 216357.26)]
    [InlineData(2264, 35.7, -78.7, 2089069.74, 709832.11)]
    [InlineData(2154, 43.3, 5.4, 894829.41, 6247498.20)]
    [InlineData(3035, 40.4, -3.7, 3159401.70, 2027957.63)]
    [InlineData(2193, -43.5, 172.6, 1567662.25, 5183580.92)]
    [InlineData(27700, 56.8, -5, 216906.74, 771622.58)]
    [InlineData(2056, 46.5, 9.8, 2781243.53, 1152581.57)]
    [InlineData(28992, 53.2, 6.6, 236043.51, 579943.77)]
    public void A_system_named_by_its_code_puts_a_place_where_PROJ_does(int code, double lat, double lon, double x, double y)
    {
        var tiff = Around(x, y) with { Keys = TestTiff.Projected(code) };

        AssertCentred(tiff.With(GeoKey.VerticalUnit, 9001), lat, lon);
    }

    [Theory]
    [InlineData(1, 0.999, 52, -152, 1450170.46, 2735437.92)]
    [InlineData(8, 1, 52, -152, 1453083.02, 2742665.86)]
    [InlineData(9, 0.999, 52, -152, 1450416.44, 2735417.21)]
    [InlineData(11, 1, 52, 178, -5153370.68, 4041761.89)]
    public void A_user_defined_system_in_feet_puts_a_place_where_PROJ_does(
        int method, double scale, double lat, double lon, double x, double y)
    {
        var keys = new Dictionary<GeoKey, object>(TestTiff.Projected(32767))
        {
            [GeoKey.GeographicSystem] = 4326,
            [GeoKey.ProjectionMethod] = method,
            [GeoKey.LinearUnit] = 9002,
            [GeoKey.VerticalUnit] = 9001,
            [GeoKey.NaturalOriginLat] = 50.0,
            [GeoKey.NaturalOriginLon] = -154.0,
            [GeoKey.NaturalOriginScale] = scale,
            [GeoKey.FirstParallel] = 55.0,
            [GeoKey.SecondParallel] = 65.0,
            [GeoKey.FalseEasting] = 1e6,
            [GeoKey.FalseNorthing] = 2e6,
        };

        AssertCentred(Around(x, y) with { Keys = keys }, lat, lon);
    }

    [Theory]
    [InlineData(279, -81)]
    [InlineData(-180, 179.9999999)]
    public void A_map_in_degrees_may_count_them_from_another_turn(double mapLon, double lon)
    {
        var keys = new Dictionary<GeoKey, object> { [GeoKey.ModelType] = 2, [GeoKey.GeographicSystem] = 4326 };

        AssertCentred(Plain with { Keys = keys, CellSize = 0.001, Corner = (mapLon - 0.02, 35.02) }, 35, lon);
    }

    [Fact]
    public void A_tie_point_of_a_point_raster_is_the_first_sample_and_not_its_corner() =>
        Assert.Equal(CentreM + 1.5, Read(Plain.With(GeoKey.RasterType, 2)).ElevationM(default), 0.001);

    [Fact]
    public void Scale_offset_and_feet_apply_in_that_order()
    {
        var tiff = Plain.With(Tag.GdalMetadata, """
            <GDALMetadata><Item name="OFFSET" sample="0" role="offset">-5</Item>
            <Item name="SCALE" sample="0" role="scale">0.5</Item><Item name="UNITTYPE" sample="0" role="unittype">ft</Item>
            </GDALMetadata>
            """);

        Assert.Equal(((CentreM * 0.5) - 5) * 0.3048, Read(tiff).ElevationM(default), 0.001);
    }

    [Fact]
    public void A_vertical_system_in_feet_makes_the_heights_feet() =>
        Assert.Equal(CentreM * 0.3048, Read(Plain.With(GeoKey.VerticalSystem, 6360)).ElevationM(default), 0.001);

    [Fact]
    public void A_map_in_feet_must_say_what_its_heights_are_in()
    {
        var inFeet = Around(TestTiff.CentreEastingM / 0.3048, TestTiff.CentreNorthingM / 0.3048).With(GeoKey.LinearUnit, 9002);

        Assert.Contains("\"heightUnit\"", Assert.Throws<InputException>(() => Read(inFeet)).Message);
        Assert.Equal(CentreM * 0.3048, Read(inFeet, "lengthM=10", "terrain.heightUnit=foot").ElevationM(default), 0.001);
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(99.9, "99.9")]
    [InlineData(double.NaN, "nan")]
    [InlineData(-9999, "")]
    public void Nodata_and_impossible_heights_are_voids(double stored, string noData)
    {
        var tiff = Plain with { IsFloat = true, Sample = (column, _) => column == 30 ? stored : 50 };

        var error = Assert.Throws<InputException>(() => Read(tiff.With(Tag.GdalNoData, noData)));

        Assert.Matches(@"route is over a void in map\.tif at lat 35\.000000, lon -80\.9968\d\d, 290 m along it", error.Message);
    }

    [Fact]
    public void Only_the_tiles_under_the_flight_are_decoded()
    {
        var large = Plain with { Side = 96, IsTiled = true, IsDeflated = true };

        Assert.Equal(CentreM, Read(large with { DamagedBlock = 35 }).ElevationM(default), 0.001);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Read(large with { DamagedBlock = 7 })).Message);
    }

    [Theory]
    [InlineData((int)Tag.Compression, 50000, "ZSTD")]
    [InlineData((int)Tag.BandCount, 3, "3 bands")]
    [InlineData((int)Tag.Photometric, 3, "palette")]
    [InlineData((int)Tag.BitsPerSample, 12, "12-bit")]
    [InlineData((int)Tag.Orientation, 4, "orientation 4")]
    [InlineData((int)Tag.Width, 2_000_000_000, "2,000,000,000 by 40")]
    [InlineData((int)Tag.Width, 16_000_000, "at most 128 MB")]
    [InlineData((int)Tag.PixelScale, 0, "size of its cells")]
    public void An_image_that_cannot_be_read_is_refused_by_name(int tag, uint value, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(Plain.With((Tag)tag, new[] { value }))).Message);

    [Theory]
    [InlineData((int)GeoKey.ProjectedSystem, 26717, "projection, EPSG:26717")]
    [InlineData((int)GeoKey.ModelType, 2, "datum, which has no name")]
    [InlineData((int)GeoKey.LinearUnit, 9036, "EPSG:9036")]
    [InlineData((int)GeoKey.VerticalSystem, 5715, "depths")]
    public void A_system_that_cannot_be_read_is_refused_by_name(int key, int code, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(Plain.With((GeoKey)key, code))).Message);

    [Fact]
    public void A_damaged_file_is_read_or_refused_in_little_memory()
    {
        var random = new Random(1);
        var sound = (Plain with { IsTiled = true, IsDeflated = true, Sample = (_, _) => 7 }).ToBytes();
        for (var trial = 0; trial < 500; trial++)
        {
            byte[] damaged = [.. sound];
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            var allocatedBytes = GC.GetAllocatedBytesForCurrentThread();

            var failure = Record.Exception(() => Read(damaged));

            Assert.True(failure is null or InputException, $"Trial {trial}: {failure}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocatedBytes, 0, 64 << 20);
        }
    }

    private static TestTiff Around(double x, double y) => Plain with { Corner = (x - 600, y + 600) };

    // A slope of 1 in 30 east and then one south each show a misplacement of 0.1 map units.
    private static void AssertCentred(TestTiff tiff, double lat, double lon) => Assert.All<Func<int, int, double>>(
        [(column, _) => column, (_, row) => row],
        sample =>
        {
            var terrain = Read(tiff with { Sample = sample }, "lengthM=10", $"origin.lat={lat}", $"origin.lon={lon}");
            Assert.Equal(19.5, terrain.ElevationM(default), 0.1 / 30);
        });

    private static Terrain Read(TestTiff tiff, params string[] overrides) => Read(tiff.ToBytes(), overrides);

    private static Terrain Read(byte[] tiff, params string[] overrides)
    {
        const string Json = """
            {"kind": "corridor", "lengthM": 500, "origin": {"lat": 35, "lon": -81}, "terrain": {"file": "map.tif"},
             "nodes": [{"positionM": 5, "rangeM": 5, "uploadS": 1}]}
            """;
        var scenario = Testing.Scenarios.WithFiles(Json, new() { ["map.tif"] = tiff }, overrides);
        return ((CorridorMission)scenario.Mission).Conditions.Terrain;
    }
}
