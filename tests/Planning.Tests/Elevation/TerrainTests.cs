using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Tests.Elevation;

/// <summary>Checks the ground's height, and the line that an aircraft follows over it.</summary>
public class TerrainTests
{
    private const double Slope = 0.1;

    private static readonly Area Strip = new(new Point(0, -10), 3000, 20);

    [Fact]
    public void The_ground_is_bilinear_between_samples()
    {
        static double SaddleM(Point place) => 100 + (0.01 * place.XM * place.YM) - (0.2 * place.XM);
        var terrain = Terrains.Over(new Area(new Point(-400, -400), 800, 800), SaddleM);

        Assert.All<Point>(
            [new(3, 4), new(-320, 0), new(-17.5, 333.3)], place => Assert.Equal(SaddleM(place), terrain.ElevationM(place), 1e-4));
    }

    [Fact]
    public void A_void_is_an_error_only_where_its_sample_counts()
    {
        var terrain = Terrains.Over(Strip, place => place == new Point(100, 0) ? double.NaN : 7);

        Assert.Equal(7, terrain.ElevationM(new Point(110, 0)));
        var gap = Assert.Throws<TerrainGapException>(() => terrain.ElevationM(new Point(109, 0)));
        Assert.Equal("the flight is over a void in test.tif at lat 45.000000, lon 7.001382.", gap.Message);
    }

    [Theory]
    [InlineData(1, 30, 5)]
    [InlineData(2, 30, 120)]
    [InlineData(3, 90, 300)]
    [InlineData(4, 2, 40)]
    public void The_line_keeps_to_its_band_at_every_place(int seed, double cellM, double roughnessM)
    {
        var random = new Random(seed);
        var heightsM = new Dictionary<Point, double>();
        double RoughM(Point place) => heightsM.TryGetValue(place, out var knownM)
            ? knownM
            : heightsM[place] = roughnessM * Math.Pow(random.NextDouble(), 4);
        var lengthM = 60 * cellM;
        var terrain = Terrains.Over(new Area(default, lengthM, lengthM), RoughM, cellM);
        Point PlaceAt(double alongM) => new(alongM * 0.8, (alongM * 0.3) + (3 * cellM * (1 + Math.Sin(alongM / cellM / 5))));

        var line = terrain.ProfileAlong(PlaceAt, lengthM, Slope);

        var heightsAboveGroundM = Enumerable.Range(0, 50_001)
            .Select(step => lengthM * step / 50_000)
            .Select(alongM => line.ElevationM(alongM) - terrain.ElevationM(PlaceAt(alongM)))
            .ToArray();
        Assert.InRange(heightsAboveGroundM.Min(), -2.75, 0);
        Assert.InRange(heightsAboveGroundM.Max(), 0, 24.25);
        Assert.Equal(0, heightsAboveGroundM[0], 1e-9);
        Assert.Equal(0, heightsAboveGroundM[^1], 1e-9);
        Assert.Equal(lengthM, line.DistancesM[^1]);
    }

    [Fact]
    public void An_even_slope_needs_no_breakpoint()
    {
        var line = Across(place => 0.05 * place.XM);

        Assert.Equal([0, 3000], line.DistancesM);
    }

    [Fact]
    public void A_low_wall_is_crossed_at_the_preferred_slope()
    {
        var line = Across(place => place.XM is >= 1500 and <= 1520 ? 18 : 0);

        Assert.InRange(SteepestSlope(line), 0, Slope + 1e-9);
        Assert.InRange(line.ElevationM(1500), 15.5, 22);
        Assert.InRange(line.DistancesM.Length, 3, 6);
    }

    [Fact]
    public void The_line_stays_low_until_just_before_a_cliff()
    {
        var line = Across(place => place.XM >= 1500 ? 200 : 0);

        Assert.InRange(line.ElevationM(1280), 0, 4);
        Assert.InRange(line.ElevationM(1480), 10, 24);
        Assert.InRange(line.ElevationM(1500), 197.5, 204);
    }

    [Fact]
    public void A_wider_tolerance_gives_fewer_breakpoints_and_no_deeper_dip()
    {
        static double HillsM(Point place) => 5 * Math.Sin(place.XM / 60);
        var terrain = Terrains.Over(Strip, HillsM);

        var close = terrain.ProfileAlong(DueEast, 3000, Slope, toleranceM: 1, maxDipM: 0.5);
        var loose = terrain.ProfileAlong(DueEast, 3000, Slope, toleranceM: 15, maxDipM: 0.5);

        Assert.InRange(loose.DistancesM.Length, 2, close.DistancesM.Length / 3);
        Assert.All(Enumerable.Range(0, 3000), xM => Assert.True(loose.ElevationM(xM) > terrain.ElevationM(DueEast(xM)) - 0.75));
    }

    [Fact]
    public void A_path_of_no_length_has_one_breakpoint()
    {
        var line = Terrains.Over(Strip, _ => 12).ProfileAlong(DueEast, 0, Slope);

        Assert.Equal([12], line.ElevationsM);
    }

    private static Point DueEast(double alongM) => new(alongM, 0);

    private static GroundProfile Across(Func<Point, double> elevationM) =>
        Terrains.Over(Strip, elevationM).ProfileAlong(DueEast, 3000, Slope);

    private static double SteepestSlope(GroundProfile line) => Enumerable.Range(1, line.DistancesM.Length - 1).Max(
        end => Math.Abs(line.ElevationsM[end] - line.ElevationsM[end - 1]) / (line.DistancesM[end] - line.DistancesM[end - 1]));
}
