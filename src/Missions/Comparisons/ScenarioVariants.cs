using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;

namespace Fleet.Missions.Comparisons;

/// <summary>A scenario file with its overrides, which can be read at each value of a sweep and with any seed.</summary>
internal sealed record ScenarioVariants(string Path, string[] Overrides, Sweep? Sweep)
{
    /// <summary>The values of the sweep. Without a sweep there is one value, which is null.</summary>
    public string?[] Values => Sweep?.Values ?? new string?[] { null };

    /// <summary>Reads the scenario at one of the <see cref="Values"/>. The caller disposes it.</summary>
    /// <param name="seed">Null for the scenario's own.</param>
    public Scenario Read(string? value, long? seed, Action<string> warn)
    {
        string[] overrides = seed is null ? Overrides : [.. Overrides, $"seed={seed}"];
        if (Sweep is null)
        {
            return ScenarioReader.Read(Path, overrides, warn);
        }

        var assignment = $"{Sweep.Path}={value}";
        try
        {
            return ScenarioReader.Read(Path, [.. overrides, assignment], warn);
        }
        catch (InputException failure)
        {
            // The value gets the blame only for an error that is not there without it.
            if (ErrorMessageWith(overrides) == failure.Message)
            {
                throw;
            }

            var quoted = Wording.Quote(assignment);
            var reason = failure.Message.Replace($"--set {quoted}: ", "");
            throw Sweep.At.Error($"with {quoted}: {reason}");
        }
    }

    /// <summary>Why the scenario cannot be read with these overrides, or null if it can.</summary>
    private string? ErrorMessageWith(string[] overrides)
    {
        try
        {
            ScenarioReader.Read(Path, overrides, warn: _ => { }).Dispose();
            return null;
        }
        catch (InputException failure)
        {
            return failure.Message;
        }
    }
}
