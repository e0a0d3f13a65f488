using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Fleet.Benchmarks;

// The scale and traffic benchmarks do not use BenchmarkDotNet. They take sizes in millions of clients.
if (args is ["scale" or "traffic", .. var sizes])
{
    double[] millions = sizes.Length == 0
        ? [0.1, 1]
        : [.. sizes.Select(size => double.Parse(size, CultureInfo.InvariantCulture))];
    var missions = millions.Select(BenchmarkScenario.OfMillions);
    if (args[0] == "scale")
    {
        await ScaleBenchmark.RunAsync(missions);
    }
    else
    {
        await TrafficBenchmark.RunAsync(missions);
    }

    return 0;
}

// In process, because a build per benchmark takes longer than the measurements.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(5).WithIterationCount(10);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
var anyFailed = summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success));
return anyFailed ? 1 : 0;
