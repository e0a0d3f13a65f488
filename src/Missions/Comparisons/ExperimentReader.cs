using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;

namespace Fleet.Missions.Comparisons;

/// <summary>
/// Decides what a comparison is to run, from its flags and its scenarios. It reads the scenario at every value of a sweep, so
/// that a bad value is refused before any run starts.
/// </summary>
/// <param name="flags">What the command line gives. It overrides a scenario's experiments, and its sweep replaces them.</param>
internal sealed class ExperimentReader(ExperimentDocument flags, Action<string> warn)
{
    private const int MaxRuns = 1_000_000;
    private const string ExperimentsField = "experiments";

    /// <summary>Returns the experiments in order of file name, each with a name of its own.</summary>
    /// <param name="path">A scenario, or a folder of them.</param>
    /// <exception cref="InputException">A flag or a scenario is wrong, or there would be too many runs.</exception>
    public Experiment[] Read(string path)
    {
        if (flags.Set.Any(assignment => assignment.Split('=')[0].Trim() == "policy"))
        {
            throw new Location("--set").Expected("a field other than policy, which --policies chooses", "policy");
        }

        var at = new Location(Wording.Printable(path));
        string[] files = Directory.Exists(path) ? [.. Directory.GetFiles(path, "*.json").Order(StringComparer.Ordinal)] : [path];
        if (files.Length == 0)
        {
            throw at.Expected("a scenario, or a folder with some", "a folder with no .json file");
        }

        var experiments = new List<Experiment>();
        foreach (var file in files)
        {
            foreach (var stored in StoredExperiments(file))
            {
                experiments.Add(Resolve(file, stored));
            }
        }

        var runCount = experiments.Sum(experiment => experiment.RunCount);
        if (runCount > MaxRuns)
        {
            throw at.Expected($"at most {MaxRuns:N0} runs", $"{runCount:N0}. Use fewer seeds, values or policies");
        }

        return WithDistinctNames(experiments);
    }

    /// <summary>Adds its number in the list, from 1, to the name of each experiment that shares its name with another.</summary>
    private static Experiment[] WithDistinctNames(List<Experiment> experiments)
    {
        var countByName = experiments.CountBy(experiment => experiment.Name).ToDictionary();
        return [.. experiments.Select((experiment, index) =>
            countByName[experiment.Name] > 1 ? experiment with { Name = $"{experiment.Name} ({index + 1})" } : experiment)];
    }

    private static string[] CheckedPolicies(string[] policies, MissionKind kind, Location at)
    {
        if (policies.Length == 0)
        {
            throw at.Expected(Wording.OneOf(kind.Policies), "none");
        }

        if (policies.Except(kind.Policies).FirstOrDefault() is { } unknown)
        {
            throw at.Error(Wording.Unknown("policy", unknown, kind.Policies));
        }

        if (policies.CountBy(policy => policy).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw at.Expected("each policy once", $"{Wording.Quote(repeated)} again");
        }

        return policies;
    }

    /// <summary>The experiments in a scenario. If it has none, or the flags give a sweep, there is one of all defaults.</summary>
    private ExperimentDocument[] StoredExperiments(string path)
    {
        ExperimentDocument[] defaults = [new()];
        var file = InputFile.FromDisk(path);
        if (flags.Vary is not null || JsonFile.Read(file) is not JsonObject root)
        {
            return defaults;
        }

        foreach (var assignment in flags.Set)
        {
            Override.Apply(root, assignment);
        }

        if (root[ExperimentsField] is not { } json)
        {
            return defaults;
        }

        var field = Field.Of(typeof(ScenarioDocument))[ExperimentsField];
        var bound = JsonBinder.BindField(field, json, file.Location.Field(ExperimentsField));
        return bound is ExperimentDocument[] { Length: > 0 } stored ? stored : defaults;
    }

    /// <summary>Lays the flags over one stored experiment, and checks the outcome against its scenario.</summary>
    private Experiment Resolve(string path, ExperimentDocument stored)
    {
        var variants = new ScenarioVariants(path, [.. stored.Set, .. flags.Set], SweepOf(stored));
        var missions = Array.ConvertAll(variants.Values, value => CheckVariant(variants, value, stored));
        if (missions.Any(mission => mission.Outline.Clock == MissionClock.Realtime))
        {
            warn("a comparison does not wait for a real-time clock, and takes no live inputs.");
        }

        var first = missions[0].Outline;
        var kind = MissionKind.Of(first);
        var title = first.Name.Length > 0 ? first.Name : Path.GetFileNameWithoutExtension(path);
        return new Experiment
        {
            Name = stored.Name is null ? title : $"{title}: {stored.Name}",
            Variants = variants,
            Kind = kind,
            Policies = PoliciesOf(stored, kind),
            FirstSeed = first.Seed,
            Seeds = flags.Seeds ?? stored.Seeds ?? ExperimentDocument.DefaultSeeds,
            Bound = flags.Bound || stored.Bound,
            Load = missions.Max(mission => mission.Load),
        };
    }

    /// <summary>Reads the scenario at one value, and keeps only its outline and its load.</summary>
    private (Mission Outline, long Load) CheckVariant(ScenarioVariants variants, string? value, ExperimentDocument stored)
    {
        using var scenario = variants.Read(value, seed: null, warn);
        var mission = scenario.Mission;
        if (flags.Bound || stored.Bound)
        {
            var askedAt = flags.Bound ? new Location("--bound") : stored.At.Field("bound");
            MissionKind.Of(mission).CheckBound(mission, askedAt);
        }

        return (mission.Outline(), mission.Load);
    }

    private Sweep? SweepOf(ExperimentDocument stored)
    {
        if (flags.Vary is not null)
        {
            return Sweep.Parse(flags.Vary, new Location("--vary"));
        }

        return stored.Vary is null ? null : Sweep.Parse(stored.Vary, stored.At.Field("vary"));
    }

    private string[] PoliciesOf(ExperimentDocument stored, MissionKind kind)
    {
        if (flags.Policies is not null)
        {
            return CheckedPolicies(flags.Policies, kind, new Location("--policies"));
        }

        if (stored.Policies is not null)
        {
            return CheckedPolicies(stored.Policies, kind, stored.At.Field("policies"));
        }

        return [.. kind.Policies];
    }
}
