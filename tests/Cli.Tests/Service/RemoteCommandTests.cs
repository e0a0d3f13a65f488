namespace Fleet.Cli.Tests.Service;

[Collection(nameof(SharedServer))]
public sealed class RemoteCommandTests(SharedServer server) : IDisposable
{
    private readonly Scratch _scratch = new();

    private Client Admin => server.Admin;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(RunTests.Examples), MemberType = typeof(RunTests))]
    public async Task An_example_gives_the_same_result_on_a_server(string example)
    {
        var (here, there) = ((await Tool.RunAsync("run", Tool.Example(example), "--json")).Json,
            (await Admin.ToolAsync("run", Tool.Example(example), "--json")).Json);

        Assert.True(here.AsObject().Remove("slotMs") && there.AsObject().Remove("slotMs"));
        Assert.Equal(here.ToJsonString(), there.ToJsonString());
    }

    [Fact]
    public async Task Files_and_overrides_travel_with_a_scenario()
    {
        Directory.CreateDirectory(_scratch.PathOf("données"));
        _scratch.Write(
            "données/a \"trace\".csv".Replace("\"", OperatingSystem.IsWindows() ? "" : "\""), "time,id,x,y\n0,a,0,0\n9,a,90,0\n");
        var file = System.Text.Json.JsonSerializer.Serialize(
            Path.GetRelativePath(_scratch.Root, Directory.GetFiles(_scratch.PathOf("données"))[0]));
        string[] arguments = ["run", _scratch.Write("s.json", Served.Brief), "--json", "--set", $"clients={{\"file\": {file}}}",
            "--set", "slots=null"];

        Assert.Equal(
            (string)(await Tool.RunAsync(arguments)).Json["digest"], (string)(await Admin.ToolAsync(arguments)).Json["digest"]);
    }

    [Fact]
    public async Task A_workbook_travels_too()
    {
        _scratch.Write(
            "a.xlsx", Packed.Zip(Packed.WorkbookParts("<row><c t='s'><v>1</v></c><c><v>5</v></c><c><v>6</v></c></row>")));

        var run = await Admin.ToolAsync(
            "run", _scratch.Write("s.json", Served.Brief), "--json", "--set", "baseStations={\"file\": \"a.xlsx\"}");

        Assert.Equal("North mast!", (string)run.Json["baseStations"][0]["id"]);
    }

    [Fact]
    public async Task An_operator_works_a_fleet_from_the_command_line()
    {
        await ExpectAsync(Admin, "fleets add depot --name Depot", "Made fleet depot.");
        var crew = Admin with { Key = (await Admin.ToolAsync("keys", "add", "depot", "operator", "--name", "crew")).Out.Trim() };
        await ExpectAsync(crew, "uavs add depot a --airframe hexacopter --battery-wh 90 --home-m 10,20", "Registered UAV a.");
        var id = (await crew.ToolAsync("submit", _scratch.Write("s.json", Served.Endless))).Out.Trim();
        await ExpectAsync(crew, "list --state queued", "2 UAVs that suit it");
        await ExpectAsync(crew, "uavs add depot b", "Registered UAV b.");
        await ExpectAsync(crew, "uavs list depot", id);
        await ExpectAsync(crew, $"pause {id}", "is paused");
        await ExpectAsync(crew, $"resume {id}", "is running");
        await ExpectAsync(crew, $"cancel {id}", "is cancelled");
        Assert.Equal(ExitCode.Failed, (await crew.ToolAsync("result", id)).Exit);
        await ExpectAsync(crew, $"delete {id}", "Removed");
        await ExpectAsync(crew, "uavs recharge depot a --charge-wh 80", "with 80 Wh");

        id = (await crew.ToolAsync("submit", _scratch.Write("s.json", Served.Brief))).Out.Trim();
        await ExpectAsync(crew, $"watch {id}", "Work done");
        Assert.Equal((await crew.ToolAsync("result", id, "--json", "--out", _scratch.Root)).Out,
            File.ReadAllText(_scratch.PathOf("result.json")));

        var key = (await Admin.ToolAsync("keys", "list", "--json")).Json["items"].AsArray()
            .Single(item => (string)item["name"] == "crew");
        await ExpectAsync(Admin, $"keys revoke {key["id"]}", "Removed");
        Assert.Equal(new Tool(ExitCode.BadInput, "",
            "error: the server answered 401. Send a valid key as Authorization: Bearer KEY.\n"), await crew.ToolAsync("list"));
        await ExpectAsync(Admin, "uavs remove depot b", "Removed");
        await ExpectAsync(Admin, "fleets remove depot", "Removed");
    }

    [Fact]
    public async Task An_infeasible_mission_exits_with_3_from_a_server_too() =>
        Assert.Equal(ExitCode.Infeasible, (await Admin.ToolAsync("run", Cases.PathOf("corridor-missed-deadline.json"))).Exit);

    private static async Task ExpectAsync(Client client, string command, string said)
    {
        var run = await client.ToolAsync(command.Split(' '));
        Assert.Contains(said, run.Exit == ExitCode.Done ? run.Out : run.Error);
    }
}
