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
/// Turns an offload scenario into a mission: fixes its plane, its area and its length, then reads its clients, servers and tasks.
/// </summary>
internal sealed class OffloadReader(OffloadDocument scenario, ScenarioContext context)
{
    // A trace that stays on one line or in one place still needs an area with a width and a height.
    private const double MinTraceSideM = 1;

    private const double BytesPerJInOneMBPerKJ = 1000;

    private readonly string _policy = scenario.ChosenPolicy();
    private readonly ServerReader _servers = new(scenario, context);

    /// <summary>Returns the mission with its scheduled inputs. The caller disposes it.</summary>
    public Scenario Read()
    {
        using var trace = ClientReader.ReadTrace(scenario.Clients.Source, context);
        var withoutTasks = trace is null ? ReadWithSimulatedClients() : ReadWithTracedClients(trace);
        return scenario.Tasks is null ? withoutTasks : TaskInputs.AddTo(withoutTasks, scenario.Tasks, context);
    }

    /// <summary>The area of a scenario that gives none: the default square, widened to hold the listed places.</summary>
    private static Area DefaultArea(PlaceDocument[] listed, ScenarioPlane plane)
    {
        var places = listed.Select(plane.PointOf);
        if (plane.IsCentredOnPlaces)
        {
            return Area.Around(places).AtLeast(OffloadDocument.DefaultSideM);
        }

        var farCorner = new Point(OffloadDocument.DefaultSideM, OffloadDocument.DefaultSideM);
        return Area.Around([default, farCorner, .. places]);
    }

    private static Point PlaceOf(TraceSample sample, Trace trace, ScenarioPlane plane) => trace.InDegrees
        ? plane.PointOf(DegreesOf(sample, trace), trace.Location with { Line = sample.Line })
        : new Point(sample.X, sample.Y);

    private static LatLon DegreesOf(TraceSample sample, Trace trace)
    {
        if (Math.Abs(sample.X) <= 180 && Math.Abs(sample.Y) <= 90)
        {
            return sample.Degrees;
        }

        var at = trace.Location with { Line = sample.Line };
        throw at.Expected("a longitude and a latitude", $"{sample.X} and {sample.Y}");
    }

    private Scenario ReadWithSimulatedClients()
    {
        var entries = scenario.Clients.Items(context, Limits.Clients);
        PlaceDocument[] listed = [.. _servers.ListedPlaces, .. entries];
        var plane = new ScenarioPlane(scenario.Origin, listed, [], context);
        var area = GivenArea(plane) ?? DefaultArea(listed, plane);
        var clients = scenario.Clients.Generate is { } generator
            ? ClientReader.Generated(generator, scenario, area)
            : ClientReader.Listed(entries, scenario, area, plane);
        if (clients.Count == 0 && scenario.Clock == MissionClock.Fast)
        {
            throw scenario.At.Field("clients")
                .Expected("at least one client, or a realtime clock so that outside clients can join", "none");
        }

        var slots = scenario.Slots ?? OffloadDocument.DefaultSlots;
        var clientStarts = Enumerable.Range(0, clients.Count).Select(index => clients[index].Place).DefaultIfEmpty(area.Centre);
        return new Scenario(CreateMission(slots, plane, area, clients, clientStarts, baseStationArea: area));
    }

