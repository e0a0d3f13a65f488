using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;

namespace Fleet.Missions.Comparisons;

/// <summary>
/// Runs experiments on all cores. Each instance is read once and handed to every policy, and each run has its own place in
/// the results, so the order in which threads finish changes nothing.
/// </summary>
/// <param name="warn">Called from any thread.</param>
internal sealed class ExperimentRunner(Experiment[] experiments, Action<string> warn)
{
    private const long BytesPerLoad = 100;

    /// <summary>One for each core, or fewer if that many runs would take over half of the memory.</summary>
    public int Threads { get; init; } = (int)Math.Clamp(
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / BytesPerLoad / experiments.Max(experiment => experiment.Load),
        1, Environment.ProcessorCount);

    /// <param name="progress">Takes the runs done, and all runs.</param>
    public async Task<ComparisonReport> RunAsync(Action<double, double?> progress, CancellationToken cancellation)
    {
        var runs = Array.ConvertAll(experiments, experiment => new RunOutcome[experiment.RunCount]);
        var (done, total) = (0, runs.Sum(own => own.Length));
        var open = new HashSet<Instance>();
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation };
            await Parallel.ForEachAsync(Jobs(), options, (job, stop) =>
            {
                job.Results[job.Place] = job.Instance.Run(job.Policy, stop);
                lock (open)
                {
                    progress(++done, total);
                    if (--job.Instance.RunsLeft == 0 && open.Remove(job.Instance))
                    {
                        job.Instance.Dispose();
                    }
                }

                return ValueTask.CompletedTask;
            });
        }
        finally
        {
            open.ToList().ForEach(instance => instance.Dispose());
        }

        return ComparisonReport.Of([.. experiments.Zip(runs, ExperimentReport.Of)]);

        // Threads take these in order, so no more instances are in memory than there are threads.
        IEnumerable<(Instance Instance, string Policy, RunOutcome[] Results, int Place)> Jobs()
        {
            foreach (var (experiment, results) in experiments.Zip(runs))
            {
                var place = 0;
                foreach (var instance in experiment.Scenario.Values.SelectMany(value => Enumerable.Range(0, experiment.Seeds)
                    .Select(seed => new Instance(experiment, value, experiment.FirstSeed + seed, warn))))
                {
                    lock (open)
                    {
                        open.Add(instance);
                    }

                    foreach (var policy in experiment.Policies)
                    {
                        yield return (instance, policy, results, place++);
                    }
                }
            }
        }
    }

    /// <summary>The scenario at one value and one seed.</summary>
    private sealed class Instance(Experiment experiment, string? value, long seed, Action<string> warn) : IDisposable
    {
        private readonly Lazy<Scenario> _scenario = new(() => experiment.Scenario.Read(value, seed, warn));

        public int RunsLeft { get; set; } = experiment.Policies.Length;

        public RunOutcome Run(string policy, CancellationToken cancellation)
        {
            var format = experiment.Format;
            try
            {
                var scenario = _scenario.Value with { Mission = _scenario.Value.Mission with { Policy = policy } };
                var result = format.Simulate(scenario, experiment.Bound, warn, cancellation);
                return RunOutcome.Of(value, seed, result, format.Metrics);
            }
            catch (InfeasibleException failure)
            {
                return new RunOutcome(value, seed, policy, RunStatus.Infeasible, new double?[format.Metrics.Count])
                {
                    Reason = failure.Message.ReplaceLineEndings(" "),
                };
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                var where = $"{(value is null ? "" : $"{experiment.Scenario.Sweep!.Path}={value} and ")}seed {seed}";
                throw failure is InputException
                    ? new InputException($"{failure.Message} This was with {where}.")
                    : new InvalidOperationException($"{policy} failed with {where}. {failure.Message}", failure);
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
