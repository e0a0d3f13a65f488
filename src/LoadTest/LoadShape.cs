using Fleet.Formats.Input;

namespace Fleet.LoadTest;

/// <summary>What one step of a load test asks of the service.</summary>
/// <param name="Clients">In all missions together: simulated ones, or with a rate, outside ones.</param>
internal sealed record LoadShape(int Clients, int Missions, double DurationS)
{
    public const int MostClients = 1_000_000_000;
    public const int MostMissions = 100_000;
    public const int MostUpdatesPerS = 100_000_000;
    public const int MostBatchesPerS = 100_000;

    /// <summary>Outside clients' updates in all missions together. 0 is population mode.</summary>
    public double UpdatesPerS { get; init; }

    public int BatchSize { get; init; } = 1;

    public ArrivalPattern Arrivals { get; init; }

    /// <summary>How long a mission lasts where they come and go. Otherwise 0.</summary>
    public double MissionS { get; init; }

    public string[] Overrides { get; init; } = [];

    public bool IsGateway => UpdatesPerS > 0;

    public double LifeS => MissionS > 0 ? MissionS : DurationS;

    public double BatchesPerMissionS => UpdatesPerS / BatchSize / Missions;

    public int ClientsOf(int mission) => (Clients / Missions) + (mission % Missions < Clients % Missions ? 1 : 0);

    public IEnumerable<double> MissionStartsS() => MissionS > 0
        ? LoadTest.Arrivals.TimesS(IsGateway ? ArrivalPattern.Steady : Arrivals, Missions / MissionS, DurationS, stream: -1)
        : Enumerable.Repeat(0.0, Missions);

    /// <summary>
    /// A moment of the same work, after which the service's code has been compiled and its connections are open.
    /// </summary>
    public LoadShape WarmUp() => this with
    {
        Clients = Math.Min(ClientsOf(0), 10_000),
        Missions = 1,
        DurationS = Math.Min(LifeS / 4, 3),
        MissionS = 0,
        Overrides = [.. Overrides, "slots=null"],
        UpdatesPerS = Math.Min(UpdatesPerS, 100.0 * BatchSize),
    };

    /// <summary>
    /// More or less of it: the rate if there is one, or else the missions if there are several, or else the clients.
    /// </summary>
    /// <returns>Null beyond what can be asked for.</returns>
    public LoadShape? Times(double factor)
    {
        var missions = Missions > 1 ? Math.Round(Missions * factor) : 1;
        var (clients, rate) =
            (Math.Round(Clients * (Missions > 1 ? missions / Missions : factor)), Math.Round(UpdatesPerS * factor));
        return IsGateway
            ? (rate >= 1 && rate <= MostUpdatesPerS && rate / BatchSize <= MostBatchesPerS
                ? this with { UpdatesPerS = rate }
                : null)
            : missions is >= 1 and <= MostMissions && clients is >= 1 and <= MostClients && clients / missions <= Limits.Clients
                ? this with { Missions = (int)missions, Clients = (int)clients }
            : null;
    }

    public override string ToString() => $"{(IsGateway ? $"{UpdatesPerS:#,0.##} updates a second from " : "")}"
        + $"{Wording.Count(Clients, "client")} in {Wording.Count(Missions, "mission")}";
}
