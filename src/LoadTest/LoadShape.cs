using Fleet.Formats.Input;

namespace Fleet.LoadTest;

/// <summary>What one step of a load test asks of the service.</summary>
/// <param name="Clients">In all missions together: simulated ones, or with a rate, outside ones.</param>
internal sealed record LoadShape(int Clients, int Missions, double DurationS)
{
    public const int MaxClients = 1_000_000_000;
    public const int MaxMissions = 100_000;
    public const int MaxUpdatesPerS = 100_000_000;
    public const int MaxBatchesPerS = 100_000;

    private const int MaxWarmUpClients = 10_000;
    private const double MaxWarmUpS = 3;
    private const double MaxWarmUpBatchesPerS = 100;

    /// <summary>Outside clients' updates in all missions together. At 0 the clients are simulated.</summary>
    public double UpdatesPerS { get; init; }

    public int BatchSize { get; init; } = 1;

    public ArrivalPattern Arrivals { get; init; }

    /// <summary>How long each mission of a soak lasts. At 0 all missions start at once and last the whole step.</summary>
    public double MissionS { get; init; }

    public string[] Overrides { get; init; } = [];

    public bool HasOutsideClients => UpdatesPerS > 0;

    /// <summary>Whether missions come and go during the step.</summary>
    public bool IsSoak => MissionS > 0;

    public double MissionLengthS => IsSoak ? MissionS : DurationS;

    /// <summary>The batches that each mission gets in a second.</summary>
    public double BatchesPerMissionS => UpdatesPerS / BatchSize / Missions;

    /// <summary>Returns the clients of the mission with this index. The first missions each take one of any left over.</summary>
    public int ClientsOf(int mission)
    {
        var evenShare = Clients / Missions;
        var takesLeftover = mission % Missions < Clients % Missions;
        return takesLeftover ? evenShare + 1 : evenShare;
    }

    /// <summary>Returns when each mission is due, counted from the start of the step.</summary>
    public IEnumerable<double> MissionStartsS()
    {
        if (!IsSoak)
        {
            return Enumerable.Repeat(0.0, Missions);
        }

        // With outside clients, the pattern applies to their batches instead.
        var pattern = HasOutsideClients ? ArrivalPattern.Steady : Arrivals;
        return LoadTest.Arrivals.TimesS(pattern, Missions / MissionS, DurationS, stream: -1);
    }

    /// <summary>
    /// Returns a short, small load of the same kind, after which the service's code is compiled and its connections are open.
    /// </summary>
    public LoadShape WarmUp() => this with
    {
        Clients = Math.Min(ClientsOf(0), MaxWarmUpClients),
        Missions = 1,
        DurationS = Math.Min(MissionLengthS / 4, MaxWarmUpS),
        MissionS = 0,
        Overrides = [.. Overrides, "slots=null"],
        UpdatesPerS = Math.Min(UpdatesPerS, MaxWarmUpBatchesPerS * BatchSize),
    };

    /// <summary>Scales the rate if there is one, or else the missions if there are several, or else the clients.</summary>
    /// <returns>The scaled load, or null if it is outside the limits.</returns>
    public LoadShape? ScaledBy(double factor)
    {
        if (HasOutsideClients)
        {
            return WithRate(Math.Round(UpdatesPerS * factor));
        }

        if (Missions > 1)
        {
            var missions = Math.Round(Missions * factor);
            return WithSize(missions, clients: Math.Round(Clients * (missions / Missions)));
        }

        return WithSize(missions: 1, clients: Math.Round(Clients * factor));
    }

    public override string ToString()
    {
        var size = $"{Wording.Count(Clients, "client")} in {Wording.Count(Missions, "mission")}";
        return HasOutsideClients ? $"{UpdatesPerS:#,0.##} updates a second from {size}" : size;
    }

    private LoadShape? WithRate(double updatesPerS)
    {
        var isWithinLimits = updatesPerS is >= 1 and <= MaxUpdatesPerS && updatesPerS / BatchSize <= MaxBatchesPerS;
        return isWithinLimits ? this with { UpdatesPerS = updatesPerS } : null;
    }

    private LoadShape? WithSize(double missions, double clients)
    {
        var isWithinLimits = missions is >= 1 and <= MaxMissions
            && clients is >= 1 and <= MaxClients
            && clients / missions <= Limits.Clients;
        return isWithinLimits ? this with { Missions = (int)missions, Clients = (int)clients } : null;
    }
}
