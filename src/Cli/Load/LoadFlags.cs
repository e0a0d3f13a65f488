using System.CommandLine;
using Fleet.Cli.Commands;
using Fleet.Formats.Input;
using Fleet.LoadTest;

namespace Fleet.Cli.Load;

/// <summary>The options that say what load to make.</summary>
internal sealed class LoadFlags
{
    private const double DayS = 86_400;
    private const double MinDurationS = 0.1;

    private readonly NumberFlag<int> _clients = new(
        "--clients", "Clients in all missions together.", defaultValue: 10_000, min: 1, max: LoadShape.MaxClients);

    private readonly NumberFlag<int> _missions = new(
        "--missions", "Missions at once.", defaultValue: 1, min: 1, max: LoadShape.MaxMissions);

    private readonly NumberFlag<double> _durationS = new(
        "--duration-s", "How long the load lasts.", defaultValue: 30, min: MinDurationS, max: DayS);

    private readonly NumberFlag<int> _rate = new(
        "--rate", "Updates a second that outside clients send over HTTP. At 0 the clients are simulated.",
        defaultValue: 0, min: 0, max: LoadShape.MaxUpdatesPerS);

    private readonly NumberFlag<int> _batch = new(
        "--batch", "With --rate, the updates in one request.", defaultValue: 500, min: 2, max: 100_000);

    private readonly NumberFlag<double> _missionS = new(
        "--mission-s", "Has missions come and go, each lasting this long. At 0 they all start at once.",
        defaultValue: 0, min: 0, max: DayS);

    private readonly Option<string> _arrivals = new("--arrivals")
    {
        Description = "How batches arrive with --rate, or else missions with --mission-s.",
        HelpName = "steady|poisson|flash",
        DefaultValueFactory = _ => "steady",
    };

    private readonly Option<string[]> _set = ScenarioCommand.SetOption();

    public LoadFlags(Command command)
    {
        command.AddOptions(_clients, _missions, _durationS, _rate, _batch, _missionS, _arrivals, _set);
    }

    public LoadShape Read(ParseResult arguments)
    {
        var load = new LoadShape(arguments.GetValue(_clients), arguments.GetValue(_missions), arguments.GetValue(_durationS))
        {
            UpdatesPerS = arguments.GetValue(_rate),
            BatchSize = arguments.GetValue(_batch),
            MissionS = arguments.GetValue(_missionS),
            Overrides = arguments.GetValue(_set) ?? [],
            Arrivals = ParsePattern(arguments.GetRequiredValue(_arrivals)),
        };
        CheckFlagsAgree(load);
        return load;
    }

    private static ArrivalPattern ParsePattern(string name)
    {
        var patterns = Enum.GetValues<ArrivalPattern>().ToDictionary(pattern => $"{pattern}".ToLowerInvariant());
        if (!patterns.TryGetValue(name, out var named))
        {
            throw new Location("--arrivals").Error(Wording.Unknown("pattern", name, patterns.Keys));
        }

        return named;
    }

    private static void CheckFlagsAgree(LoadShape load)
    {
        if (load.Clients < load.Missions)
        {
            throw new Location("--clients").Expected(
                $"at least one for each of {load.Missions:N0} missions", $"{load.Clients:N0}");
        }

        if (load.UpdatesPerS / load.BatchSize > LoadShape.MaxBatchesPerS)
        {
            throw new Location("--batch").Expected(
                $"a size that gives at most {LoadShape.MaxBatchesPerS:N0} requests a second", $"{load.BatchSize}");
        }

        if (load.IsSoak && (load.MissionS < MinDurationS || load.MissionS > load.DurationS))
        {
            throw new Location("--mission-s").Expected(
                $"from {MinDurationS} to the duration of {load.DurationS} s", $"{load.MissionS}");
        }

        if (load.Arrivals != ArrivalPattern.Steady && !load.HasOutsideClients && !load.IsSoak)
        {
            throw new Location("--arrivals").Error("nothing arrives without --rate or --mission-s.");
        }
    }
}
