using System.CommandLine;
using Fleet.Cli.Commands;
using Fleet.Cli.Remote;
using Fleet.LoadTest;

namespace Fleet.Cli.Load;

/// <summary><c>fleet load</c> runs a <see cref="LoadTester"/>, and prints its progress and its report.</summary>
internal sealed class LoadCommand : Command
{
    private static readonly TimeSpan ServerCheckTimeout = TimeSpan.FromSeconds(30);

    private readonly Option<bool> _ramp = new("--ramp")
    {
        Description = "Finds the largest load that holds, starting from the one given.",
    };

    private readonly Option<bool> _json = new("--json") { Description = "Prints only the result, as one JSON object." };

    private readonly Option<string> _out = new("--out")
    {
        Description = "Writes result.json and report.html into this folder.",
        HelpName = "DIR",
    };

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
        _terminal = terminal;
        _load = new LoadFlags(this);
        this.AddOptions(_ramp, _max, _min, _server, _json, _out);
        SetAction(async (arguments, cancellation) => (int)await RunAsync(arguments, cancellation));
    }

    private async Task<ExitCode> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        // A wrong flag, scenario or folder is found before anything starts.
        var tester = CreateTester(arguments);
        tester.CheckScenario();
        using var folder = ResultOptions.Open(arguments.GetValue(_out));

        var report = arguments.GetValue(_server) is { } url
            ? await RunOnServerAsync(tester, url, cancellation)
            : await tester.RunOnOwnServiceAsync(cancellation);

        if (folder is not null)
        {
            folder.Create("result.json").Write(report.ToJson());
            folder.Create("report.html").Write(LoadPage.Of(report));
            folder.Commit();
        }

        _terminal.Out.Write(arguments.GetValue(_json) ? report.ToJson() : SummaryText.Of(report.Summarise()));
        foreach (var failure in report.Failures)
        {
            _terminal.Say($"error: {failure}.");
        }

        return report.Passed ? ExitCode.Done : ExitCode.Failed;
    }

    private LoadTester CreateTester(ParseResult arguments)
    {
        var load = _load.Read(arguments);
        var maxima = (arguments.GetValue(_max) ?? []).Select(text => Threshold.Parse(text, isMax: true));
        var minima = (arguments.GetValue(_min) ?? []).Select(text => Threshold.Parse(text, isMax: false));
        var progress = new ProgressLine(_terminal);
        return new LoadTester(load, [.. maxima, .. minima], isRamp: arguments.GetValue(_ramp))
        {
            Warn = _terminal.Warn,
            WarmingUp = () => _terminal.Say("Warming up."),
            StepStarting = step => _terminal.Say($"Loading with {step}."),
            Sampled = progress.Show,
            StepEnded = progress.Clear,
        };
    }

    private async Task<LoadReport> RunOnServerAsync(LoadTester tester, string url, CancellationToken cancellation)
    {
        // One ordinary call comes first, so that a wrong address or key is an error and not a finding about load.
        var key = _terminal.Variable(Terminal.ApiKeyVariable);
        using (var server = new ApiClient(url, key))
        {
            await server.GetAsync("missions?limit=1", cancellation).WaitAsync(ServerCheckTimeout, cancellation);
        }

        return await tester.RunOnServerAsync(url, key!, cancellation);
    }
}
