namespace Fleet.LoadTest;

/// <summary>Finds the largest load that holds: doubles or halves until one step holds and one does not, then bisects.</summary>
internal static class Ramp
{
    public const int MaxSteps = 12;

    // The search ends when the load that failed is at most this many times the load that held.
    private const double Resolution = 1.1;

    /// <summary>Measures multiples of a load, starting with the load itself, and returns the steps in the order run.</summary>
    public static async Task<StepReport[]> RunAsync(LoadShape start, Func<LoadShape, Task<StepReport>> measure)
    {
        var steps = new List<StepReport>();
        var tried = new HashSet<LoadShape>();
        double? heldFactor = null;
        double? failedFactor = null;
        while (steps.Count < MaxSteps && NextFactor(heldFactor, failedFactor) is { } factor)
        {
            // Loads are whole numbers within limits, so the search can run out of new ones.
            var load = start.ScaledBy(factor);
            if (load is null || !tried.Add(load))
            {
                break;
            }

            var step = await measure(load);
            steps.Add(step);
            if (step.Held)
            {
                heldFactor = factor;
            }
            else
            {
                failedFactor = factor;
            }
        }

        return [.. steps];
    }

    /// <summary>Takes the largest factor that held and the smallest that failed. Returns null if they are close enough.</summary>
    private static double? NextFactor(double? heldFactor, double? failedFactor) => (heldFactor, failedFactor) switch
    {
        (null, null) => 1,
        (double held, null) => 2 * held,
        (null, double failed) => failed / 2,
        (double held, double failed) when failed <= held * Resolution => null,
        (double held, double failed) => (held + failed) / 2,
    };
}
