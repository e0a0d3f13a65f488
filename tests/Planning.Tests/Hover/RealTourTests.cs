using Fleet.Planning.Elevation;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>The tour under acceleration, wind and terrain, and the sortie of any tour.</summary>
public class RealTourTests
{
    // The hexacopter's speed of least energy per metre.
    private const double CruiseMps = 13.9895;

    private static readonly Point[] Triangle = [new(600, 0), new(0, 300)];

    private static readonly Terrain Hills = Terrains.Over(
        new Area(new Point(-450, -50), 550, 200), place => 300 + (20 * Math.Sin(place.XM / 60)) + (0.1 * place.YM));

    [Theory]
    [InlineData(500, (2 * 25 / 1.5) + (500 / CruiseMps) + (CruiseMps / 2))]
    [InlineData(8, 4)]
    public void A_crossing_takes_its_climb_and_its_ramps_and_a_hop_stays_low(double lengthM, double expectedS)
    {
        var mission = Over(new Point(lengthM, 0)) with { Conditions = new FlightConditions { AccelerationMps2 = 2 } };

        var result = mission.Audited();

        Assert.Equal(expectedS, result.Stops[0].ArriveS, 1e-3);
        Assert.Equal(expectedS, result.DurationS - result.Stops[0].LeaveS, 1e-3);
    }

    [Fact]
    public void Every_policy_passes_the_audit_in_seeded_conditions()
    {
        foreach (var seed in Enumerable.Range(0, 84))
        {
            var random = new SeededRandom(seed, -2);
            var mission = HoverMissions.Random(seed, deviceCount: 1 + (seed % 6), pointCount: 4);
            var conditions = new FlightConditions
            {
                AccelerationMps2 = seed % 5 == 0 ? null : random.Uniform(0.5, 5),
                ClimbRateMps = seed % 3 == 0 ? null : random.Uniform(0.5, 4),
                Wind = new Wind(seed % 4 == 0 ? 0 : random.Uniform(0, 12), random.Uniform(0, 360)),
                Autopilot = seed % 11 < 2 ? (Autopilot)(seed % 11) : null,
                Terrain = seed % 3 == 1 ? Hills : null,
            };
            var uav = mission.Uav with
            {
                Airframe = seed % 4 < 2 ? Airframe.Hexacopter : Airframe.Rotary,
                Start = seed % 2 == 0 ? new Point(-random.Uniform(0, 400), 100) : null,
                BatteryWh = random.Uniform(0.1, 8),
            };
            mission = mission with { Conditions = conditions, Uav = uav };

            var result = mission.Audited(HoverPolicies.Names[seed % HoverPolicies.Names.Count]);

            RequireSortieOfTheTour(mission, result);
        }
    }

    [Fact]
    public void The_tour_goes_the_cheaper_way_round()
    {
        var firstStops = new HashSet<Point>();
        foreach (var fromDeg in new[] { 30, 120, 210, 300 })
        {
            var mission = Over(Triangle) with { Conditions = new FlightConditions { Wind = new Wind(10, fromDeg) } };

            var result = mission.Audited();

            Point[] backward = [default, result.Stops[1].Place, result.Stops[0].Place, default];
            var backwardJ = backward.Zip(backward[1..], (from, to) => HoverSortie.CrossingOf(mission, from, to).EnergyJ).Sum();
            Assert.True(result.Energy.FlightJ <= backwardJ * (1 + 1e-9), $"{result.Energy.FlightJ} J against {backwardJ} J");
            firstStops.Add(result.Stops[0].Place);
        }

        Assert.Equal(2, firstStops.Count);
    }

    [Fact]
    public void A_hover_in_wind_draws_the_share_of_its_calm_power_that_the_airframe_does()
    {
        var result = (Over(Triangle) with { Conditions = new FlightConditions { Wind = new Wind(10, 0) } }).Audited();

        // The hexacopter draws 390.95 W at rest, and 332.9 W at 10 m/s.
        Assert.Equal(59.2 * 332.9 / 390.95, result.Energy.HoverJ / result.HoverS, 1e-9);
    }

    [Fact]
    public void A_wind_that_the_airframe_cannot_beat_is_infeasible_and_names_the_place()
    {
        var mission = Over(Triangle) with { Conditions = new FlightConditions { Wind = new Wind(18, 0) } };

        var error = Assert.Throws<InfeasibleException>(() => HoverPlanner.Plan(mission));

        Assert.Contains("cannot hold its place above its start at (0, 0) m: the wind is 18 m/s", error.Message);
    }

    [Fact]
    public void The_sortie_of_the_papers_tour_adds_only_the_take_off_and_the_landing()
    {
        var mission = Over(Triangle);
        var result = mission.Audited();

        var sortie = RequireSortieOfTheTour(mission, result);

        Assert.Equal(5, sortie.Segments.Max(segment => segment.To.AltitudeM));
        Assert.Equal(result.DurationS + (2 * 5 / 1.5), sortie.DurationS, 1e-6);
    }

    [Fact]
    public void The_audit_finds_a_real_tour_that_is_faster_than_its_limits_allow()
    {
        var mission = Over(Triangle) with { Conditions = new FlightConditions { AccelerationMps2 = 2 } };
        var brisk = HoverPlanner.Plan(mission with { Conditions = new FlightConditions { AccelerationMps2 = 2.01 } });

        Assert.Contains("wrong flight time", string.Join("; ", HoverAudit.Faults(mission, brisk)));
    }

    // A mission from (0, 0) with a device and a hover point at each place.
    private static HoverMission Over(params Point[] places) => new HoverField().Mission(0) with
    {
        Uav = new HoverUav { Start = new Point(0, 0), Airframe = Airframe.Hexacopter },
        Devices = [.. places.Select((place, index) => new HoverDevice { Id = $"d{index}", Place = place })],
        Points = HoverPoint.Numbered(places),
    };

    private static Sortie RequireSortieOfTheTour(HoverMission mission, HoverResult result)
    {
        var sortie = HoverSortie.Of(mission, result);
        var landing = sortie.Segments.First(segment => segment.Phase == SortiePhase.Landing);

        Assert.Equal((result.Tour.Start, 0), (sortie.Start.Place, sortie.Start.AltitudeM));
        Assert.Equal((result.Tour.Start, 0), (sortie.End.Place, sortie.End.AltitudeM));
        Assert.Equal(result.DurationS, landing.From.TimeS, 1e-6);
        Assert.Equal(result.Energy.TotalJ, landing.From.EnergyJ - sortie.At(0).EnergyJ, 1e-9 * sortie.EnergyJ);
        return sortie;
    }
}
