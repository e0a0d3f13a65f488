using System.Globalization;
using System.Numerics;
using Fleet.Cli.Tests.Service;
using Fleet.Planning;

namespace Fleet.Cli.Tests;

/// <summary>A plug-in stays in its process for good, so these start their own.</summary>
public sealed class PluginTests : IDisposable
{
    private static readonly string Example = Path.Combine(AppContext.BaseDirectory, "ShortestFirst.dll");

    private readonly Scratch _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task A_mission_waits_for_a_server_that_has_its_policy_and_ends_as_a_local_run_does()
    {
        var scenario = File.ReadAllText(Tool.Example("arrivals.json"))
            .Replace("\"slots\": 600", "\"slots\": 60, \"policy\": \"shortest-first\"");
        File.WriteAllText(_data.PathOf("scenario.json"), scenario);
        using var local = new ToolProcess(
            ["run", _data.PathOf("scenario.json"), "--plugin", Example, "--json", "--set", "clientsPerGrain=7"]);
        string[] serve = ["serve", "--data", _data.PathOf("data")];

        string id;
        using (var first = await Served.StartAsync([.. serve, "--plugin", Example]))
        {
            id = await first.Admin.SubmitAsync(scenario.Replace("\"seed\"", "\"clock\": \"realtime\", \"seed\""));
        }

        using (var lacking = await Served.StartAsync(serve))
        {
            await lacking.Process.SaysAsync("(no policy called shortest-first)");
            Assert.Contains("unknown policy", (await lacking.Admin.SendAsync("POST missions", scenario)).Detail);
        }

        using var last = await Served.StartAsync([.. serve, "--plugin", Example]);
        var (there, here) = (await last.Admin.ResultAsync(id), (await local.EndAsync()).Json);
        Assert.All(["digest", "policy", "completionRate", "latencyS", "fairness"],
            field => Assert.Equal(here[field].ToJsonString(), there[field].ToJsonString()));
        Assert.InRange((double)here["uavMB"], 1, (double)here["totalMB"]);
    }

    [Fact]
    public async Task A_fault_in_a_policy_is_reported_under_its_name()
    {
        using var process = new ToolProcess(
            ["run", Tool.Example("offload.json"), "--plugin", typeof(Overweight).Assembly.Location, "--set",
                "policy=overweight"]);
        var run = await process.EndAsync();

        Assert.Equal(ExitCode.Failed, run.Exit);
        Assert.Contains("The policy overweight failed: A weight must be from 0 to 1, but was 2.", run.Error);
    }

    [Fact]
    public async Task A_policy_that_darts_about_keeps_to_the_acceleration_limit()
    {
        using var process = new ToolProcess(
            ["run", Tool.Example("offload.json"), "--plugin", typeof(Darting).Assembly.Location, "--set", "policy=darting",
                "--json", "--out", _data.PathOf("out")]);
        var result = (await process.EndAsync()).Json;

        var accelerationsMps2 = File.ReadLines(_data.PathOf("out/uavs.csv")).Skip(1).Select(line => line.Split(','))
            .GroupBy(row => row[1], row => new Complex(Number(row[2]), Number(row[3])))
            .SelectMany(places => places.Zip(places.Skip(1), places.Skip(2)))
            .Select(three => (three.First - (2 * three.Second) + three.Third).Magnitude / (0.1 * 0.1));
        Assert.Equal(4, accelerationsMps2.Max(), 1e-6);
        Assert.Equal(4, (double)result["peakAccelerationMps2"], 1e-6);

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("nowhere.dll", "expected an assembly's file")]
    [InlineData("examples/offload.json", "cannot be loaded")]
    [InlineData("Fleet.Formats.dll", "expected a public class derived from CustomOffloadPolicy")]
    public async Task A_file_that_holds_no_policy_is_refused(string file, string message)
    {
        var run = await Tool.RunAsync(
            "check", Tool.Example("offload.json"), "--plugin", Path.Combine(AppContext.BaseDirectory, file));

        Assert.Equal(ExitCode.BadInput, run.Exit);
        Assert.Contains(message, run.Error);
    }

    /// <summary>Asks for its top speed, and for the opposite way as soon as it has some speed.</summary>
    public sealed class Darting : CustomOffloadPolicy
    {
        public override string Name => "darting";

        public override void Allocate(OffloadSlot slot)
        {
        }

        public override Waypoint Steer(UavOutlook uav) => new(uav.VxMps > 5 ? -1e6 : 1e6, uav.YM, double.PositiveInfinity);
    }

    public sealed class Overweight : CustomOffloadPolicy
    {
        public override string Name => "overweight";

        public override double Weight(ClientTask task) => 2;

        public override void Allocate(OffloadSlot slot) => slot.TryGrant(0, 0, 1);
    }
}
