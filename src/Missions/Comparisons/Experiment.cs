using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;

namespace Fleet.Missions.Comparisons;

/// <summary>Policies × values × seeds of one scenario, checked and ready to run.</summary>
internal sealed record Experiment
{
    public required string Name { get; init; }

    public required ScenarioVariants Scenario { get; init; }

    public required MissionKind Format { get; init; }

    public required string[] Policies { get; init; }

    public required long FirstSeed { get; init; }

    public required int Seeds { get; init; }

    public required bool Bound { get; init; }

    /// <summary>The most that one run holds in memory, as in <see cref="Planning.Missions.Mission.Load"/>.</summary>
    public required long Load { get; init; }

    public long RunCount => (long)Scenario.Values.Length * Seeds * Policies.Length;
}

/// <summary>A scenario file with its overrides, at each value of a sweep and any seed.</summary>
internal sealed record ScenarioVariants(string Path, string[] Overrides, Sweep? Sweep)
{
    /// <summary>Without a sweep there is one value, which is null.</summary>
    public string?[] Values => Sweep?.Values ?? new string?[1];

    /// <param name="seed">Null for the scenario's own.</param>
    public Scenario Read(string? value, long? seed, Action<string> warn)
    {
        string[] settled = seed is null ? Overrides : [.. Overrides, $"seed={seed}"];
        var assignment = $"{Sweep?.Path}={value}";
        try
        {
            return ScenarioReader.Read(Path, Sweep is null ? settled : [.. settled, assignment], warn);
        }
        catch (InputException failure) when (Sweep is not null)
        {
            // The value gets the blame only for a fault that is not there without it.
            var quoted = Wording.Quote(assignment);
            throw FaultWith(settled) == failure.Message
                ? failure
                : Sweep.At.Error($"with {quoted}: {failure.Message.Replace($"--set {quoted}: ", "")}");
        }
    }

    private string? FaultWith(string[] overrides)
    {
        try
        {
            ScenarioReader.Read(Path, overrides, _ => { }).Dispose();
            return null;
        }
        catch (InputException failure)
        {
            return failure.Message;
        }
    }
}
