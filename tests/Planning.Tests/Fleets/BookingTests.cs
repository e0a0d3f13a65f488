using Fleet.Planning.Airspace;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Planning.Tests.Fleets;

public class BookingTests
{
    private static readonly OffloadMission Pair = Scenarios.Parse<OffloadMission>("""
        {"kind": "offload", "uavs": [{"id": "lead", "xM": 0, "yM": 0}, {"xM": 50, "yM": 0, "altitudeM": 28}], "clients": {"generate": {"count": 30}}}
        """);

    private static readonly FleetUav[] Hangar =
        [Uav("a", 0.5), Uav("b", 1), Uav("c", 0.9), Uav("flat", 0.05), Uav("lost", 1) with { Lost = true }];

    [Fact]
    public void A_named_uav_gets_its_place_and_the_fullest_get_the_others()
    {
        Assert.Equal(["b", "c"], Book(Pair, Hangar).Crew.Uavs.Select(uav => uav.Id));
        Assert.Equal(["lead", "b"], Book(Pair, [.. Hangar, Uav("lead", 0.2)]).Crew.Uavs.Select(uav => uav.Id));
    }

    [Fact]
    public void Only_a_wait_that_ends_by_itself_holds_up_the_queue()
    {
        var (busy, unfit) = (Book(Pair, [Hangar[0], Hangar[1] with { MissionId = "other" }]), Book(Pair, Hangar[2..]));

        Assert.Equal((null, true, null, false), (busy.Crew, busy.HoldsQueue, unfit.Crew, unfit.HoldsQueue));
    }

    [Fact]
    public void A_hover_mission_needs_a_uav_that_can_hover() => Assert.Equal(
        "a", Book(Scenarios.Case<Mission>("hover-0.json"), [Hangar[0], Hangar[1] with { Airframe = Airframe.FixedWing }])
            .Crew.Uavs[0].Id);

    [Fact]
    public void Uavs_from_one_depot_start_apart_and_keep_the_reserve_of_a_full_battery()
    {
        FleetUav[] depot = [Uav("a", 0.104) with { HomeInMetres = new Point(7, 7) },
            Uav("b", 1) with { HomeInMetres = new Point(7, 7), Airframe = Airframe.FixedWing }];

        var run = OffloadRun.Of((OffloadMission)Pair.FlownBy(Book(Pair, depot).Crew));

        Assert.Empty(run.Audit.Violations(run.Result));
        Assert.Equal((new Point(7, 7), 36_000), (run.Mission.Uavs[0].Home, Math.Round(run.Mission.Uavs[1].ReserveJ)));
        Assert.True(run.Result.Uavs[1].HasLanded);
    }

    [Fact]
    public void Missions_over_the_same_ground_take_separate_levels_up_to_the_ceiling()
    {
        var flying = new List<FlightLevels>();
        while (Book(Pair, Hangar, [.. flying]).Crew is { } crew)
        {
            flying.Add(crew.Levels);
        }

        var altitudesM = flying.SelectMany(levels => levels.AltitudesM).Order().ToArray();
        Assert.InRange(flying.Count, 5, 10);
        Assert.All(altitudesM.Zip(altitudesM.Skip(1)), pair => Assert.InRange(pair.Second, pair.First + 5, 120));
        Assert.Contains("airspace", Book(Pair, Hangar, [.. flying]).WaitingFor);
    }

    [Theory]
    [InlineData(50.001, true)]
    [InlineData(50.1, false)]
    public void Missions_on_the_earth_share_airspace_only_if_they_are_near(double otherLat, bool lifted)
    {
        var other = Book(Pair with { Origin = new LatLon(otherLat, 8) }, Hangar).Crew.Levels;

        Assert.Equal(lifted, Book(Pair with { Origin = new LatLon(50, 8) }, Hangar, other).Crew.LiftM > 0);
    }

    [Fact]
    public void A_fleets_uavs_stay_over_the_ground_that_they_booked()
    {
        var crew = Book(Pair, Hangar).Crew;
        var lure = new LiveReport(
            [new ClientFix("far", new Point(5000, 0), 0, 0)], [new WorkRequest("far", 1_000_000_000, null)], [], []);

        var run = OffloadRun.Of((OffloadMission)(Pair with { Slots = 300, Clients = Pair.Clients.Slice(0, 0) }).FlownBy(crew),
            [new ScheduledInput(0, lure)]);

        Assert.All(run.Frames.SelectMany(frame => frame.Uavs), uav => Assert.True(crew.Levels.Ground.Contains(uav.Place)));
        Assert.InRange(run.Result.Uavs.Max(uav => uav.Place.XM), 340, 350);
    }

    private static Booking Book(Mission mission, FleetUav[] fleet, params FlightLevels[] flying) =>
        Booking.For(mission, fleet, flying, ceilingM: 120);

    private static FleetUav Uav(string id, double chargedShare) =>
        new(id, Airframe.Rotary) { CapacityJ = 360_000, ChargeJ = 360_000 * chargedShare };
}
