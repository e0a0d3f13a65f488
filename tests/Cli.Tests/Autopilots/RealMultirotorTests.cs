using System.Globalization;
using System.Text.RegularExpressions;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;
using Xunit.Abstractions;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>Flies a multirotor's exports on real ArduCopter and PX4, and holds the model autopilots to them.</summary>
public sealed class RealMultirotorTests(ITestOutputHelper output) : IDisposable
{
    // How near a real flight's time and energy must be to what Fleet printed.
    private const double PrintedShare = 0.05;

    // How near each node's time in range must be to the model's, for files that allow for no autopilot.
    private const double ModelErrorS = 1.5;

    // Fleet takes a multirotor's weight from its power in a hover.
    private const double HoverWPerN = 8.4;

    private const double LimitS = 2000;

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Corridors => [.. TestCorridor.Named, .. TestCorridor.Seeded];

    public void Dispose() => _scratch.Dispose();

    [SimulatorTheory(SimulatorKind.ArduCopter), MemberData(nameof(Corridors))]
    public Task ArduCopter_serves_every_node_in_the_time_and_energy_printed(string name) =>
        FlyCorridorAsync(SimulatorKind.ArduCopter, name);

    [SimulatorTheory(SimulatorKind.Px4), MemberData(nameof(Corridors))]
    public Task PX4_serves_every_node_in_the_time_and_energy_printed(string name) => FlyCorridorAsync(SimulatorKind.Px4, name);

    [SimulatorFact(SimulatorKind.ArduCopter)]
    public Task ArduCopter_holds_at_every_stop_of_a_hover_tour() => FlyTourAsync(SimulatorKind.ArduCopter);

    [SimulatorFact(SimulatorKind.Px4)]
    public Task PX4_holds_at_every_stop_of_a_hover_tour() => FlyTourAsync(SimulatorKind.Px4);

    [SimulatorFact(SimulatorKind.ArduCopter)]
    public void ArduCopter_fails_a_copy_of_the_plans_legs_as_its_model_does() => FlyCopiedLegs(SimulatorKind.ArduCopter);

    [SimulatorFact(SimulatorKind.Px4)]
    public void PX4_fails_a_copy_of_the_plans_legs_as_its_model_does() => FlyCopiedLegs(SimulatorKind.Px4);

    [SimulatorTheory(SimulatorKind.ArduCopter)]
    [InlineData("river")]
    [InlineData("pipeline")]
    public async Task On_ArduCopter_a_corridor_costs_less_than_with_early_slow_downs(string name)
    {
        var corridor = TestCorridor.Of(name, _scratch, Tool.Example(""));
        var exported = _scratch.PathOf("flight.waypoints");
        await Tool.RunAsync("plan", corridor.Path, "--export", exported, "--set", "autopilot=ardupilot");

        Assert.InRange(WorkJ(exported), 0, WorkJ(PlainExport.Write(_scratch, corridor, slowsEarly: true)));

        double WorkJ(string path) => corridor.WorkOf(Fly(SimulatorKind.ArduCopter, path, corridor.Plane))
            .EnergyJ(corridor.Mission.Airframe.PowerW, weightN: 0);
    }

    private static AutopilotModel ModelOf(SimulatorKind kind) =>
        kind == SimulatorKind.Px4 ? AutopilotModel.Px4 : AutopilotModel.Ardupilot;

    private static FlownTrack Fly(SimulatorKind kind, string path, LocalPlane plane) =>
        FlownTrack.Of(Simulator.Fly(kind, path, LimitS), plane);

    private string ExportPathFor(SimulatorKind kind) =>
        _scratch.PathOf(kind == SimulatorKind.Px4 ? "flight.plan" : "flight.waypoints");

    private async Task FlyCorridorAsync(SimulatorKind kind, string name)
    {
        // An even seed is exported for both autopilots, and everything else for the one that flies it.
        var corridor = TestCorridor.Of(name, _scratch, Tool.Example(""));
        var isForBoth = char.IsDigit(name[^1]) && (name[^1] - '0') % 2 == 0;
        string[] choice = isForBoth ? [] : ["--set", $"autopilot={ModelOf(kind).Name.ToLowerInvariant()}"];
        var run = await Tool.RunAsync(["plan", corridor.Path, "--export", ExportPathFor(kind), .. choice]);

        var flight = Fly(kind, ExportPathFor(kind), corridor.Plane);

        Assert.Equal(0, corridor.WorkOf(flight).ShortS(corridor.Nodes).Max());
        RequireAsPrinted(run, kind, flight, corridor.Mission.Airframe, extraJ: 0);
    }

    // The simulators have calm air.
    private async Task FlyTourAsync(SimulatorKind kind)
    {
        var run = await Tool.RunAsync(
            "plan", Tool.Example("hover.json"), "--json", "--export", ExportPathFor(kind),
            "--set", "wind=null", "--set", """origin={"lat": 47, "lon": 8}""");

        var flight = Fly(kind, ExportPathFor(kind), new LocalPlane(new LatLon(47, 8)));

        Assert.All(run.Json["stops"].AsArray(), stop => Assert.InRange(
            flight.TimeNearS(new SpaceVector((double)stop["xM"], (double)stop["yM"], 5), radiusM: 1),
            (double)stop["leaveS"] - (double)stop["arriveS"],
            double.PositiveInfinity));
        RequireAsPrinted(run, kind, flight, Airframe.Rotary, (double)run.Json["cpuJ"] + (double)run.Json["radiatedJ"]);
    }

    private void FlyCopiedLegs(SimulatorKind kind)
    {
        var corridor = TestCorridor.Of("short ranges", _scratch, Tool.Example(""));
        var path = PlainExport.Write(_scratch, corridor, slowsEarly: false);

        var realS = corridor.WorkOf(Fly(kind, path, corridor.Plane)).ShortS(corridor.Nodes);
        var modelS = corridor.WorkOf(FlownTrack.Of(ModelOf(kind), MissionFile.Read(path), corridor.Plane)).ShortS(corridor.Nodes);

        output.WriteLine(string.Join(", ", realS.Zip(modelS, (real, model) => $"{real:0.0} s short against {model:0.0} s")));
        Assert.All(realS, shortS => Assert.True(shortS > 0));
        Assert.All(realS.Zip(modelS), node => Assert.Equal(node.First, node.Second, ModelErrorS));
    }

    /// <param name="extraJ">What the mission spends besides flying.</param>
    private void RequireAsPrinted(Tool run, SimulatorKind kind, FlownTrack flight, Airframe airframe, double extraJ)
    {
        var printed = Regex.Match(run.Error, $@"([\d,]+) s and ([\d.]+) Wh on {ModelOf(kind).Name}").Groups;
        var flownWh = (flight.EnergyJ(airframe.PowerW, airframe.PowerW(0) / HoverWPerN) + extraJ) / Energy.JPerWh;
        output.WriteLine($"Flew {flight.DurationS:0} s and {flownWh:0.0} Wh. Fleet printed {printed[0].Value}.");

        Assert.Equal(1, flight.DurationS / double.Parse(printed[1].Value, CultureInfo.InvariantCulture), PrintedShare);
        Assert.Equal(1, flownWh / double.Parse(printed[2].Value, CultureInfo.InvariantCulture), PrintedShare);
    }
}
