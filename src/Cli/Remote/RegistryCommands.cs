using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Gateway;

namespace Fleet.Cli.Remote;

/// <summary>The commands for a server's fleets, UAVs and keys.</summary>
internal sealed class RegistryCommands(Terminal terminal)
{
    private readonly Argument<string> _fleet = new("FLEET") { Description = "A fleet's id." };
    private readonly Argument<string> _uav = new("UAV") { Description = "A UAV's id." };
    private readonly Option<string> _name = new("--name") { Description = "A name for people to read." };

    public IEnumerable<Command> All => [Fleets(), Uavs(), Keys()];

    private Command Fleets()
    {
        var ceiling = new Option<double?>("--ceiling-m")
        {
            Description = "The highest that a mission is lifted to clear the others. [default: 120]",
            HelpName = "N",
        };
        return new Command("fleets", "Manages a server's fleets.\n\nExample: fleet fleets add north")
        {
            new RemoteCommand("list", "Lists fleets.", "fleet fleets list", terminal, [],
                call => call.ListAsync("fleets", "id", "ceilingM", "name")),
            new RemoteCommand("add", "Makes a fleet.", "fleet fleets add north --name \"North depot\"", terminal,
                [_fleet, _name, ceiling], call => call.PostAsync(
                    "fleets",
                    new JsonObject
                    {
                        ["id"] = FleetOf(call),
                        ["name"] = call.Arguments.GetValue(_name),
                        ["ceilingM"] = call.Arguments.GetValue(ceiling),
                    },
                    fleet => $"Made fleet {fleet["id"]}.")),
            new RemoteCommand("remove", "Deletes a fleet with its UAVs, keys and ended missions.", "fleet fleets remove north",
                terminal, [_fleet],
                call => call.DeleteAsync("fleets", FleetOf(call))),
        };
    }

    private Command Uavs()
    {
        var charge = new Option<double?>("--charge-wh")
        {
            Description = "The charge that it now has. [default: full]",
            HelpName = "N",
        };
        return new Command("uavs", "Manages a fleet's UAVs.\n\nExample: fleet uavs list north")
        {
            new RemoteCommand("list", "Lists a fleet's UAVs.", "fleet uavs list north", terminal, [_fleet], call =>
                call.ListAsync(Api.Path("fleets", FleetOf(call), "uavs"), "id", "state", "airframe", "chargeWh", "batteryWh",
                    "home", "mission")),
            AddUav(),
            new RemoteCommand("recharge", "Records a UAV's charge. A lost UAV then counts as found.",
                "fleet uavs recharge north u1", terminal, [_fleet, _uav, charge],
                call => call.PostAsync(
                    Api.Path("fleets", FleetOf(call), "uavs", UavOf(call), "recharge"),
                    new JsonObject { ["chargeWh"] = call.Arguments.GetValue(charge) },
                    uav => $"UAV {uav["id"]} is ready{(uav["chargeWh"] is { } chargeWh ? $" with {chargeWh} Wh" : "")}.")),
            new RemoteCommand(
                "remove", "Removes a UAV that is not flying.", "fleet uavs remove north u1", terminal, [_fleet, _uav],
                call => call.DeleteAsync("fleets", FleetOf(call), "uavs", UavOf(call))),
        };
    }

    private RemoteCommand AddUav()
    {
        var airframe = new Option<string>("--airframe")
        {
            Description = "A built-in airframe, or an airframe file. [default: rotary]",
        };
        var battery = new Option<double?>("--battery-wh")
        {
            Description = "The battery's capacity. [default: unlimited]",
            HelpName = "N",
        };
        var metres = new Option<string>("--home-m") { Description = "Its home, for missions in metres.", HelpName = "X,Y" };
        var degrees = new Option<string>("--home") { Description = "Its home, for missions in degrees.", HelpName = "LAT,LON" };
        return new RemoteCommand(
            "add", "Registers a UAV.", "fleet uavs add north u1 --airframe hexacopter --battery-wh 250 --home 52.66,-8.63",
            terminal,
            [_fleet, _uav, airframe, battery, degrees, metres],
            call => call.PostAsync(
                Api.Path("fleets", FleetOf(call), "uavs"),
                new JsonObject
                {
                    ["id"] = UavOf(call),
                    ["airframe"] = call.Arguments.GetValue(airframe) is var name
                        && name?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true
                        ? JsonFile.Read(InputFile.FromDisk(name))
                        : name,
                    ["batteryWh"] = call.Arguments.GetValue(battery),
                    ["home"] = Pair(call, metres, "xM", "yM").Concat(Pair(call, degrees, "lat", "lon"))
                        .ToArray() is { Length: > 0 } home ? new JsonObject(home) : null,
                },
                uav => $"Registered UAV {uav["id"]}."));
    }

    private Command Keys()
    {
        var role = new Argument<string>("ROLE") { Description = "operator, viewer or device." };
        var id = new Argument<string>("KEY-ID") { Description = "The key's id, as listed." };
        return new Command("keys", "Manages a server's keys.\n\nExample: fleet keys add north operator")
        {
            new RemoteCommand("list", "Lists keys, without their secrets.", "fleet keys list", terminal, [],
                call => call.ListAsync("keys", "id", "fleet", "role", "name")),
            new RemoteCommand("add", "Makes a key, and prints its secret this once.", "fleet keys add north viewer --name wall",
                terminal, [_fleet, role, _name],
                call => call.PostAsync(
                    "keys",
                    new JsonObject
                    {
                        ["fleet"] = FleetOf(call),
                        ["role"] = call.Arguments.GetValue(role),
                        ["name"] = call.Arguments.GetValue(_name),
                    },
                    key => (string)key["key"]!)),
            new RemoteCommand("revoke", "Revokes a key.", "fleet keys revoke 81d0c4e7a95b3f26d1e8", terminal, [id],
                call => call.DeleteAsync("keys", call.Arguments.GetRequiredValue(id))),
        };
    }

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Pair(
        Call call, Option<string> option, string first, string second) =>
        call.Arguments.GetValue(option) is not { } text ? []
        : text.Split(',') is [var left, var right] && Number(left) is { } a && Number(right) is { } b
            ? [new(first, a), new(second, b)]
        : throw new Location(option.Name).Expected($"two numbers, as {option.HelpName}", Wording.Quote(text));

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    private string FleetOf(Call call) => call.Arguments.GetRequiredValue(_fleet);

    private string UavOf(Call call) => call.Arguments.GetRequiredValue(_uav);
}
