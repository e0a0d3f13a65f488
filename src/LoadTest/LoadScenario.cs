using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;

namespace Fleet.LoadTest;

/// <summary>The offload mission that a load test submits. Its ground and servers grow with its clients.</summary>
/// <param name="Clients">The simulated clients, or the outside ones that will join.</param>
internal sealed record LoadScenario(byte[] Json, OffloadMission Mission, int Clients)
{
    /// <summary>How long a mission outlasts its inputs, so that the last can be granted.</summary>
    public const double DrainS = 2;

    private const double SquareMPerClient = 100;
    private const double LeastSideM = 300;
    private const int ClientsPerUav = 10_000;
    private const int ClientsPerBaseStation = 50_000;

    // Half of what a server grants in slots of 0.1 s, so that the wait for a grant measures the service and not the radio.
    private const double RequestsPerBaseStationS = 5;
    private const int MostBaseStationsForRequests = 100;

    /// <summary>The simulated clients' work, counted here and not by the service.</summary>
    public long TaskBytes { get; } = Enumerable.Range(0, Mission.Clients.Count).Sum(client => Mission.Clients[client].TaskBytes);

    public bool IsRealtime => Mission.Clock == MissionClock.Realtime;

    public string Description => $"{Mission.Name}: {MissionKind.Of(Mission).Describe(Mission)}";

    public static LoadScenario Of(LoadShape load, int clients)
    {
        var scenario = Draft(load, clients);
        Array.ForEach(load.Overrides, assignment => Override.Apply(scenario, assignment));
        var mission = Read(scenario);
        if (scenario["slots"] is null)
        {
            var slots = Math.Ceiling(Math.Round((load.LifeS + (load.IsGateway ? DrainS : 0)) / mission.SlotS, 6));
            scenario["slots"] = Math.Max(1, slots);
            mission = Read(scenario);
        }

        return !load.IsGateway ? new LoadScenario(JsonSerializer.SerializeToUtf8Bytes(scenario), mission, mission.Clients.Count)
            : mission.Clock != MissionClock.Realtime ? throw new Location("--rate").Expected("a realtime clock", "a fast one")
            : clients > ClientDirectory.MaxOutsideClients
                ? throw new Location("--clients").Expected(
                    $"at most {ClientDirectory.MaxOutsideClients:N0} outside clients in a mission", $"{clients:N0}")
            : new LoadScenario(JsonSerializer.SerializeToUtf8Bytes(scenario), mission, clients);
    }

    private static JsonObject Draft(LoadShape load, int clients)
    {
        var sideM = Math.Max(LeastSideM, Math.Round(Math.Sqrt(clients * SquareMPerClient)));
        var forRequests = (int)Math.Min(
            Math.Ceiling(load.BatchesPerMissionS / RequestsPerBaseStationS), MostBaseStationsForRequests);
        return new JsonObject
        {
            ["version"] = ScenarioDocument.CurrentVersion,
            ["kind"] = OffloadMission.KindName,
            ["name"] = "Load test",
            ["clock"] = "realtime",
            ["area"] = new JsonObject { ["widthM"] = sideM, ["heightM"] = sideM },
            ["uavs"] = Generated(Math.Max(3, clients / ClientsPerUav)),
            ["baseStations"] = Generated(Math.Max(Math.Max(1, forRequests), clients / ClientsPerBaseStation)),
            ["clients"] = load.IsGateway ? new JsonArray() : Generated(clients),
        };
    }

    private static JsonObject Generated(int count) => new() { ["generate"] = new JsonObject { ["count"] = count } };

    private static OffloadMission Read(JsonObject scenario)
    {
        var noFiles = new ScenarioContext((_, at) => throw at.Error("a load test sends no files."), _ => { });
        using var read = ScenarioReader.Read(
            InputFile.FromBytes("scenario", JsonSerializer.SerializeToUtf8Bytes(scenario)), [], noFiles);
        return read.Mission as OffloadMission
            ?? throw new Location("--set").Expected("an offload mission", $"a {read.Mission.Kind} one");
    }
}
