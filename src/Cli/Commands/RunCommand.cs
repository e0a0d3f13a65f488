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

/// <summary><c>fleet run</c> flies a mission to its end, in an embedded silo or on a server, and prints the result.</summary>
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

    protected override Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var url = arguments.GetValue(_server);
        var fleet = arguments.GetValue(_fleet);
        if (url is null && fleet is not null)
        {
            throw new Location("--fleet").Expected("--server too, since fleets live on a server", "none");
        }

        if (url is not null && arguments.GetValue(_bound))
        {
            throw new Location("--bound").Expected("a run in the embedded silo", "--server");
        }

        return url is null ? RunEmbeddedAsync(arguments, cancellation) : RunOnServerAsync(url, fleet, arguments, cancellation);
    }

    /// <summary>Submits the mission and follows it. Stopping the command cancels the mission on the server.</summary>
    private async Task RunOnServerAsync(string url, string? fleet, ParseResult arguments, CancellationToken cancellation)
    {
        using var server = new ApiClient(url, Terminal.Variable(Terminal.ApiKeyVariable));
        using var folder = _results.OpenFolder(arguments);
        var request = new SubmitRequest(PathOf(arguments), OverridesOf(arguments), fleet);
        var mission = await RemoteMission.SubmitAsync(server, request, Terminal, cancellation);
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

    private async Task RunEmbeddedAsync(ParseResult arguments, CancellationToken cancellation)
    {
        using var scenario = await ReadScenarioAsync(arguments, cancellation);
        var mission = scenario.Mission;
        var kind = MissionKind.Of(mission);

        // The UAVs' states in each slot, which are kept only for the upper bound.
        List<UavState[]>? flight = null;
        if (arguments.GetValue(_bound))
        {
            kind.CheckBound(mission, new Location("--bound"));
            flight = [];
        }

        using var folder = _results.OpenFolder(arguments);
        var traces = folder is null ? null : kind.StartTraces(mission, folder);

        var needsFrames = flight is not null || traces is { NeedsFrames: true };
        var historyViews = folder is null ? 0 : MissionReportPage.MaxViews;
        var (result, views) = await FlyAsync(scenario, needsFrames, historyViews, Record, cancellation);
        traces?.Finish(result, Terminal.Warn);
        var report = MissionKind.ReportOf(mission, result);
        if (flight is not null)
        {
            var upperBoundMB = await BoundMBAsync(scenario, flight, cancellation);
            report = (OffloadReport)report with { UpperBoundMB = upperBoundMB };
        }

        folder?.Create(ReportPage.FileName).Write(MissionReportPage.Of(mission, report, views));
        _results.Deliver(report, folder, arguments, Terminal);

        void Record(MissionFrame frame)
        {
            traces?.Write(frame);
            flight?.Add(((OffloadFrame)frame).Uavs);
        }
    }

    /// <summary>Flies the mission in an embedded silo, and returns its result with the views for its report.</summary>
    /// <param name="needsFrames">Whether <paramref name="record"/> must get the frame of every slot.</param>
    private async Task<(MissionResult Result, MissionFrame[] Views)> FlyAsync(
        Scenario scenario, bool needsFrames, int historyViews, Action<MissionFrame> record, CancellationToken cancellation)
    {
        await using var silo = await EmbeddedSilo.StartAsync(historyViews);
        var grain = silo.Grains.GetGrain<IMissionGrain>("run");
        var submission = new Submission(scenario.Mission) { Recorded = needsFrames };
        await grain.LaunchAsync(submission, scenario.ScheduledInputs, cancellation);
        var status = await Terminal.WithProgressAsync("Flying", FollowAsync);
        if (status.Result is not { } result)
        {
            throw FailureOf(status);
        }

        var history = await grain.HistoryAsync();
        return (result, history.Frames);

        Task<MissionStatus> FollowAsync(Action<double, double?> progress) => grain.FollowToEndAsync(
            update =>
            {
                foreach (var frame in update.Frames)
                {
                    record(frame);
                }

                progress(update.Status.Slot, update.Status.Progress.Slots);
            },
            cancellation);
    }

    private static Exception FailureOf(MissionStatus status) => status.Failure switch
    {
        { Infeasible: true } failure => new InfeasibleException(failure.Message),
        { BadInput: true } failure => new InputException(failure.Message),
        _ => new InvalidOperationException($"the mission failed in slot {status.Slot}. {status.Failure?.Message}"),
    };

    private Task<double> BoundMBAsync(Scenario scenario, List<UavState[]> flight, CancellationToken cancellation) =>
        Terminal.WithProgressAsync(
            "Bounding", _ => Task.Run(() => OffloadKind.BoundMB(scenario, flight, Terminal.Warn, cancellation), cancellation));
}
