using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Dashboard;
using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Commands;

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
        var format = MissionKind.Of(mission) as PlannedKind ?? throw new Location("fleet plan").Expected(
            "a corridor or hover mission", $"the kind {mission.Kind}, which is decided slot by slot. Use fleet run");
        using var folder = _results.OpenFolder(arguments);
        using var export = OpenExport(arguments, mission);
        var traces = folder is null ? null : format.StartTraces(mission, folder);

        var result = await Terminal.WithProgressAsync(
            "Planning", _ => Task.Run(() => format.Plan(mission, cancellation), cancellation).WaitAsync(cancellation));
        traces?.Finish(result);
        var written = export?.Write(format.PathOf(mission, result, Terminal.Warn), Terminal.Warn);
        var report = MissionKind.ReportOf(mission, result);
        folder?.Create(ReportPage.FileName).Write(MissionReportPage.Of(mission, report, views: []));
        cancellation.ThrowIfCancellationRequested();
        export?.Commit();
        _results.Deliver(report, folder, arguments, Terminal);
        if (written is not null)
        {
            Terminal.Say(written);
        }
    }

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
                "one in metres only. Give places as lat and lon, or say where (0, 0) lies with \"origin\": {\"lat\": …, \"lon\": …}");
        }

        return File.Exists(path) && InputsOf(arguments).Contains(Path.GetFullPath(path))
            ? throw new Location(path).Expected("a file to write", "one that the scenario reads. It was left as it is")
            : new ExportFile(path);
    }

    // Routes and nodes come in the same formats as exports, so a slip could write over one.
    private static IEnumerable<string> InputsOf(ParseResult arguments)
    {
        var path = Path.GetFullPath(arguments.GetRequiredValue<string>("SCENARIO"));
        var scenario = JsonFile.Read(InputFile.FromDisk(path))!.AsObject();
        Array.ForEach(arguments.GetValue<string[]>("--set") ?? [], assignment => Override.Apply(scenario, assignment));
        return scenario.Select(field => (field.Value as JsonObject)?["file"]?.ToString()).OfType<string>()
            .Select(file => Path.GetFullPath(file, Path.GetDirectoryName(path)!)).Append(path);
    }
}
