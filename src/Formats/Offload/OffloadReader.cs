using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Formats.Traces;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;

namespace Fleet.Formats.Offload;

/// <summary>
/// Turns an offload scenario into a mission: settles its ground, area and length, then its clients and servers.
/// </summary>
internal sealed class OffloadReader(OffloadDocument scenario, ScenarioContext context)
{
    private readonly string _policy = scenario.ChosenPolicy();
    private readonly ServerList _servers = new(scenario, context);

    public Scenario Read()
    {
        using var trace = ClientList.ReadTrace(scenario.Clients.Source, context);
        var read = trace is null ? Simulated() : Traced(trace);
        return scenario.Tasks is null ? read : TaskList.AddTo(read, scenario.Tasks, context);
    }

    private Scenario Simulated()
    {
        var entries = scenario.Clients.Items(context, Limits.Clients);
        PlaceDocument[] listed = [.. _servers.Listed, .. entries];
        var ground = new ScenarioPlane(scenario.Origin, listed, [], context);
        var area = GivenArea(ground) ?? AreaAround(listed, ground);
        var clients = scenario.Clients.Generate is { } generator
            ? ClientList.Generated(generator, scenario, area)
            : ClientList.Listed(entries, scenario, area, ground);
        if (clients.Count == 0 && scenario.Clock == MissionClock.Fast)
        {
            throw scenario.At.Field("clients")
                .Expected("at least one client, or a realtime clock so that outside clients can join", "none");
        }

        var starts = Enumerable.Range(0, clients.Count).Select(index => clients[index].Place).DefaultIfEmpty(area.Centre);
        return new Scenario(Mission(scenario.Slots ?? OffloadDocument.DefaultSlots, ground, area, clients, starts, area));
    }

    // Whatever shapes the flight comes from the trace's first instant alone, so that its future cannot change its past.
    private Scenario Traced(Trace trace)
    {
        TraceSample[] first =
            [.. trace.Vehicles.Select(vehicle => vehicle.First!.Value).TakeWhile(sample => sample.Ticks == trace.StartTicks)];
        var ground = new ScenarioPlane(scenario.Origin, _servers.Listed, trace.InDegrees ? first.Select(Degrees) : [], context);
        if (ground.IsCentredOnPlaces && !trace.InDegrees)
        {
            throw scenario.At.Field("origin")
                .Expected("the lat and lon of the trace's (0, 0), since other places are in degrees", "none");
        }

        var slots = scenario.Slots ?? (TraceInputs.SlotsOf(trace, scenario.SlotS) is var filled and <= Limits.Slots ? (int)filled
            : throw trace.File.Expected(
                $"a trace of at most {Limits.Slots:N0} slots", "a longer one. Check its times, or set slots or slotS"));
        var script = new TraceInputs(trace, scenario.SlotS, slots);
        try
        {
            script.Build(PlaceOf);
            var clients = ClientList.Traced(script.Clients(), scenario.Clients.Source!.DefaultsOrNone().Values, scenario);
            var stationArea = GivenArea(ground) ?? Area.Around(first.Select(PlaceOf)).AtLeast(OffloadDocument.DefaultSideM);
            return new Scenario(
                Mission(slots, ground, script.Area.AtLeast(1), clients, first.Select(PlaceOf), stationArea))
            { ScheduledInputs = script };
        }
        catch
        {
            script.Dispose();
            throw;
        }

        Point PlaceOf(TraceSample sample) =>
            trace.InDegrees
                ? ground.PointOf(Degrees(sample), trace.File with { Line = sample.Line })
                : new Point(sample.X, sample.Y);

        LatLon Degrees(TraceSample sample) => Math.Abs(sample.X) <= 180 && Math.Abs(sample.Y) <= 90
            ? sample.Degrees
            : throw (trace.File with { Line = sample.Line }).Expected("a longitude and a latitude", $"{sample.X} and {sample.Y}");
    }

    private Area? GivenArea(ScenarioPlane ground)
    {
        if (scenario.Area is not { } area)
        {
            return null;
        }

        var size = new Point(area.WidthM ?? OffloadDocument.DefaultSideM, area.HeightM ?? OffloadDocument.DefaultSideM);
        return new Area(ground.IsCentredOnPlaces ? size * -0.5 : default, size.XM, size.YM);
    }

    private static Area AreaAround(PlaceDocument[] listed, ScenarioPlane ground) => ground.IsCentredOnPlaces
        ? Area.Around(listed.Select(ground.PointOf)).AtLeast(OffloadDocument.DefaultSideM)
        : Area.Around(
            [default, new Point(OffloadDocument.DefaultSideM, OffloadDocument.DefaultSideM), .. listed.Select(ground.PointOf)]);

    private OffloadMission Mission(
        int slots, ScenarioPlane ground, Area area, Population clients, IEnumerable<Point> starts, Area stationArea)
    {
        var mission = new OffloadMission
        {
            Name = scenario.Name,
            Policy = _policy,
            Seed = scenario.Seed,
            SlotS = scenario.SlotS,
            Clock = scenario.Clock,
            Origin = ground.Plane?.Origin,
            Slots = slots,
            Area = area,
            Radio = scenario.Radio.Over(OffloadDocument.DefaultRadio),
            SeparationM = scenario.SeparationM,
            LookaheadSlots = scenario.LookaheadSlots,
            ClientsPerGrain = scenario.ClientsPerGrain
                ?? Math.Max(OffloadDocument.DefaultBlockSize, 1 + (clients.Count / OffloadDocument.MostDefaultBlocks)),
            SilentAfterS = scenario.SilentAfterS,
            EnergyWeightBytesPerJ = scenario.EnergyWeightMBPerKJ * 1000,
            Uavs = _servers.Uavs(ground, starts),
            BaseStations = _servers.BaseStations(ground, stationArea),
            Clients = clients,
        };
        return mission.BlockCount <= Limits.ClientGrains
            ? mission
            : throw scenario.At.Field("clientsPerGrain")
                .Expected($"a size that gives at most {Limits.ClientGrains:N0} grains", $"{mission.BlockCount:N0}");
    }
}
