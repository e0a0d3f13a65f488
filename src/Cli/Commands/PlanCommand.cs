using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Dashboard;
using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Commands;

/// <summary><c>fleet plan</c> calls a mission's planner directly, without grains, and can export the flight plan.</summary>
internal sealed class PlanCommand : ScenarioCommand
{
    private readonly ResultOptions _results;

    private readonly Option<string> _export = new("--export")
    {
        Description = $"Writes the flight plan, in the format that the name ends in: {ExportFile.Extensions}.",
        HelpName = "FILE",
    };

    public PlanCommand(Terminal terminal)
        : base("plan", "Plans a corridor or hover mission, with no silo.", "fleet plan scenario.json --export flight.plan",
            terminal)
    {
        _results = new ResultOptions(this);
        Add(_export);
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        using var scenario = await ReadScenarioAsync(arguments, cancellation);
        var mission = scenario.Mission;
        if (MissionKind.Of(mission) is not PlannedKind kind)
        {
            throw new Location("fleet plan").Expected(
                "a corridor or hover mission", $"the kind {mission.Kind}, which is decided slot by slot. Use fleet run");
        }

        using var folder = _results.OpenFolder(arguments);
        using var export = OpenExport(arguments, mission);
        var traces = folder is null ? null : kind.StartTraces(mission, folder);

        var result = await Terminal.WithProgressAsync(
            "Planning", _ => Task.Run(() => kind.Plan(mission, cancellation), cancellation).WaitAsync(cancellation));
        traces?.Finish(result, Terminal.Warn);
        var exportMessage = export?.Write(kind.PathOf(mission, result, Terminal.Warn, cancellation), Terminal.Warn);
        var report = MissionKind.ReportOf(mission, result);
        folder?.Create(ReportPage.FileName).Write(MissionReportPage.Of(mission, report, views: []));

        cancellation.ThrowIfCancellationRequested();
        export?.Commit();
        _results.Deliver(report, folder, arguments, Terminal);
        if (exportMessage is not null)
        {
            Terminal.Say(exportMessage);
        }
    }

    /// <summary>Opens the file that <c>--export</c> names, or returns null without that option.</summary>
    private ExportFile? OpenExport(ParseResult arguments, Mission mission)
    {
        if (arguments.GetValue(_export) is not { } path)
        {
            return null;
        }

        if (mission.Origin is null)
        {
            throw new Location("--export").Expected(
                "a mission with a place on Earth",
                "one in metres only. Give places as lat and lon, "
                    + "or say where (0, 0) lies with \"origin\": {\"lat\": …, \"lon\": …}");
        }

        // Routes and nodes come in the same formats as exports, so a slip could write over one.
        if (File.Exists(path) && InputPaths(arguments).Contains(Path.GetFullPath(path)))
        {
            throw new Location(path).Expected("a file to write", "one that the scenario reads. It was left as it is");
        }

        return new ExportFile(path);
    }

    /// <summary>Returns the full paths of the scenario and of the files that its top-level fields name.</summary>
    private IEnumerable<string> InputPaths(ParseResult arguments)
    {
        var scenarioPath = Path.GetFullPath(PathOf(arguments));
        var scenario = JsonFile.Read(InputFile.FromDisk(scenarioPath))!.AsObject();
        foreach (var assignment in OverridesOf(arguments))
        {
            Override.Apply(scenario, assignment);
        }

        var scenarioFolder = Path.GetDirectoryName(scenarioPath)!;
        foreach (var (_, field) in scenario)
        {
            if (field is JsonObject source && source["file"] is { } file)
            {
                yield return Path.GetFullPath(file.ToString(), scenarioFolder);
            }
        }

        yield return scenarioPath;
    }
}
