namespace Fleet.LoadTest;

/// <summary>Finds the largest load that holds: doubles or halves until one step holds and one does not, then bisects.</summary>
internal static class Ramp
{
    public const int MostSteps = 12;

    private const double Closeness = 1.1;

    public static async Task<StepReport[]> RunAsync(LoadShape start, Func<LoadShape, Task<StepReport>> run)
    {
        var (steps, tried) = (new List<StepReport>(), new HashSet<LoadShape>());
        var (factor, held, failed) = (1.0, (double?)null, (double?)null);
        while (steps.Count < MostSteps && !(failed <= held * Closeness) && start.Times(factor) is { } load && tried.Add(load))
        {
            steps.Add(await run(load));
            (held, failed) = steps[^1].Held ? (factor, failed) : (held, (double?)factor);
            factor = (held + failed) / 2 ?? (failed is null ? 2 * factor : factor / 2);
        }

        return [.. steps];
    }
}
