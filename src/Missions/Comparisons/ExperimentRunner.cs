using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Elevation;
using Fleet.Planning.Missions;

namespace Fleet.Missions.Comparisons;

/// <summary>
/// Runs experiments on all cores. Each instance (a scenario at one value and one seed) is read once and handed to every policy.
/// Each run has its own index in the results, so the order in which threads finish changes nothing.
/// </summary>
/// <param name="warn">Called from any thread.</param>
internal sealed class ExperimentRunner(Experiment[] experiments, Action<string> warn)
{
    // The memory that one unit of Mission.Load stands for.
    private const long BytesPerLoad = 100;

    /// <summary>How many runs go at once. The default is one for each core, or as many as fit in half of the memory.</summary>
    public int Threads { get; init; } = DefaultThreads(experiments);

    /// <summary>Runs every policy on every instance. An infeasible run is an outcome, and any other failure is thrown.</summary>
    /// <param name="progress">Takes the number of runs done, and the number of all runs. Calls do not overlap.</param>
    public async Task<ComparisonReport> RunAsync(Action<double, double?> progress, CancellationToken cancellation)
    {
        var outcomes = Array.ConvertAll(experiments, experiment => new RunOutcome[experiment.RunCount]);
        var runCount = outcomes.Sum(experimentOutcomes => experimentOutcomes.Length);

        // The lock on this set also guards doneCount, and RunsLeft of each instance.
        var openInstances = new HashSet<Instance>();
        var doneCount = 0;
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation };
            await Parallel.ForEachAsync(PendingRuns(outcomes, openInstances), options, (run, runCancellation) =>
            {
                run.Outcomes[run.Index] = run.Instance.Run(run.Policy, runCancellation);
                CountAsDone(run.Instance);
                return ValueTask.CompletedTask;
            });
        }
        finally
        {
            foreach (var instance in openInstances)
            {
                instance.Dispose();
            }
        }

        return ComparisonReport.Of([.. experiments.Zip(outcomes, ExperimentReport.Of)]);

        void CountAsDone(Instance instance)
        {
            lock (openInstances)
            {
                doneCount++;
                progress(doneCount, runCount);
                instance.RunsLeft--;
                if (instance.RunsLeft == 0)
                {
                    openInstances.Remove(instance);
                    instance.Dispose();
                }
            }
        }
    }

    private static int DefaultThreads(Experiment[] experiments)
    {
        var budgetBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        var runsThatFit = budgetBytes / BytesPerLoad / experiments.Max(experiment => experiment.Load);
        return (int)Math.Clamp(runsThatFit, 1, Environment.ProcessorCount);
    }

    /// <summary>
    /// Lists the runs by experiment, value, seed and policy, and adds each instance to the open ones as its runs come up.
    /// Threads take runs in this order, so no more instances are in memory than there are threads.
    /// </summary>
    private IEnumerable<PendingRun> PendingRuns(RunOutcome[][] outcomes, HashSet<Instance> openInstances)
    {
        foreach (var (experiment, experimentOutcomes) in experiments.Zip(outcomes))
        {
            var index = 0;
            foreach (var instance in InstancesOf(experiment))
            {
                lock (openInstances)
                {
                    openInstances.Add(instance);
                }

                foreach (var policy in experiment.Policies)
                {
                    yield return new PendingRun(instance, policy, experimentOutcomes, index);
                    index++;
                }
            }
        }
    }

    private IEnumerable<Instance> InstancesOf(Experiment experiment)
    {
        foreach (var value in experiment.Variants.Values)
        {
            for (var seedOffset = 0; seedOffset < experiment.Seeds; seedOffset++)
            {
                yield return new Instance(experiment, value, experiment.FirstSeed + seedOffset, warn);
            }
        }
    }

    /// <summary>A policy to run on an instance. Its outcome belongs at <c>Outcomes[Index]</c>.</summary>
    private readonly record struct PendingRun(Instance Instance, string Policy, RunOutcome[] Outcomes, int Index);

    /// <summary>The scenario at one value and one seed. The first run that needs it reads it.</summary>
    private sealed class Instance(Experiment experiment, string? value, long seed, Action<string> warn) : IDisposable
    {
        private readonly Lazy<Scenario> _scenario = new(() => experiment.Variants.Read(value, seed, warn));

        public int RunsLeft { get; set; } = experiment.Policies.Length;

        private string Description =>
            value is null ? $"seed {seed}" : $"{experiment.Variants.Sweep!.Path}={value} and seed {seed}";

        public RunOutcome Run(string policy, CancellationToken cancellation)
        {
            var kind = experiment.Kind;
            try
            {
                var shared = _scenario.Value;
                var scenario = shared with { Mission = shared.Mission with { Policy = policy } };
                var result = kind.Simulate(scenario, experiment.Bound, warn, cancellation);
                return RunOutcome.Of(value, seed, result, kind.Metrics);
            }
            catch (InfeasibleException failure)
            {
                return new RunOutcome(value, seed, policy, RunStatus.Infeasible, new double?[kind.Metrics.Count])
                {
                    Reason = failure.Message.ReplaceLineEndings(" "),
                };
            }
            catch (Exception failure) when (failure is InputException or TerrainGapException)
            {
                throw new InputException($"{failure.Message} This was with {Description}.");
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                throw new InvalidOperationException($"{policy} failed with {Description}. {failure.Message}", failure);
            }
        }

        public void Dispose()
        {
            if (_scenario.IsValueCreated)
            {
                _scenario.Value.Dispose();
            }
        }
    }
}
