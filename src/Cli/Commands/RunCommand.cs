using System.CommandLine;
using Fleet.Cli.Remote;
using Fleet.Contracts;
using Fleet.Dashboard;
using Fleet.Formats.Input;
using Fleet.Formats.Offload;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;
using Fleet.Silo;

namespace Fleet.Cli.Commands;

internal sealed class RunCommand : ScenarioCommand
{
    private readonly ResultOptions _results;

    private readonly Option<bool> _bound = new("--bound")
    {
        Description =
            "For an offload mission, also proves the most work that any allocation could have done on the flight flown.",
    };

    private readonly Option<string> _server = new("--server")
    {
        Description = $"Runs it on this server, with the key in {Terminal.ApiKeyVariable}. Then --out writes no traces.",
        HelpName = "URL",
    };

    private readonly Option<string> _fleet = MissionCommands.FleetOption("With --server, the fleet whose UAVs fly it.");

    public RunCommand(Terminal terminal)
        : base("run", "Runs a mission through the grains, in an embedded silo or on a server.",
            "fleet run scenario.json --set policy=mutaa --out results", terminal)
    {
        _results = new ResultOptions(this);
        Add(_bound);
        Add(_server);
        Add(_fleet);
    }

    protected override Task RunAsync(ParseResult arguments, CancellationToken cancellation) =>
        (arguments.GetValue(_server), arguments.GetValue(_fleet), arguments.GetValue(_bound)) switch
        {
            (null, null, _) => RunHereAsync(arguments, cancellation),
            (null, _, _) => throw new Location("--fleet").Expected("--server too, since fleets live on a server", "none"),
            (_, _, true) => throw new Location("--bound").Expected("a run in the embedded silo", "--server"),
            var (url, fleet, _) => RunThereAsync(url, fleet, arguments, cancellation),
        };

    private async Task RunThereAsync(string url, string? fleet, ParseResult arguments, CancellationToken cancellation)
    {
        using var server = new ApiClient(url, Terminal.Variable(Terminal.ApiKeyVariable));
        using var folder = _results.OpenFolder(arguments);
        var mission = await RemoteMission.SubmitAsync(
            server, new MissionOrder(PathOf(arguments), OverridesOf(arguments), fleet), Terminal, cancellation);
        try
        {
            await mission.WatchAsync(Terminal, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await mission.ControlAsync("cancel", CancellationToken.None);
            throw;
        }

        await mission.DeliverAsync(_results.AsJson(arguments), folder, Terminal, cancellation);
    }

    private async Task RunHereAsync(ParseResult arguments, CancellationToken cancellation)
    {
        using var scenario = await ReadScenarioAsync(arguments, cancellation);
        var mission = scenario.Mission;
        List<UavState[]>? flight = arguments.GetValue(_bound) ? [] : null;
        if (flight is not null)
        {
            MissionKind.Of(mission).CheckBound(mission, new Location("--bound"));
        }

        using var folder = _results.OpenFolder(arguments);
        var traces = folder is null ? null : MissionKind.Of(mission).StartTraces(mission, folder);

        var recorded = flight is not null || traces?.NeedsFrames == true;
        var (result, views) = await FlyAsync(scenario, recorded, folder is null ? 0 : MissionReportPage.MostViews, Record, cancellation);
        traces?.Finish(result);
        var report = MissionKind.ReportOf(mission, result);
        if (flight is not null)
        {
            report = (OffloadReport)report with { UpperBoundMB = await BoundMBAsync(scenario, flight, cancellation) };
        }

        folder?.Create(ReportPage.FileName).Write(MissionReportPage.Of(mission, report, views));
        _results.Deliver(report, folder, arguments, Terminal);

        void Record(MissionFrame frame)
        {
            traces?.Write(frame);
            flight?.Add(((OffloadFrame)frame).Uavs);
        }
    }

    private async Task<(MissionResult Result, MissionFrame[] Views)> FlyAsync(
        Scenario scenario, bool recorded, int historyViews, Action<MissionFrame> record, CancellationToken cancellation)
    {
        await using var silo = await EmbeddedSilo.StartAsync(historyViews);
        var grain = silo.Grains.GetGrain<IMissionGrain>("run");
        await grain.LaunchAsync(new Submission(scenario.Mission) { Recorded = recorded }, scenario.ScheduledInputs, cancellation);
        var status = await Terminal.WithProgressAsync("Flying", progress => grain.FollowToEndAsync(
            update =>
            {
                Array.ForEach(update.Frames, record);
                progress(update.Status.Slot, update.Status.Progress.Slots);
            },
            cancellation));
        var result = status.Result ?? throw (status.Failure is { Infeasible: true } failure
            ? new InfeasibleException(failure.Message)
            : new InvalidOperationException($"the mission failed in slot {status.Slot}. {status.Failure?.Message}"));
        return (result, (await grain.HistoryAsync()).Frames);
    }

    private Task<double> BoundMBAsync(Scenario scenario, List<UavState[]> flight, CancellationToken cancellation) =>
        Terminal.WithProgressAsync(
            "Bounding", _ => Task.Run(() => OffloadKind.BoundMB(scenario, flight, Terminal.Warn, cancellation), cancellation));
}
