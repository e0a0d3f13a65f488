using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Cli.Commands;

namespace Fleet.Cli.Remote;

/// <summary>The commands for missions on a server.</summary>
internal static class MissionCommands
{
    private const string ExampleId = "3f2a9c41d07be6581a2c";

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

    public static Option<string> FleetOption(string description) =>
        new("--fleet") { Description = description, HelpName = "ID" };

    private static Argument<string> MissionArgument() => new("MISSION") { Description = "The id that fleet submit printed." };

    private static RemoteCommand Submit(Terminal terminal)
    {
        var scenario = ScenarioCommand.ScenarioArgument();
        var overrides = ScenarioCommand.SetOption();
        var fleet = FleetOption("The fleet whose UAVs fly it.");
        var idempotencyKey = new Option<string>("--idempotency-key")
        {
            Description = "Makes a repeat of this command give the same mission.",
            HelpName = "KEY",
        };
        return new RemoteCommand(
            "submit", "Sends a scenario and its files to a server, and prints the mission's id.",
            "fleet submit scenario.json --fleet north", terminal, [scenario, overrides, fleet, idempotencyKey], RunAsync);

        async Task RunAsync(RemoteCall call)
        {
            var request = new SubmitRequest(
                call.Arguments.GetRequiredValue(scenario),
                call.Arguments.GetValue(overrides) ?? [],
                call.Arguments.GetValue(fleet),
                call.Arguments.GetValue(idempotencyKey));
            var mission = await RemoteMission.SubmitAsync(call.Server, request, terminal, call.Cancellation);
            call.Report(new JsonObject { ["id"] = mission.Id }, mission.Id);
        }
    }

    private static RemoteCommand List(Terminal terminal)
    {
        var fleet = FleetOption("Only this fleet's.");
        var state = new Option<string>("--state") { Description = "Only those in this state." };
        return new RemoteCommand(
            "list", "Lists the missions on a server, newest first.", "fleet list --state running",
            terminal, [fleet, state], RunAsync);

        Task RunAsync(RemoteCall call)
        {
            List<string> filters = [];
            if (call.Arguments.GetValue(fleet) is { } fleetId)
            {
                filters.Add($"fleet={Uri.EscapeDataString(fleetId)}");
            }

            if (call.Arguments.GetValue(state) is { } stateName)
            {
                filters.Add($"state={Uri.EscapeDataString(stateName)}");
            }

            var path = $"missions?{string.Join('&', filters)}";
            return call.ListAsync(path, "id", "kind", "fleet", "state", "slot", "slots", "name", "waitingFor");
        }
    }

    /// <summary>Makes a command that prints a mission's result.</summary>
    /// <param name="watch">Whether it first follows the mission to its end.</param>
    private static RemoteCommand Result(string name, string description, Terminal terminal, bool watch)
    {
        var id = MissionArgument();
        var output = new Option<string>("--out")
        {
            Description = "Writes result.json and report.html into this folder.",
            HelpName = "DIR",
        };
        return new RemoteCommand(name, description, $"fleet {name} {ExampleId} --json", terminal, [id, output], RunAsync);

        async Task RunAsync(RemoteCall call)
        {
            using var folder = ResultOptions.Open(call.Arguments.GetValue(output));
            var mission = new RemoteMission(call.Server, call.Arguments.GetRequiredValue(id));
            if (watch)
            {
                await mission.WatchAsync(terminal, call.Cancellation);
            }

            await mission.DeliverAsync(call.AsJson, folder, terminal, call.Cancellation);
        }
    }

    /// <summary>Makes a command that changes a mission's state. It has the same name as the API's action.</summary>
    private static RemoteCommand Control(string action, string description, Terminal terminal)
    {
        var id = MissionArgument();
        return new RemoteCommand(action, description, $"fleet {action} {ExampleId}", terminal, [id], RunAsync);

        async Task RunAsync(RemoteCall call)
        {
            var mission = new RemoteMission(call.Server, call.Arguments.GetRequiredValue(id));
            var status = await mission.ControlAsync(action, call.Cancellation);
            call.Report(status, $"Mission {status["id"]} is {status["state"]} at slot {status["slot"]}.");
        }
    }

    private static RemoteCommand Delete(Terminal terminal)
    {
        var id = MissionArgument();
        return new RemoteCommand(
            "delete", "Deletes a mission that has ended from a server.", $"fleet delete {ExampleId}", terminal, [id],
            call => call.DeleteAsync("missions", call.Arguments.GetRequiredValue(id)));
    }
}
