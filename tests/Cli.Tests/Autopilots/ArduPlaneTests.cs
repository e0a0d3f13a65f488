using Fleet.Planning.Geometry;
using Xunit.Abstractions;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>Flies fixed-wing exports on the real ArduPlane.</summary>
public class ArduPlaneTests(ITestOutputHelper output)
{
    [SimulatorTheory(SimulatorKind.ArduPlane)]
    [InlineData("Brisk", "null", 0)]
    [InlineData("Pipeline", "null", 0)]
    [InlineData("Bends", "ardupilot", 5)]
    [InlineData("Bends", "null", 4)]
    public async Task It_serves_every_node_and_lands_as_estimated(string name, string? autopilot, int windMps)
    {
        using var scratch = new Scratch();
        var corridor = FixedWingCorridor.Named(name);
        var wind = windMps > 0 ? $$"""{"speedMps": {{windMps}}, "fromDeg": 250}""" : "null";
        var run = await corridor.ExportAsync(scratch, "f.plan", $"autopilot={autopilot}", $"wind={wind}");
        var (estimatedS, estimatedWh) = FixedWingCorridor.EstimateIn(run);

        var flight = Simulator.Fly(
            SimulatorKind.ArduPlane, scratch.PathOf("f.plan"), 1.5 * estimatedS, $"SIM_WIND_SPD={windMps}", "SIM_WIND_DIR=250");

        var places = flight.Track.ConvertAll(fix => FixedWingCorridor.PlaceOf(fix.Place.Lat, fix.Place.Lon));
        var stepsS = flight.Track.Zip(flight.Track.Skip(1), (from, to) => to.TimeS - from.TimeS).ToList();
        var flownWh = EnergyWh(flight.Track, windMps);
        output.WriteLine($"{name}: {flight.DurationS:0} s against {estimatedS} s, {flownWh:0.0} Wh against {estimatedWh} Wh, "
            + $"landed {places[^1].LengthM:0} m from home");

        // Neither the climb nor the way home counts, though they cross the nodes' ranges too.
        var start = FirstNear(places, corridor.Route[0], after: places.FindIndex(place => place.XM < -100));
        var end = FirstNear(places, corridor.Route[^1], after: start, withinM: 200);
        var homeward = places.FindIndex(end, place => place.DistanceTo(corridor.Route[^1]) > 400);
        Assert.Empty(corridor.ShortNodes(places.Zip(stepsS).Take(start..homeward)));
        Assert.InRange(places[^1].LengthM, 0, 60);
        Assert.InRange(flight.Track[^1].AltitudeM, -2, 2);
        Assert.InRange(flight.DurationS / estimatedS, 0.95, 1.05);
        Assert.InRange(flownWh / estimatedWh, 0.95, 1.05);
    }

    private static int FirstNear(List<Point> places, Point place, int after, double withinM = 20) =>
        places.FindIndex(after, other => other.DistanceTo(place) < withinM);

    // The built-in fixed wing's power at the airspeed flown, and the work of climbing. It weighs 15 times its least drag.
    private static double EnergyWh(List<TrackFix> track, double windMps)
    {
        const double WeightN = 15 * 2.887;
        var airMps = new Point(double.SinPi(250.0 / 180), double.CosPi(250.0 / 180)) * -windMps;
        var levelJ = track.Zip(track.Skip(1)).Where(step => step.First.AltitudeM > 1).Sum(step =>
        {
            var airspeedMps = step.First.VelocityMps.DistanceTo(airMps);
            return ((9.26e-4 * Math.Pow(airspeedMps, 3)) + (2250 / airspeedMps)) * (step.Second.TimeS - step.First.TimeS);
        });
        return (levelJ + (WeightN * track.Max(fix => fix.AltitudeM))) / 3600;
    }
}
