using Fleet.Cli.Remote;
using Fleet.Formats.Input;

namespace Fleet.Cli.Tests.Service;

/// <summary>Checks that terrain reaches a server, and that missing ground is bad input wherever it is found.</summary>
[Collection(nameof(SharedServer))]
public sealed class RemoteTerrainTests : IDisposable
{
    private const string AcrossTwoTiles = """
        {"kind": "corridor", "lengthM": 600, "origin": {"lat": 35.5, "lon": -81.003}, "terrain": {"file": "tiles"},
         "altitudeM": 40, "slotS": 10, "nodes": [{"positionM": 300, "rangeM": 50, "uploadS": 10}]}
        """;

    private readonly SharedServer _server;
    private readonly Scratch _scratch = new();

    public RemoteTerrainTests(SharedServer server)
    {
        _server = server;
        Directory.CreateDirectory(_scratch.PathOf("tiles"));
        var hills = Packed.Gzip(Terrains.SrtmTile((column, _) => column == 600 ? -32768 : 20 * (column % 3)));
        foreach (var name in new[] { "N35W082", "N35W081", "N10E010" })
        {
            _scratch.Write($"tiles/{name}.hgt.gz", hills);
        }
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_folder_gives_the_same_flight_on_a_server_and_only_its_needed_tiles_travel()
    {
        var path = _scratch.Write("s.json", AcrossTwoTiles);

        var here = await Tool.RunAsync("plan", path, "--json");
        var there = await _server.Admin.ToolAsync("run", path, "--json");
        var flat = await Tool.RunAsync("plan", path, "--json", "--set", "terrain=null");

        Assert.Equal((string)here.Json["digest"], (string)there.Json["digest"]);
        Assert.NotEqual((string)here.Json["digest"], (string)flat.Json["digest"]);
        Assert.Equal(
            ["tiles/N35W081.hgt.gz", "tiles/N35W082.hgt.gz"],
            new SubmitRequest(path, [], Fleet: null).ReadNamedFiles(InputFile.FromDisk(path)).Keys.Order());
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("run")]
    public async Task A_void_that_only_the_tour_finds_is_bad_input(string command)
    {
        var path = _scratch.Write("s.json", """
            {"kind": "hover", "origin": {"lat": 35.5, "lon": -80.5}, "terrain": {"file": "tiles"},
             "uav": {"start": {"xM": -200, "yM": 0}}, "devices": [{"xM": 200, "yM": 0, "dataKB": 1, "cycles": 1}]}
            """);

        var run = await Tool.RunAsync(command, path);

        Assert.Equal(ExitCode.BadInput, run.Exit);
        Assert.Contains("over a void in tiles/N35W081.hgt.gz at lat 35.500000, lon -80.50", run.Error);
    }
}
