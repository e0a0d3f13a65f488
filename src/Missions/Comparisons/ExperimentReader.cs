using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;

namespace Fleet.Missions.Comparisons;

/// <summary>Settles what a comparison is to run. Every value is read here, so that a bad one costs no work.</summary>
/// <param name="flags">What the command line gives. It overrides a scenario's experiments, and its sweep replaces them.</param>
internal sealed class ExperimentReader(ExperimentDocument flags, Action<string> warn)
{
    public const int MostRuns = 1_000_000;

    /// <param name="path">A scenario, or a folder of them.</param>
    public Experiment[] Read(string path)
    {
        if (flags.Set.Any(assignment => assignment.Split('=')[0].Trim() == "policy"))
        {
            throw new Location("--set").Expected("a field other than policy, which --policies chooses", "policy");
        }

        var at = new Location(Wording.Printable(path));
        string[] files = Directory.Exists(path) ? [.. Directory.GetFiles(path, "*.json").Order(StringComparer.Ordinal)] : [path];
        Experiment[] experiments = [.. files.SelectMany(file => DocumentsIn(file).Select(document => Settle(file, document)))];
        var runs = experiments.Sum(experiment => experiment.RunCount);
        return files.Length == 0 ? throw at.Expected("a scenario, or a folder with some", "a folder with no .json file")
            : runs > MostRuns
                ? throw at.Expected($"at most {MostRuns:N0} runs", $"{runs:N0}. Use fewer seeds, values or policies")
            : [.. experiments.Select((experiment, index) => experiments.Count(other => other.Name == experiment.Name) > 1
                ? experiment with { Name = $"{experiment.Name} ({index + 1})" }
                : experiment)];
    }

    private ExperimentDocument[] DocumentsIn(string path)
    {
        const string Name = "experiments";
        var file = InputFile.FromDisk(path);
        if (flags.Vary is not null || JsonFile.Read(file) is not JsonObject root)
        {
            return [new()];
        }

        Array.ForEach(flags.Set, assignment => Override.Apply(root, assignment));
        var field = Field.Of(typeof(ScenarioDocument))[Name];
        return root[Name] is { } node
            && JsonBinder.BindField(field, node, file.Location.Field(Name)) is ExperimentDocument[] { Length: > 0 } stored
            ? stored
            : [new()];
    }

    private Experiment Settle(string path, ExperimentDocument stored)
    {
        var sweep = flags.Vary is { } given ? Sweep.Parse(given, new Location("--vary"))
            : stored.Vary is { } text ? Sweep.Parse(text, stored.At.Field("vary"))
            : null;
        var variants = new ScenarioVariants(path, [.. stored.Set, .. flags.Set], sweep);
        (Mission Outline, long Load)[] missions = [.. variants.Values.Select(value =>
        {
            using var scenario = variants.Read(value, seed: null, warn);
            if (flags.Bound || stored.Bound)
            {
                MissionKind.Of(scenario.Mission)
                    .CheckBound(scenario.Mission, flags.Bound ? new("--bound") : stored.At.Field("bound"));
            }

            return (scenario.Mission.Outline(), scenario.Mission.Load);
        })];
        var first = missions[0].Outline;
        var format = MissionKind.Of(first);
        if (missions.Any(mission => mission.Outline.Clock == MissionClock.Realtime))
        {
            warn("a comparison does not wait for a real-time clock, and takes no live inputs.");
        }

        var title = first.Name.Length > 0 ? first.Name : Path.GetFileNameWithoutExtension(path);
        return new Experiment
        {
            Name = stored.Name is null ? title : $"{title}: {stored.Name}",
            Scenario = variants,
            Format = format,
            Policies = flags.Policies is { } asked ? Checked(asked, format, new Location("--policies"))
                : stored.Policies is { } listed ? Checked(listed, format, stored.At.Field("policies"))
                : [.. format.Policies],
            FirstSeed = first.Seed,
            Seeds = flags.Seeds ?? stored.Seeds ?? ExperimentDocument.DefaultSeeds,
            Bound = flags.Bound || stored.Bound,
            Load = missions.Max(mission => mission.Load),
        };
    }

    private static string[] Checked(string[] policies, MissionKind format, Location at) =>
        policies.Length == 0 ? throw at.Expected(Wording.OneOf(format.Policies), "none")
        : policies.Except(format.Policies).FirstOrDefault() is { } unknown
            ? throw at.Error(Wording.Unknown("policy", unknown, format.Policies))
        : policies.CountBy(policy => policy).FirstOrDefault(policy => policy.Value > 1).Key is { } repeated
            ? throw at.Expected("each policy once", $"{Wording.Quote(repeated)} again")
        : policies;
}
