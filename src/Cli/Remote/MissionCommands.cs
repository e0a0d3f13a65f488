using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Cli.Commands;

namespace Fleet.Cli.Remote;

/// <summary>The commands for missions on a server.</summary>
internal static class MissionCommands
{
    private const string SomeId = "3f2a9c41d07be6581a2c";

    public static IEnumerable<Command> All(Terminal terminal) =>
    [
        Submit(terminal),
        List(terminal),
        Result("watch", "Follows a mission on a server until it ends, and prints its result.", terminal, watch: true),
        Result("result", "Prints the result of a completed mission on a server.", terminal, watch: false),
        Control("pause", "Pauses a mission on a server. It keeps its UAVs.", terminal),
        Control("resume", "Resumes a paused mission on a server.", terminal),
        Control("cancel", "Cancels a mission on a server, and frees its UAVs.", terminal),
        Delete(terminal),
    ];

    public static Option<string> FleetOption(string description) => new("--fleet") { Description = description, HelpName = "ID" };

    private static Argument<string> MissionArgument() => new("MISSION") { Description = "The id that fleet submit printed." };

    private static RemoteCommand Submit(Terminal terminal)
    {
        var (scenario, set) = (ScenarioCommand.ScenarioArgument(), ScenarioCommand.SetOption());
        var fleet = FleetOption("The fleet whose UAVs fly it.");
        var key = new Option<string>("--idempotency-key")
        {
            Description = "Makes a repeat of this command give the same mission.",
            HelpName = "KEY",
        };
        return new RemoteCommand(
            "submit", "Sends a scenario and its files to a server, and prints the mission's id.",
            "fleet submit scenario.json --fleet north", terminal,
            [scenario, set, fleet, key],
            async call =>
            {
                var given = call.Arguments;
                var order = new MissionOrder(
                    given.GetRequiredValue(scenario), given.GetValue(set) ?? [], given.GetValue(fleet), given.GetValue(key));
                var mission = await RemoteMission.SubmitAsync(call.Server, order, terminal, call.Cancellation);
                call.Report(new JsonObject { ["id"] = mission.Id }, mission.Id);
            });
    }

    private static RemoteCommand List(Terminal terminal)
    {
        Option<string>[] filters =
            [FleetOption("Only this fleet's."), new("--state") { Description = "Only those in this state." }];
        return new RemoteCommand(
            "list", "Lists the missions on a server, newest first.", "fleet list --state running", terminal, [.. filters], call =>
        {
            var query = filters.Where(filter => call.Arguments.GetValue(filter) is not null)
                .Select(filter => $"{filter.Name[2..]}={Uri.EscapeDataString(call.Arguments.GetValue(filter)!)}");
            return call.ListAsync(
                $"missions?{string.Join('&', query)}", "id", "kind", "fleet", "state", "slot", "slots", "name", "waitingFor");
        });
    }

    private static RemoteCommand Result(string name, string description, Terminal terminal, bool watch)
    {
        var (id, folder) = (MissionArgument(), new Option<string>("--out")
        {
            Description = "Writes result.json and report.html into this folder.",
            HelpName = "DIR",
        });
        return new RemoteCommand(name, description, $"fleet {name} {SomeId} --json", terminal, [id, folder], async call =>
        {
            using var output = ResultOptions.Open(call.Arguments.GetValue(folder));
            var mission = new RemoteMission(call.Server, call.Arguments.GetRequiredValue(id));
            await (watch ? mission.WatchAsync(terminal, call.Cancellation) : Task.CompletedTask);
            await mission.DeliverAsync(call.AsJson, output, terminal, call.Cancellation);
        });
    }

    private static RemoteCommand Control(string name, string description, Terminal terminal)
    {
        var id = MissionArgument();
        return new RemoteCommand(name, description, $"fleet {name} {SomeId}", terminal, [id], async call =>
        {
            var status = await new RemoteMission(call.Server, call.Arguments.GetRequiredValue(id))
                .ControlAsync(name, call.Cancellation);
            call.Report(status, $"Mission {status["id"]} is {status["state"]} at slot {status["slot"]}.");
        });
    }

    private static RemoteCommand Delete(Terminal terminal)
    {
        var id = MissionArgument();
        return new RemoteCommand(
            "delete", "Deletes a mission that has ended from a server.", $"fleet delete {SomeId}", terminal, [id], call =>
                call.DeleteAsync("missions", call.Arguments.GetRequiredValue(id)));
    }
}
