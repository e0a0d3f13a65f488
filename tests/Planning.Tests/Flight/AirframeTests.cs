using Fleet.Planning.Flight;

namespace Fleet.Planning.Tests.Flight;

/// <summary>
/// Checks the best speeds and the convex envelope of the built-in airframes, and of one whose curve is not convex.
/// </summary>
public class AirframeTests
{
    private static readonly Airframe Bumpy = new("bumpy", new MeasuredCurve([0, 4, 8, 12, 16], [200, 199, 150, 170, 260]), 0, 16);

    public static TheoryData<string> Names => ["hexacopter", "fixed-wing", "rotary", "bumpy"];

    [Theory]
    [InlineData("hexacopter", 7.7430, 13.9895, 28.9964)]
    [InlineData("fixed-wing", 29.9994, 39.4814, 2.88687)]
    [InlineData("bumpy", 8, 12, 170.0 / 12)]
    public void Best_speeds_match_the_reference(string name, double minPowerMps, double cruiseMps, double cruiseJPerM)
    {
        var airframe = Named(name);

        // The references are rounded to four decimals or more.
        Assert.Equal(minPowerMps, airframe.MinPowerSpeedMps, 5e-5);
        Assert.Equal(cruiseMps, airframe.CruiseSpeedMps, 5e-5);
        Assert.Equal(cruiseJPerM, airframe.CruiseJPerM, 5e-5);
    }

    [Fact]
    public void Rotary_hovers_on_its_blade_and_induced_power() => Assert.Equal(79.86 + 88.63, Airframe.Rotary.PowerW(0), 0.01);

    [Fact]
    public void Cruise_speed_stops_at_the_top_speed() =>
        Assert.Equal(10, new Airframe("slow", Airframe.Hexacopter.Curve, 0, 10).CruiseSpeedMps);

    [Theory]
    [MemberData(nameof(Names))]
    public void No_speed_beats_the_best_speeds(string name)
    {
        var airframe = Named(name);

        Assert.All(Speeds(airframe), speed =>
        {
            Assert.True(airframe.PowerW(speed) >= airframe.PowerW(airframe.MinPowerSpeedMps) - 1e-9);
            Assert.True(airframe.PowerW(speed) / speed >= airframe.CruiseJPerM - 1e-9);
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Slope_is_the_derivative_of_power(string name)
    {
        const double StepMps = 1e-6;
        var airframe = Named(name);

        Assert.All(Speeds(airframe), speed =>
        {
            var centralDifference = (airframe.PowerW(speed + StepMps) - airframe.PowerW(speed - StepMps)) / (2 * StepMps);
            Assert.Equal(centralDifference, airframe.Curve.SlopeWPerMps(speed), 1e-4);
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Envelope_is_convex_and_attained_by_its_mix(string name)
    {
        var airframe = Named(name);
        var slopes = Speeds(airframe).Select(airframe.Envelope.SlopeWPerMps).ToArray();

        Assert.All(slopes.Zip(slopes.Skip(1)), pair => Assert.True(pair.Second >= pair.First - 1e-9));
        Assert.All(Speeds(airframe), speed =>
        {
            var (slowMps, fastMps, fastShare) = airframe.Envelope.Mix(speed);
            var meanMps = (slowMps * (1 - fastShare)) + (fastMps * fastShare);
            var meanW = (airframe.PowerW(slowMps) * (1 - fastShare)) + (airframe.PowerW(fastMps) * fastShare);
            Assert.Equal(speed, meanMps, 1e-9);
            Assert.Equal(meanW, airframe.Envelope.PowerW(speed), 1e-9);
            Assert.True(airframe.Envelope.PowerW(speed) <= airframe.PowerW(speed) + 1e-9);
        });
    }

    [Fact]
    public void Rotary_creeps_by_mixing_a_hover_with_the_tangent_speed()
    {
        var mix = Airframe.Rotary.Envelope.Mix(1);

        Assert.Equal(0, mix.SlowMps);
        Assert.Equal(Airframe.Rotary.Curve.SlopeWPerMps(mix.FastMps), Airframe.Rotary.Envelope.SlopeWPerMps(1), 1e-8);
        Assert.True(Airframe.Rotary.Envelope.PowerW(1) < Airframe.Rotary.PowerW(1) - 1);
    }

    private static Airframe Named(string name) => Airframe.BuiltIn.Append(Bumpy).Single(airframe => airframe.Name == name);

    private static IEnumerable<double> Speeds(Airframe airframe) =>
        Enumerable.Range(0, 400).Select(step => double.Lerp(airframe.MinSpeedMps, airframe.MaxSpeedMps, (step + 0.5) / 400));
}
