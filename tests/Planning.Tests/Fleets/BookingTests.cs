using Fleet.Planning.Airspace;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Planning.Tests.Fleets;

/// <summary>Checks which UAVs and which airspace a fleet gives a mission.</summary>
public class BookingTests
{
    private static readonly OffloadMission TwoUavMission = Scenarios.Parse<OffloadMission>("""
        {
          "kind": "offload",
          "uavs": [{"id": "lead", "xM": 0, "yM": 0}, {"xM": 50, "yM": 0, "altitudeM": 28}],
          "clients": {"generate": {"count": 30}}
        }
        """);

    private static readonly FleetUav[] FleetUavs =
        [Uav("a", 0.5), Uav("b", 1), Uav("c", 0.9), Uav("flat", 0.05), Uav("lost", 1) with { Lost = true }];

    [Fact]
    public void A_mission_gets_the_uavs_that_it_names_and_otherwise_the_best_charged()
    {
        Assert.Equal(["b", "c"], Book(TwoUavMission, FleetUavs).Assignment.Uavs.Select(uav => uav.Id));
        Assert.Equal(["lead", "b"], Book(TwoUavMission, [.. FleetUavs, Uav("lead", 0.2)]).Assignment.Uavs.Select(uav => uav.Id));
    }

    [Fact]
    public void Only_a_wait_that_ends_by_itself_holds_up_the_queue()
    {
        var busy = Book(TwoUavMission, [FleetUavs[0], FleetUavs[1] with { MissionId = "other" }]);
        var unfit = Book(TwoUavMission, FleetUavs[2..]);

        Assert.Null(busy.Assignment);
        Assert.True(busy.HoldsQueue);
        Assert.Null(unfit.Assignment);
        Assert.False(unfit.HoldsQueue);
    }

    [Fact]
    public void A_hover_mission_needs_a_uav_that_can_hover()
    {
        var mission = Scenarios.Case<Mission>("hover-0.json");

        var booking = Book(mission, [FleetUavs[0], FleetUavs[1] with { Airframe = Airframe.FixedWing }]);

        Assert.Equal("a", booking.Assignment.Uavs[0].Id);
    }

    [Fact]
    public void Uavs_from_one_depot_start_apart_and_keep_the_reserve_of_a_full_battery()
    {
        var depot = new Point(7, 7);
        FleetUav[] uavs =
        [
            Uav("a", 0.104) with { HomeInMetres = depot },
            Uav("b", 1) with { HomeInMetres = depot, Airframe = Airframe.FixedWing },
        ];
        var assignment = Book(TwoUavMission, uavs).Assignment;

        var run = OffloadRun.Of((OffloadMission)TwoUavMission.FlownBy(assignment));

        Assert.Empty(run.Audit.Violations(run.Result));
        Assert.Equal(depot, run.Mission.Uavs[0].Home);
        Assert.Equal(36_000, Math.Round(run.Mission.Uavs[1].ReserveJ));
        Assert.True(run.Result.Uavs[1].HasLanded);
    }

    [Fact]
    public void Missions_over_the_same_ground_take_separate_levels_up_to_the_ceiling()
    {
        var flying = new List<FlightLevels>();
        while (Book(TwoUavMission, FleetUavs, [.. flying]).Assignment is { } assignment)
        {
            flying.Add(assignment.Levels);
        }

        var altitudesM = flying.SelectMany(levels => levels.AltitudesM).Order().ToArray();
        Assert.InRange(flying.Count, 5, 10);
        Assert.All(altitudesM.Zip(altitudesM.Skip(1)), pair => Assert.InRange(pair.Second, pair.First + 5, 120));
        Assert.Contains("airspace", Book(TwoUavMission, FleetUavs, [.. flying]).WaitingFor);
    }

    [Theory]
    [InlineData(50.001, true)]
    [InlineData(50.1, false)]
    public void Missions_on_the_earth_share_airspace_only_if_they_are_near(double otherLat, bool lifted)
    {
        var other = Book(TwoUavMission with { Origin = new LatLon(otherLat, 8) }, FleetUavs).Assignment.Levels;

        var booking = Book(TwoUavMission with { Origin = new LatLon(50, 8) }, FleetUavs, other);

        Assert.Equal(lifted, booking.Assignment.LiftM > 0);
    }

    [Fact]
    public void A_fleets_uavs_stay_over_the_ground_that_they_booked()
    {
        var assignment = Book(TwoUavMission, FleetUavs).Assignment;
        var farClient = new LiveReport(
            [new NamedMove("far", new Point(5000, 0), 0, 0)], [new NamedWork("far", 1_000_000_000, null)], [], []);
        var withoutClients = TwoUavMission with { Slots = 300, Clients = TwoUavMission.Clients.Slice(0, 0) };

        var run = OffloadRun.Of((OffloadMission)withoutClients.FlownBy(assignment), [new ScheduledInput(0, farClient)]);

        var bookedGround = assignment.Levels.Ground;
        Assert.All(run.Frames.SelectMany(frame => frame.Uavs), uav => Assert.True(bookedGround.Contains(uav.Place)));
        Assert.InRange(run.Result.Uavs.Max(uav => uav.Place.XM), 340, 350);
    }

    private static Booking Book(Mission mission, FleetUav[] fleet, params FlightLevels[] flying) =>
        Booking.For(mission, fleet, flying, ceilingM: 120);

    private static FleetUav Uav(string id, double chargedShare) =>
        new(id, Airframe.Rotary) { CapacityJ = 360_000, ChargeJ = 360_000 * chargedShare };
}
