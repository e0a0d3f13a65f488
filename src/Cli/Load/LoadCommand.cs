using System.CommandLine;
using Fleet.Cli.Commands;
using Fleet.Cli.Remote;
using Fleet.LoadTest;

namespace Fleet.Cli.Load;

internal sealed class LoadCommand : Command
{
    private readonly Option<bool> _ramp =
        new("--ramp") { Description = "Finds the largest load that holds, starting from the one given." };
    private readonly Option<bool> _json = new("--json") { Description = "Prints only the result, as one JSON object." };
    private readonly Option<string> _out =
        new("--out") { Description = "Writes result.json and report.html into this folder.", HelpName = "DIR" };

    private readonly Option<string[]> _max = new("--max")
    {
        Description = "Fails if a figure is higher, as in slotMs.p99=100. May be repeated.",
        HelpName = "FIGURE=N",
    };

    private readonly Option<string[]> _min = new("--min")
    {
        Description = "Fails if a figure is lower, as in onTimeShare=0.99. May be repeated.",
        HelpName = "FIGURE=N",
    };

    // FLEET_SERVER is not read: a server that is set for everyday commands must never get a load test by accident.
    private readonly Option<string> _server = new("--server")
    {
        Description =
            $"Loads this server, whose key is in {Terminal.ApiKeyVariable}. Without it, the test starts a service of its own.",
        HelpName = "URL",
    };

    private readonly Terminal _terminal;
    private readonly LoadFlags _load;

    public LoadCommand(Terminal terminal)
        : base("load", "Measures a service under load.\n\nExample: fleet load --clients 1000000 --max slotMs.p99=100")
    {
        (_terminal, _load) = (terminal, new LoadFlags(this));
        Array.ForEach<Option>([_ramp, _max, _min, _server, _json, _out], Add);
        SetAction(async (arguments, cancellation) => (int)await RunAsync(arguments, cancellation));
    }

    private async Task<ExitCode> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var load = _load.Read(arguments);
        Threshold[] thresholds =
        [
            .. (arguments.GetValue(_max) ?? []).Select(text => Threshold.Parse(text, isMax: true)),
            .. (arguments.GetValue(_min) ?? []).Select(text => Threshold.Parse(text, isMax: false)),
        ];

        // A wrong scenario or folder is found before anything starts.
        _ = LoadScenario.Of(load, load.ClientsOf(0));
        using var folder = ResultOptions.Open(arguments.GetValue(_out));
        var report = await MeasureAsync(arguments.GetValue(_server), load, thresholds, arguments.GetValue(_ramp), cancellation);

        folder?.Create("result.json").Write(report.ToJson());
        folder?.Create("report.html").Write(LoadPage.Of(report));
        folder?.Commit();
        _terminal.Out.Write(arguments.GetValue(_json) ? report.ToJson() : SummaryText.Of(report.Summarise()));
        Array.ForEach(report.Failures, failure => _terminal.Say($"error: {failure}."));
        return report.Failures.Length == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private async Task<LoadReport> MeasureAsync(
        string? url, LoadShape load, Threshold[] thresholds, bool ramp, CancellationToken cancellation)
    {
        await using var own = url is null ? new OwnService() : null;
        using var target = own is null
            ? await ReachAsync(url!, cancellation)
            : new ServiceUnderTest(await own.StartAsync(soak: load.MissionS > 0, cancellation), own.Key, own);
        _terminal.Say("Warming up.");
        await new LoadStep(target, load.WarmUp(), _terminal.Warn).RunAsync(_ => { }, cancellation);
        return new LoadReport(target.Name, ramp ? await Ramp.RunAsync(load, StepAsync) : [await StepAsync(load)], ramp);

        async Task<StepReport> StepAsync(LoadShape step)
        {
            _terminal.Say($"Loading with {step}.");
            using var progress = new ProgressLine(_terminal);
            var measured = await new LoadStep(target, step, _terminal.Warn).RunAsync(progress.Show, cancellation);
            return measured with
            {
                Breaches = [.. thresholds.Select(threshold => threshold.BreachIn(measured)).OfType<string>()],
            };
        }
    }

    // A wrong address or key is an error, and no finding about load.
    private async Task<ServiceUnderTest> ReachAsync(string url, CancellationToken cancellation)
    {
        var key = _terminal.Variable(Terminal.ApiKeyVariable);
        using var server = new ApiClient(url, key);
        await server.GetAsync("missions?limit=1", cancellation).WaitAsync(TimeSpan.FromSeconds(30), cancellation);
        return new ServiceUnderTest(url, key!, own: null);
    }
}
