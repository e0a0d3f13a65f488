using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Where the UAV hovers, how it gets there, and whether its battery lasts.</summary>
public class HoverRouteTests
{
    private static readonly HoverMission OutAndBack = new HoverField().Mission(0) with
    {
        Uav = new HoverUav { Start = new Point(0, 0), Airframe = Airframe.Hexacopter },
        Devices = [new HoverDevice { Id = "d", Place = new Point(300, 400) }],
        Points = HoverPoint.Numbered([new Point(-90, 0), new Point(300, 400)]),
    };

    [Fact]
    public void The_tour_skips_unused_points_and_comes_back()
    {
        var result = OutAndBack.Audited();

        Assert.Equal("p2", Assert.Single(result.Stops).Point);
        Assert.Equal(1000, result.Tour.DistanceM, 1e-9);
        Assert.Equal(28_996.4, result.Energy.FlightJ, 0.1);
        Assert.Equal(500 / 13.9895, result.Stops[0].ArriveS, 1e-3);
    }

    [Fact]
    public void Small_tours_are_the_shortest()
    {
        foreach (var seed in Enumerable.Range(0, 70))
        {
            Point[] stops = [.. new HoverField().Devices(1 + (seed % 7), seed).Select(device => device.Place)];
            var shortestM = HoverOracle.Permutations(stops).Min(route => TourLengthM(default, route));

            var order = ShortTour.Through(default, stops, CancellationToken.None);

            Assert.Equal(Enumerable.Range(0, stops.Length), order.Order());
            Assert.Equal(shortestM, TourLengthM(default, [.. order.Select(stop => stops[stop])]), 1e-6);
        }
    }

    [Fact]
    public void A_tour_of_a_large_grid_is_near_the_shortest()
    {
        // A grid with an even side has a tour of unit steps only.
        Point[] stops = [.. new HoverField { WidthM = 20, HeightM = 20 }.Grid(400).Select(point => point.Place)];

        var order = ShortTour.Through(stops[137], stops, CancellationToken.None);

        Assert.Equal(Enumerable.Range(0, 400), order.Order());
        Point[] route = [.. order.Select(stop => stops[stop])];
        Assert.InRange(TourLengthM(route[0], route[1..]), 400, 420);
    }

    [Fact]
    public void A_battery_that_lasts_has_a_margin()
    {
        var result = WithBatteryJ(36_000).Audited();

        Assert.Equal(new HoverBattery(36_000 - result.Energy.TotalJ, null, null), result.Battery);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(2899.64, 60, 80)]
    [InlineData(14_520, 300, 400)]
    public void A_battery_that_runs_out_says_where(double batteryJ, double xM, double yM)
    {
        var battery = WithBatteryJ(batteryJ).Audited().Battery;

        Assert.True(battery.MarginJ < 0);
        Assert.InRange(battery.EmptyAt.Value.DistanceTo(new Point(xM, yM)), 0, 0.01);
    }

    [Fact]
    public void A_battery_can_run_out_on_the_way_home()
    {
        const double LastTenMetresJ = 289.964;
        var neededJ = OutAndBack.Audited().Energy.TotalJ;

        var battery = WithBatteryJ(neededJ - LastTenMetresJ).Audited().Battery;

        Assert.InRange(battery.EmptyAt.Value.DistanceTo(new Point(6, 8)), 0, 0.01);
    }

    [Theory]
    [InlineData(100, 100, 4, new double[] { 25, 25, 75, 25, 25, 75, 75, 75 })]
    [InlineData(90, 10, 3, new double[] { 15, 5, 45, 5, 75, 5 })]
    [InlineData(0, 40, 2, new double[] { 0, 10, 0, 30 })]
    public void A_grid_follows_the_shape_of_its_field(double widthM, double heightM, int count, double[] coordinatesM)
    {
        var grid = new HoverField { WidthM = widthM, HeightM = heightM }.Grid(count);

        Assert.Equal(coordinatesM, grid.SelectMany(point => new[] { point.Place.XM, point.Place.YM }));
    }

    [Fact]
    public void Chosen_points_find_distant_clusters()
    {
        Point[] corners = [new(0, 0), new(900, 40), new(950, 0), new(20, 2000)];
        var mission = new HoverField { WidthM = 6, HeightM = 6 }.Mission(40) with { Points = [], ChoosePoints = 4 };
        var devices = mission.Devices.Select((device, index) => device with { Place = device.Place + corners[index % 4] });

        var stops = (mission with { Devices = [.. devices] }).Audited("fixed-cpu").Stops;

        Assert.All(corners, corner => Assert.Contains(stops, stop => stop.Place.DistanceTo(corner + new Point(3, 3)) < 2));
    }

    [Fact]
    public void Chosen_points_meet_deadlines_that_some_placement_meets()
    {
        foreach (var seed in Enumerable.Range(0, 40))
        {
            // These deadlines were set to be just met from random points, which are far from the centres of their devices.
            var mission = HoverMissions.Random(seed, 30, 3);
            var devices = mission.Devices.Select(device => device with { DeadlineS = 1.02 * device.DeadlineS });

            var result = (mission with { Devices = [.. devices], Points = [], ChoosePoints = 3 }).Audited("fixed-cpu");

            Assert.InRange(result.Stops.Length, 1, 3);
        }
    }

    [Fact]
    public void Too_few_chosen_points_are_reported()
    {
        var mission = new HoverField { WidthM = 1000 }.Mission(50) with { Points = [], ChoosePoints = 2 };

        var error = Assert.Throws<InfeasibleException>(() => HoverPlanner.Plan(mission));

        Assert.Contains("chosen hover points", error.Message);
    }

    private static double TourLengthM(Point start, Point[] route) =>
        route.Prepend(start).Zip(route.Append(start), (from, to) => from.DistanceTo(to)).Sum();

    private static HoverMission WithBatteryJ(double batteryJ) =>
        OutAndBack with { Uav = OutAndBack.Uav with { BatteryWh = batteryJ / 3600 } };
}
