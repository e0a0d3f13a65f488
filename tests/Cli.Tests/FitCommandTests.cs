using System.Text;
using Fleet.Planning.Flight;
using MathNet.Numerics;

namespace Fleet.Cli.Tests;

public sealed class FitCommandTests : IDisposable
{
    private const string Components = "time,battery_voltage,battery_current,velocity_x,velocity_y,position_z";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Components)]
    [InlineData("Time (ms),Power (W),Speed (m/s),vz")]
    public async Task A_fit_passes_over_the_ground_climbs_and_speeding_up_and_gives_an_airframe_to_plan_with(string header)
    {
        string[] logs = [Log("a.csv", header, Airframe.Hexacopter.PowerW, 0, 3, 6, 9),
            Log("b.csv", header, Airframe.Hexacopter.PowerW, 12, 15, 18)];

        var run = await Tool.RunAsync(["fit", .. logs, "--json", "--out", _scratch.PathOf("mine.json")]);
        var plan = await Tool.RunAsync(
            "plan", Cases.PathOf("corridor-gaps-30.json"), "--json", "--set", $"airframe={_scratch.PathOf("mine.json")}");

        double[] curve = [.. run.Json["polynomialW"].AsArray().Select(term => (double)term)];
        Assert.All(Enumerable.Range(0, 19),
            speedMps => Assert.Equal(1, Polynomial.Evaluate(speedMps, curve) / Airframe.Hexacopter.PowerW(speedMps), 0.01));
        Assert.Equal((0, 18), ((double)run.Json["minSpeedMps"], Math.Round((double)run.Json["maxSpeedMps"], 1)));
        Assert.InRange((double)run.Json["fit"]["rmsErrorW"], 0.1, 5);
        Assert.DoesNotContain("warning", run.Error);
        Assert.Equal(1, (double)plan.Json["energyJ"] / Cases.Optimum("corridor-gaps-30.json").Value, 0.01);
    }

    [Fact]
    public async Task Too_few_speeds_are_refused_and_nothing_is_written()
    {
        var run = await Tool.RunAsync("fit", Log("a.csv", Components, _ => 400, 0, 8), "--out", _scratch.PathOf("mine.json"));

        Assert.Equal((ExitCode.BadInput, false), (run.Exit, File.Exists(_scratch.PathOf("mine.json"))));
        Assert.Contains("cannot support a power curve", run.Error);
        Assert.Contains("only at 0 and 8 m/s", run.Error);
    }

    [Fact]
    public async Task A_curve_that_the_data_does_not_show_is_doubted()
    {
        var run = await Tool.RunAsync("fit", Log("a.csv", Components, _ => 400, 4, 6, 8, 10, 12));

        Assert.Contains("4 to 12 m/s", run.Out);
        Assert.Contains("but not its shape", run.Error);
        Assert.Contains("no steady hover", run.Error);
        Assert.Contains("still falling at 12 m/s", run.Error);
    }

    [Theory]
    [InlineData("time,speed,voltage\n0,1,2", "a column powerW, or voltageV and currentA")]
    [InlineData("time,speed (mph),power\n0,1,2", "in metres a second")]
    [InlineData("time,speed,power\n0,1,2\n1,fast,2", "line 3: speed: expected a number")]
    [InlineData("time,speed,power\n0,1,\n", "values in a column powerW")]
    [InlineData("time,speed,power,alt\n0,5,90,\n2,5,90,\n4,5,90,\n", "only at 5 m/s")]
    public async Task A_log_that_cannot_be_used_is_named(string log, string message)
    {
        var run = await Tool.RunAsync("fit", _scratch.Write("a.csv", log));

        Assert.Equal(ExitCode.BadInput, run.Exit);
        Assert.Contains(message, run.Error);
    }

    // It idles, climbs, and then holds each speed in turn. The current is negative, as some batteries report it.
    private string Log(string name, string header, Func<double, double> powerW, params double[] speedsMps)
    {
        var (text, random) = (new StringBuilder(header).AppendLine(), new Random(1));
        var (tick, speedMps, altitudeM) = (0, 0.0, 0.0);
        Fly(200, 0, 0, _ => 30);
        Fly(150, 0, 2, _ => 600);
        foreach (var wantedMps in speedsMps)
        {
            Fly((int)Math.Round((wantedMps - speedMps) * 5), 2, 0, speed => powerW(speed) + 100);
            Fly(300, 0, 0, powerW);
        }

        return _scratch.Write(name, text.ToString());

        void Fly(int ticks, double accelerationMps2, double climbMps, Func<double, double> drawW)
        {
            for (var end = tick + ticks; tick < end; tick++)
            {
                (speedMps, altitudeM) = (speedMps + (accelerationMps2 / 10), altitudeM + (climbMps / 10));
                var noisyW = drawW(speedMps) + (20 * (random.NextDouble() - 0.5));
                text.AppendLine(header == Components
                    ? $"{tick / 10.0},20,{-noisyW / 20},{0.6 * speedMps},{-0.8 * speedMps},{altitudeM}"
                    : $"{tick * 100},{noisyW},{speedMps},{climbMps}");
            }
        }
    }
}