    // The origin and the servers' places come from the trace's first instant alone, so that its later samples cannot change
    // the earlier slots.
    private Scenario ReadWithTracedClients(Trace trace)
    {
        TraceSample[] startSamples =
            [.. trace.Vehicles.Select(vehicle => vehicle.FirstSample!.Value)
                .TakeWhile(sample => sample.Ticks == trace.StartTicks)];
        var plane = PlaneFor(trace, startSamples);
        var slots = scenario.Slots ?? SlotsFilledBy(trace);
        var moves = new TraceInputs(trace, scenario.SlotS, slots);
        try
        {
            moves.Build(sample => PlaceOf(sample, trace, plane));
            var defaults = scenario.Clients.Source!.DefaultsOrNone().Values;
            var clients = ClientReader.Traced(moves.Clients(), defaults, scenario);
            var clientStarts = startSamples.Select(sample => PlaceOf(sample, trace, plane));
            var baseStationArea = GivenArea(plane) ?? Area.Around(clientStarts).AtLeast(OffloadDocument.DefaultSideM);
            var mission = CreateMission(slots, plane, moves.Area.AtLeast(MinTraceSideM), clients, clientStarts, baseStationArea);
            return new Scenario(mission) { ScheduledInputs = moves };
        }
        catch
        {
            moves.Dispose();
            throw;
        }
    }

    private ScenarioPlane PlaneFor(Trace trace, TraceSample[] startSamples)
    {
        var startDegrees = trace.InDegrees ? startSamples.Select(sample => DegreesOf(sample, trace)) : [];
        var plane = new ScenarioPlane(scenario.Origin, _servers.ListedPlaces, startDegrees, context);
        if (plane.IsCentredOnPlaces && !trace.InDegrees)
        {
            throw scenario.At.Field("origin")
                .Expected("the lat and lon of the trace's (0, 0), since other places are in degrees", "none");
        }

        return plane;
    }

    private int SlotsFilledBy(Trace trace)
    {
        var slots = TraceInputs.SlotsOf(trace, scenario.SlotS);
        return slots <= Limits.Slots
            ? (int)slots
            : throw trace.Location.Expected(
                $"a trace of at most {Limits.Slots:N0} slots", "a longer one. Check its times, or set slots or slotS");
    }

    /// <summary>The scenario's area, if it has one. It starts at (0, 0), or is centred there if places set the origin.</summary>
    private Area? GivenArea(ScenarioPlane plane)
    {
        if (scenario.Area is not { } area)
        {
            return null;
        }

        var size = new Point(area.WidthM ?? OffloadDocument.DefaultSideM, area.HeightM ?? OffloadDocument.DefaultSideM);
        var corner = plane.IsCentredOnPlaces ? size * -0.5 : default;
        return new Area(corner, size.XM, size.YM);
    }

    /// <param name="clientStarts">Where the clients are in slot 0. Generated UAVs start over them.</param>
    /// <param name="baseStationArea">Where generated base stations are spread.</param>
    private OffloadMission CreateMission(
        int slots, ScenarioPlane plane, Area area, Population clients, IEnumerable<Point> clientStarts, Area baseStationArea)
    {
        var defaultBlockSize = Math.Max(OffloadDocument.DefaultBlockSize, 1 + (clients.Count / OffloadDocument.MaxDefaultBlocks));
        var mission = new OffloadMission
        {
            Name = scenario.Name,
            Policy = _policy,
            Seed = scenario.Seed,
            SlotS = scenario.SlotS,
            Clock = scenario.Clock,
            Origin = plane.Plane?.Origin,
            Slots = slots,
            Area = area,
            Radio = scenario.Radio.WithDefaults(OffloadDocument.DefaultRadio),
            SeparationM = scenario.SeparationM,
            LookaheadSlots = scenario.LookaheadSlots,
            ClientsPerGrain = scenario.ClientsPerGrain ?? defaultBlockSize,
            SilentAfterS = scenario.SilentAfterS,
            EnergyWeightBytesPerJ = scenario.EnergyWeightMBPerKJ * BytesPerJInOneMBPerKJ,
            Wind = scenario.Wind?.ToWind() ?? default,
            Uavs = _servers.Uavs(plane, clientStarts),
            BaseStations = _servers.BaseStations(plane, baseStationArea),
            Clients = clients,
        };
        if (mission.BlockCount > Limits.ClientGrains)
        {
            throw scenario.At.Field("clientsPerGrain")
                .Expected($"a size that gives at most {Limits.ClientGrains:N0} grains", $"{mission.BlockCount:N0}");
        }

        return mission;
    }
}
