namespace Fleet.LoadTest;

/// <summary>
/// Runs a whole load test: an unmeasured warm-up, and then one step or a ramp of steps, each checked against the thresholds.
/// </summary>
/// <param name="load">The load of the only step, or of a ramp's first.</param>
internal sealed class LoadTester(LoadShape load, Threshold[] thresholds, bool isRamp)
{
    /// <summary>Takes a warning for the user, such as that a mission could not be removed.</summary>
    public required Action<string> Warn { get; init; }

    /// <summary>Is called before the warm-up.</summary>
    public required Action WarmingUp { get; init; }

    /// <summary>Is called before each measured step, with its load.</summary>
    public required Action<LoadShape> StepStarting { get; init; }

    /// <summary>Is called with each sample of a measured step.</summary>
    public required Action<LoadSample> Sampled { get; init; }

    /// <summary>Is called after each measured step, also one that failed or was cancelled.</summary>
    public required Action StepEnded { get; init; }

    /// <summary>Throws if the load and its overrides do not give a valid scenario. It starts nothing.</summary>
    public void CheckScenario() => LoadScenario.Of(load, load.ClientsOf(0));

    /// <summary>Starts a service in this process, tests it, and removes it.</summary>
    public async Task<LoadReport> RunOnOwnServiceAsync(CancellationToken cancellation)
    {
        await using var own = new OwnService();
        var url = await own.StartAsync(load.IsSoak, cancellation);
        using var service = new ServiceUnderTest(url, own.Key, own);
        return await RunAsync(service, cancellation);
    }

    /// <summary>Tests a server that is already running, and removes the test's missions from it.</summary>
    public async Task<LoadReport> RunOnServerAsync(string url, string key, CancellationToken cancellation)
    {
        using var service = new ServiceUnderTest(url, key, own: null);
        return await RunAsync(service, cancellation);
    }

    private async Task<LoadReport> RunAsync(ServiceUnderTest service, CancellationToken cancellation)
    {
        WarmingUp();
        await new LoadStep(service, load.WarmUp(), Warn).RunAsync(progress: _ => { }, cancellation);

        StepReport[] steps = isRamp
            ? await Ramp.RunAsync(load, stepLoad => MeasureAsync(service, stepLoad, cancellation))
            : [await MeasureAsync(service, load, cancellation)];
        return new LoadReport(service.Name, steps, isRamp);
    }

    private async Task<StepReport> MeasureAsync(ServiceUnderTest service, LoadShape stepLoad, CancellationToken cancellation)
    {
        StepStarting(stepLoad);
        try
        {
            var step = await new LoadStep(service, stepLoad, Warn).RunAsync(Sampled, cancellation);
            var breaches = thresholds.Select(threshold => threshold.BreachIn(step)).OfType<string>();
            return step with { Breaches = [.. breaches] };
        }
        finally
        {
            StepEnded();
        }
    }
}
