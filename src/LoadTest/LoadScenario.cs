using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;

namespace Fleet.LoadTest;

/// <summary>The offload mission that a load test submits. Its area and servers grow with its clients.</summary>
/// <param name="Clients">The simulated clients, or the outside ones that will join.</param>
internal sealed record LoadScenario(byte[] Json, OffloadMission Mission, int Clients)
{
    /// <summary>How long a mission outlasts its inputs, so that the last can be granted.</summary>
    public const double DrainS = 2;

    private const double SquareMPerClient = 100;
    private const double MinSideM = 300;
    private const int MinUavs = 3;
    private const int ClientsPerUav = 10_000;
    private const int ClientsPerBaseStation = 50_000;

    // Half of what a server grants in slots of 0.1 s, so that the wait for a grant measures the service and not the radio.
    private const double RequestsPerBaseStationS = 5;
    private const int MaxBaseStationsForRequests = 100;

    /// <summary>The simulated clients' work, counted here and not by the service.</summary>
    public long TaskBytes { get; } =
        Enumerable.Range(0, Mission.Clients.Count).Sum(client => Mission.Clients[client].TaskBytes);

    public bool IsRealtime => Mission.Clock == MissionClock.Realtime;

    public string Description => $"{Mission.Name}: {MissionKind.Of(Mission).Describe(Mission)}";

    /// <summary>Makes the scenario of one mission with this many clients, and applies the load's overrides to it.</summary>
    /// <exception cref="InputException">The result is not a valid offload mission for this load.</exception>
    public static LoadScenario Of(LoadShape load, int clients)
    {
        var scenario = DefaultScenario(load, clients);
        foreach (var assignment in load.Overrides)
        {
            Override.Apply(scenario, assignment);
        }

        // An override may change the slot length, so the number of slots can only be set after a first reading.
        var mission = Read(scenario);
        if (scenario["slots"] is null)
        {
            scenario["slots"] = SlotCount(load, mission.SlotS);
            mission = Read(scenario);
        }

        var json = JsonSerializer.SerializeToUtf8Bytes(scenario);
        if (!load.HasOutsideClients)
        {
            return new LoadScenario(json, mission, mission.Clients.Count);
        }

        CheckTakesOutsideClients(mission, clients);
        return new LoadScenario(json, mission, clients);
    }

    private static double SlotCount(LoadShape load, double slotS)
    {
        var lengthS = load.MissionLengthS + (load.HasOutsideClients ? DrainS : 0);

        // Rounding first keeps a floating-point error from adding a slot.
        return Math.Max(1, Math.Ceiling(Math.Round(lengthS / slotS, 6)));
    }

    private static void CheckTakesOutsideClients(OffloadMission mission, int clients)
    {
        if (mission.Clock != MissionClock.Realtime)
        {
            throw new Location("--rate").Expected("a realtime clock", "a fast one");
        }

        if (clients > ClientDirectory.MaxOutsideClients)
        {
            throw new Location("--clients").Expected(
                $"at most {ClientDirectory.MaxOutsideClients:N0} outside clients in a mission", $"{clients:N0}");
        }
    }

    private static JsonObject DefaultScenario(LoadShape load, int clients)
    {
        var sideM = Math.Max(MinSideM, Math.Round(Math.Sqrt(clients * SquareMPerClient)));
        var stationsForClients = Math.Max(1, clients / ClientsPerBaseStation);
        var stationsForRequests = (int)Math.Min(
            Math.Ceiling(load.BatchesPerMissionS / RequestsPerBaseStationS), MaxBaseStationsForRequests);
        return new JsonObject
        {
            ["version"] = ScenarioDocument.CurrentVersion,
            ["kind"] = OffloadMission.KindName,
            ["name"] = "Load test",
            ["clock"] = "realtime",
            ["area"] = new JsonObject { ["widthM"] = sideM, ["heightM"] = sideM },
            ["uavs"] = Generated(Math.Max(MinUavs, clients / ClientsPerUav)),
            ["baseStations"] = Generated(Math.Max(stationsForClients, stationsForRequests)),
            ["clients"] = load.HasOutsideClients ? new JsonArray() : Generated(clients),
        };
    }

    private static JsonObject Generated(int count) => new() { ["generate"] = new JsonObject { ["count"] = count } };

    private static OffloadMission Read(JsonObject scenario)
    {
        var noFiles = new ScenarioContext((_, at) => throw at.Error("a load test sends no files."), _ => { });
        var file = InputFile.FromBytes("scenario", JsonSerializer.SerializeToUtf8Bytes(scenario));
        using var read = ScenarioReader.Read(file, [], noFiles);
        return read.Mission as OffloadMission
            ?? throw new Location("--set").Expected("an offload mission", $"a {read.Mission.Kind} one");
    }
}
