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
internal static class ClientList
{
    /// <summary>Null unless the clients come from a file, and that file is a trace.</summary>
    public static Trace? ReadTrace(ClientSource? source, ScenarioContext context)
    {
        if (source?.File is null)
        {
            return null;
        }

        var file = source.Open(context);
        return file.Syntax switch
        {
            FileSyntax.Xml => XmlFile.RootOf(file) switch
            {
                FcdReader.Root => FcdReader.Read(file, source.Coordinates),
                GpxReader.Root => GpxReader.Read(file),
                var root =>
                    throw file.Location.Expected($"a SUMO <{FcdReader.Root}> or a <{GpxReader.Root}> trace", Wording.Quote(root)),
            },
            FileSyntax.Table when new Table(file, source) is var table && table.Find(TableTraceReader.Time.Name) is not null =>
                TableTraceReader.Read(table, context.Warn),
            _ => null,
        };
    }

    public static Population Generated(ClientGenerator generator, OffloadDocument scenario, Area area) => new GeneratedPopulation(
        generator.Count, scenario.Seed, area, generator.SpeedMps,
        new Workload(generator.TaskMB ?? scenario.FirstTaskMB, generator.LocalMBps));

    public static Population Listed(ClientDocument[] entries, OffloadDocument scenario, Area area, ScenarioPlane ground)
    {
        var names = new Names();
        return new ListedPopulation(
            [.. entries.Select((entry, index) => names.Claim(entry.Id, "c", index, entry.At))],
            [.. entries.Select((entry, index) => Draw(entry.TaskMB, entry.LocalMBps, scenario, index)
                with { Place = Inside(entry), VxMps = entry.VxMps, VyMps = entry.VyMps })],
            Traced: false);

        // A place on the border may lie a rounding error beyond it.
        Point Inside(ClientDocument entry) => ground.PointOf(entry) is var place && area.Grown(1e-6).Contains(place)
            ? place
            : throw entry.At.Expected(
                $"a place in the area, from ({area.Corner.XM:0.##}, {area.Corner.YM:0.##}) "
                + $"to ({area.FarCorner.XM:0.##}, {area.FarCorner.YM:0.##}) m",
                $"({place.XM:0.##}, {place.YM:0.##})");
    }

    public static Population Traced(Vehicle[] vehicles, ClientDocument defaults, OffloadDocument scenario) =>
        new ListedPopulation(
            [.. vehicles.Select(vehicle => vehicle.Id)],
            [.. vehicles.Select((vehicle, index) =>
                Draw(Fixed(vehicle.TaskMB) ?? defaults.TaskMB, Fixed(vehicle.LocalMBps) ?? defaults.LocalMBps, scenario, index))],
            Traced: true);

    private static Spread? Fixed(double? value) => value is { } given ? new Spread(given, given) : null;

    private static Client Draw(Spread? taskMB, Spread localMBps, OffloadDocument scenario, int index)
    {
        var random = new SeededRandom(scenario.Seed, index);
        return new Workload(taskMB ?? scenario.FirstTaskMB, localMBps).Draw(ref random);
    }
}
