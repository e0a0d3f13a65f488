using Fleet.Missions.Exports;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.FixedWings;
using Fleet.Planning.Geometry;

using static Fleet.Testing.Scenarios;

namespace Fleet.Formats.Tests.Exports;

/// <summary>A fixed wing's export over terrain. The route runs east from home, 50 m above the ground.</summary>
public class FixedWingTerrainTests
{
    private static readonly Area Everywhere = new(new Point(-1000, -1000), 4000, 2000);

    [Fact]
    public void The_corridor_a_loiter_and_the_way_home_clear_a_hill()
    {
        static double GroundM(Point place) => 200 + (80 * Math.Exp(-place.SquaredDistanceTo(new Point(1200, 100)) / (400 * 400)));

        var flight = Plan(GroundM);

        var away = flight.Track.Fixes.Where(fix => fix.Place.XM > 800);
        Assert.Contains(flight.Items, item => item.Action == FixedWingAction.Loiter);
        Assert.InRange(away.Min(fix => fix.AltitudeM + 200 - GroundM(fix.Place)), 45, 55);
        Assert.Empty(flight.Warnings());
    }

    [Fact]
    public void The_approach_turns_away_from_high_ground()
    {
        // A knoll stands on the straight way in.
        var flight = Plan(place => 25 * Math.Exp(-place.SquaredDistanceTo(new Point(250, 0)) / (80 * 80)));

        Assert.InRange(Math.Abs(flight.Items[^2].Place.YM), 100, 400);
        Assert.Empty(flight.Warnings());
    }

    [Fact]
    public void Ground_that_the_climb_cannot_clear_gets_a_warning()
    {
        var flight = Plan(place => Math.Max(0, -place.XM - 20));

        Assert.Contains("under the ground at lat", Assert.Single(flight.Warnings()));
    }

    [Fact]
    public void Ground_that_is_not_known_gets_a_warning()
    {
        var flight = Plan(place => place.XM < -50 ? double.NaN : 0);

        Assert.Contains("ground whose height is not known", Assert.Single(flight.Warnings()));
    }

    private static FixedWingFlight Plan(Func<Point, double> groundM)
    {
        var mission = Parse<CorridorMission>("""
            { "kind": "corridor", "airframe": "fixed-wing", "origin": { "lat": 45, "lon": 7 }, "lengthM": 2000, "altitudeM": 50,
              "nodes": [{ "positionM": 1100, "offsetM": 20, "rangeM": 200, "uploadS": 70 }] }
            """);
        var conditions = new FlightConditions { Terrain = Terrains.Over(Everywhere, groundM), Autopilot = Autopilot.Ardupilot };
        mission = mission with { Conditions = conditions };
        return FixedWingPlanner.Plan(mission, CorridorPlanner.Plan(mission));
    }
}
