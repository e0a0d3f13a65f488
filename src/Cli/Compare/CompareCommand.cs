using System.Collections.Concurrent;
using System.CommandLine;
using Fleet.Cli.Commands;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions.Comparisons;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Compare;

/// <summary><c>fleet compare</c> runs several policies on the same instances, and tabulates their results.</summary>
internal sealed class CompareCommand : ScenarioCommand
{
    private const int MaxWarnings = 10;

    private readonly ResultOptions _results;

    private readonly Option<string> _policies = new("--policies")
    {
        Description = "The policies to run. Ratios are against the first. The default is all of the kind's.",
        HelpName = "a,b",
    };

    private readonly Option<string> _vary = new("--vary")
    {
        Description = "A scenario field, and the values to run it at. It replaces the scenario's own experiments.",
        HelpName = "path=1,2,3",
    };

    private readonly NumberFlag<int> _seeds = new(
        "--seeds", "How many seeds to run, counting up from the scenario's.",
        ExperimentDocument.DefaultSeeds, 1, ExperimentDocument.MaxSeeds);

    private readonly Option<bool> _bound = new("--bound")
    {
        Description = "For an offload mission, also gives the share that each policy reached of the upper bound for its flight.",
    };

    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Compares policies on the same instances, over seeds and one varied field.\n"
                + "SCENARIO may list experiments of its own, or be a folder of scenarios.",
            "fleet compare scenario.json --policies mutaa,round-robin --vary uavs.generate.count=1,2,4 --seeds 20 --out results",
            terminal)
    {
        Add(_policies);
        Add(_vary);
        Add(_seeds);
        Add(_bound);
        _results = new ResultOptions(this);
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var flags = ReadExperimentFlags(arguments);

        // Runs warn from many threads, and mostly of the same things, so the warnings are gathered as a set.
        var warnings = new ConcurrentDictionary<string, bool>();
        var experiments = await Task.Run(() => new ExperimentReader(flags, Warn).Read(PathOf(arguments)))
            .WaitAsync(cancellation);
        using var folder = _results.OpenFolder(arguments);

        var report = await Terminal.WithProgressAsync(
            Wording.Count(experiments.Sum(experiment => experiment.RunCount), "run"),
            progress => new ExperimentRunner(experiments, Warn).RunAsync(progress, cancellation));
        if (report.Experiments.All(experiment => experiment.Runs.All(run => run.Status == RunStatus.Infeasible)))
        {
            throw new InfeasibleException($"no run has a feasible plan. The first: {report.Experiments[0].Runs[0].Reason}");
        }

        ShowWarnings(warnings.Keys);
        if (folder is not null)
        {
            report.WriteTo(folder);
        }

        cancellation.ThrowIfCancellationRequested();
        folder?.Commit();
        Terminal.Out.Write(_results.AsJson(arguments) ? report.ToJson() : TextOf(report));

        void Warn(string message) => warnings[message] = true;
    }

    private ExperimentDocument ReadExperimentFlags(ParseResult arguments)
    {
        var policies = arguments.GetValue(_policies);
        var seedsAreGiven = arguments.GetResult(_seeds) is { Implicit: false };
        return new ExperimentDocument
        {
            Policies = policies?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            Vary = arguments.GetValue(_vary),
            Seeds = seedsAreGiven ? arguments.GetValue(_seeds) : null,
            Set = OverridesOf(arguments),
            Bound = arguments.GetValue(_bound),
        };
    }

    private void ShowWarnings(ICollection<string> warnings)
    {
        foreach (var warning in warnings.Order(StringComparer.Ordinal).Take(MaxWarnings))
        {
            Terminal.Warn(warning);
        }

        if (warnings.Count > MaxWarnings)
        {
            Terminal.Warn($"and {warnings.Count - MaxWarnings:N0} more.");
        }
    }

    private static string TextOf(ComparisonReport report)
    {
        var text = new StringWriter();
        foreach (var experiment in report.Experiments)
        {
            var table = ExperimentTable.Of(experiment);
            text.WriteLine(Wording.Printable(experiment.Name));
            text.WriteLine(table.Caption);
            text.WriteLine();
            text.WriteLine(SummaryText.Columns([table.Headers, .. table.Rows], alignRight: true, table.NameColumns));
            foreach (var note in experiment.Notes)
            {
                text.WriteLine(Wording.Printable(note));
            }

            if (experiment.Notes.Length > 0)
            {
                text.WriteLine();
            }
        }

        text.WriteLine($"Digest {report.Digest}");
        return text.ToString();
    }
}
