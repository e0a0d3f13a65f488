using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Formats.Tables;
using Fleet.Formats.Traces;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;

namespace Fleet.Formats.Offload;

/// <summary>Makes an offload mission's clients from a generator, a list or a trace.</summary>
internal static class ClientReader
{
    // A place on the border of the area may lie a rounding error beyond it.
    private const double BorderToleranceM = 1e-6;

    /// <summary>Reads the clients' file if it is a trace: XML, or a table with a time column. Otherwise returns null.</summary>
    public static Trace? ReadTrace(ClientSource? source, ScenarioContext context)
    {
        if (source?.File is null)
        {
            return null;
        }

        var file = source.Open(context);
        return file.Syntax switch
        {
            FileSyntax.Xml => ReadXmlTrace(file, source),
            FileSyntax.Table => ReadTableTrace(file, source, context),
            _ => null,
        };
    }

    public static Population Generated(ClientGenerator generator, OffloadDocument scenario, Area area)
    {
        var workload = new Workload(generator.TaskMB ?? scenario.FirstTaskMB, generator.LocalMBps);
        return new GeneratedPopulation(generator.Count, scenario.Seed, area, generator.SpeedMps, workload);
    }

    /// <exception cref="InputException">An id is used twice, or a client lies outside the area.</exception>
    public static Population Listed(ClientDocument[] entries, OffloadDocument scenario, Area area, ScenarioPlane plane)
    {
        var names = new IdRegistry();
        var ids = entries.Select((entry, index) => names.Claim(entry.Id, "c", index, entry.At));
        var clients = entries.Select((entry, index) => DrawClient(entry.TaskMB, entry.LocalMBps, scenario, index) with
        {
            Place = PlaceInArea(entry, area, plane),
            VxMps = entry.VxMps,
            VyMps = entry.VyMps,
        });
        return new ListedPopulation([.. ids], [.. clients], Traced: false);
    }

    /// <summary>Makes a client of each vehicle in a trace. The trace's inputs give them their places.</summary>
    /// <param name="defaults">The workload of a vehicle for which the trace gives none.</param>
    public static Population Traced(TraceVehicle[] vehicles, ClientDocument defaults, OffloadDocument scenario)
    {
        var ids = vehicles.Select(vehicle => vehicle.Id);
        var clients = vehicles.Select((vehicle, index) =>
        {
            var taskMB = Exactly(vehicle.TaskMB) ?? defaults.TaskMB;
            var localMBps = Exactly(vehicle.LocalMBps) ?? defaults.LocalMBps;
            return DrawClient(taskMB, localMBps, scenario, index);
        });
        return new ListedPopulation([.. ids], [.. clients], Traced: true);
    }

    private static Trace ReadXmlTrace(InputFile file, ClientSource source)
    {
        var root = XmlFile.RootOf(file);
        return root switch
        {
            FcdReader.Root => FcdReader.Read(file, source.Coordinates),
            GpxReader.Root => GpxReader.Read(file),
            _ => throw file.Location.Expected($"a SUMO <{FcdReader.Root}> or a <{GpxReader.Root}> trace", Wording.Quote(root)),
        };
    }

    private static Trace? ReadTableTrace(InputFile file, ClientSource source, ScenarioContext context)
    {
        var table = new Table(file, source);
        var hasTimeColumn = table.Find(TableTraceReader.TimeColumn.Name) is not null;
        return hasTimeColumn ? TableTraceReader.Read(table, context.Warn) : null;
    }

    private static Point PlaceInArea(ClientDocument entry, Area area, ScenarioPlane plane)
    {
        var place = plane.PointOf(entry);
        if (!area.Grown(BorderToleranceM).Contains(place))
        {
            throw entry.At.Expected(
                $"a place in the area, from ({area.Corner.XM:0.##}, {area.Corner.YM:0.##}) "
                + $"to ({area.FarCorner.XM:0.##}, {area.FarCorner.YM:0.##}) m",
                $"({place.XM:0.##}, {place.YM:0.##})");
        }

        return place;
    }

    private static Spread? Exactly(double? value) => value is { } given ? new Spread(given, given) : null;

    /// <summary>Draws a client's workload from its own random stream. The client is at rest at the origin.</summary>
    private static Client DrawClient(Spread? taskMB, Spread localMBps, OffloadDocument scenario, int index)
    {
        var random = new SeededRandom(scenario.Seed, index);
        return new Workload(taskMB ?? scenario.FirstTaskMB, localMBps).Draw(ref random);
    }
}
