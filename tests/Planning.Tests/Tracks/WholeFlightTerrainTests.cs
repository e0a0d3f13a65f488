using System.Text.Json.Nodes;

namespace Fleet.Planning.Tests.Tracks;

/// <summary>The height and the point of no return of a flight over hills.</summary>
public class WholeFlightTerrainTests
{
    private static readonly SeededFlight Flight = new SeededCorridor("plain", seed: 3, nodeCount: 4).Draw().OverHills();

    [Fact]
    public void The_greatest_height_is_that_above_the_ground_beneath_the_track()
    {
        var (track, result) = Flight.Plan();

        var ground = Flight.Facts.GroundM;
        var maxHeightM = track.Rows.Max(row => row.AltitudeM + ground(0, 0) - ground(row.XM, row.YM));

        // The ground is looked up every 10 m, and changes by less than 2 m in half of that.
        Assert.InRange((double)result["wholeFlight"]["maxHeightM"], maxHeightM - 2, maxHeightM + 0.5);
        Assert.True(maxHeightM > Flight.Facts.AltitudeM + 3);
    }

    [Fact]
    public void A_corridor_that_ends_at_the_point_of_no_return_just_empties_the_battery()
    {
        var noReturnM = Battery(lengthM: 3000, battery => battery["pointOfNoReturn"]["xM"]);

        // Braking from cruise takes less than 100 m.
        Assert.True(Battery(noReturnM, battery => battery["roundTripMarginWh"]) > 0);
        Assert.True(Battery(noReturnM + 100, battery => battery["roundTripMarginWh"]) < 0);
    }

    // The route is straight and has no nodes, so cutting it short changes little before the cut.
    private static double Battery(double lengthM, Func<JsonNode, JsonNode> figureOf)
    {
        var straight = Flight with { Facts = Flight.Facts with { Route = [(0, 0), (lengthM, 0)] } };
        return (double)figureOf(straight.Plan("nodes=[]", "batteryWh=30").Result["battery"]);
    }
}
