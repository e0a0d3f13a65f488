using System.Globalization;
using System.Text.Json.Nodes;
using Fleet.Planning.Geometry;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>A mission item as a file has it, with seven parameters. One that is left to the autopilot is NaN.</summary>
internal sealed record FileItem(int Command, int Frame, double[] Parameters);

/// <summary>An exported .plan or .waypoints file, read as a ground station would, with none of the product's code.</summary>
/// <param name="Items">Home is not among them.</param>
internal sealed record MissionFile(LatLon Home, List<FileItem> Items)
{
    public static MissionFile Read(string path) => Path.GetExtension(path) == ".plan" ? ReadPlan(path) : ReadWaypoints(path);

    private static MissionFile ReadPlan(string path)
    {
        var mission = JsonNode.Parse(File.ReadAllText(path))["mission"];
        var home = mission["plannedHomePosition"];
        var items = mission["items"].AsArray().Select(item => new FileItem(
            (int)item["command"], (int)item["frame"],
            [.. item["params"].AsArray().Select(value => (double?)value ?? double.NaN)]));
        return new MissionFile(new LatLon((double)home[0], (double)home[1]), [.. items]);
    }

    private static MissionFile ReadWaypoints(string path)
    {
        var items = File.ReadLines(path).Skip(1)
            .Select(line => Array.ConvertAll(line.Split('\t'), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => new FileItem((int)cells[3], (int)cells[2], cells[4..11]))
            .ToList();
        return new MissionFile(new LatLon(items[0].Parameters[4], items[0].Parameters[5]), items[1..]);
    }
}
