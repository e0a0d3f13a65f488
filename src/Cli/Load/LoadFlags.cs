using System.CommandLine;
using Fleet.Cli.Commands;
using Fleet.Formats.Input;
using Fleet.LoadTest;

namespace Fleet.Cli.Load;

/// <summary>The options that say what load to make.</summary>
internal sealed class LoadFlags
{
    private const double DayS = 86_400;

    private readonly NumberFlag<int> _clients =
        new("--clients", "Clients in all missions together.", 10_000, 1, LoadShape.MostClients);
    private readonly NumberFlag<int> _missions = new("--missions", "Missions at once.", 1, 1, LoadShape.MostMissions);
    private readonly NumberFlag<double> _durationS = new("--duration-s", "How long the load lasts.", 30, 0.1, DayS);

    private readonly NumberFlag<int> _rate = new(
        "--rate", "Updates a second that outside clients send over HTTP. At 0 the clients are simulated.",
        0, 0, LoadShape.MostUpdatesPerS);

    private readonly NumberFlag<int> _batch = new("--batch", "With --rate, the updates in one request.", 500, 2, 100_000);

    private readonly NumberFlag<double> _missionS = new(
        "--mission-s", "Has missions come and go, each lasting this long. At 0 they all start at once.", 0, 0, DayS);

    private readonly Option<string> _arrivals = new("--arrivals")
    {
        Description = "How batches arrive with --rate, or else missions with --mission-s.",
        HelpName = "steady|poisson|flash",
        DefaultValueFactory = _ => "steady",
    };

    private readonly Option<string[]> _set = ScenarioCommand.SetOption();

    public LoadFlags(Command command) =>
        Array.ForEach<Option>([_clients, _missions, _durationS, _rate, _batch, _missionS, _arrivals, _set], command.Add);

    public LoadShape Read(ParseResult arguments)
    {
        var patterns = Enum.GetValues<ArrivalPattern>().ToDictionary(pattern => $"{pattern}".ToLowerInvariant());
        var name = arguments.GetRequiredValue(_arrivals);
        return Checked(new LoadShape(arguments.GetValue(_clients), arguments.GetValue(_missions), arguments.GetValue(_durationS))
        {
            UpdatesPerS = arguments.GetValue(_rate),
            BatchSize = arguments.GetValue(_batch),
            MissionS = arguments.GetValue(_missionS),
            Overrides = arguments.GetValue(_set) ?? [],
            Arrivals = patterns.TryGetValue(name, out var pattern)
                ? pattern
                : throw new Location("--arrivals").Error(Wording.Unknown("pattern", name, patterns.Keys)),
        });
    }

    private static LoadShape Checked(LoadShape load) => load switch
    {
        _ when load.Clients < load.Missions =>
            throw new Location("--clients").Expected(
                $"at least one for each of {load.Missions:N0} missions", $"{load.Clients:N0}"),
        _ when load.UpdatesPerS / load.BatchSize > LoadShape.MostBatchesPerS =>
            throw new Location("--batch").Expected(
                $"a size that gives at most {LoadShape.MostBatchesPerS:N0} requests a second", $"{load.BatchSize}"),
        _ when load.MissionS is > 0 and < 0.1 || load.MissionS > load.DurationS =>
            throw new Location("--mission-s").Expected($"from 0.1 to the duration of {load.DurationS} s", $"{load.MissionS}"),
        { Arrivals: not ArrivalPattern.Steady, IsGateway: false, MissionS: 0 } =>
            throw new Location("--arrivals").Error("nothing arrives without --rate or --mission-s."),
        _ => load,
    };
}
