using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Fleet.Benchmarks;

if (args is ["scale", .. var millions])
{
    await ScaleBenchmark.RunAsync(
        millions.Length == 0 ? [0.1, 1, 10] : millions.Select(size => double.Parse(size, CultureInfo.InvariantCulture)));
    return 0;
}

// In process, because a build per benchmark takes longer than the measurements.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(5).WithIterationCount(10);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
