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

    public IEnumerable<Command> All =>
    [
        new Command("fleets", "Manages a server's fleets.\n\nExample: fleet fleets add north")
        {
            ListFleets(), AddFleet(), RemoveFleet(),
        },
        new Command("uavs", "Manages a fleet's UAVs.\n\nExample: fleet uavs list north")
        {
            ListUavs(), AddUav(), RechargeUav(), RemoveUav(),
        },
        new Command("keys", "Manages a server's keys.\n\nExample: fleet keys add north operator")
        {
            ListKeys(), AddKey(), RevokeKey(),
        },
    ];

    private RemoteCommand ListFleets() => new(
        "list", "Lists fleets.", "fleet fleets list", terminal, [],
        call => call.ListAsync("fleets", "id", "ceilingM", "name"));

    private RemoteCommand AddFleet()
    {
        var ceiling = new Option<double?>("--ceiling-m")
        {
            Description = "The highest that a mission is lifted to clear the others. [default: 120]",
            HelpName = "N",
        };
        return new RemoteCommand(
            "add", "Makes a fleet.", "fleet fleets add north --name \"North depot\"",
            terminal, [_fleet, _name, ceiling], RunAsync);

        Task RunAsync(RemoteCall call)
        {
            var body = new JsonObject
            {
                ["id"] = FleetOf(call),
                ["name"] = call.Arguments.GetValue(_name),
                ["ceilingM"] = call.Arguments.GetValue(ceiling),
            };
            return call.PostAsync("fleets", body, fleet => $"Made fleet {fleet["id"]}.");
        }
    }

    private RemoteCommand RemoveFleet() => new(
        "remove", "Deletes a fleet with its UAVs, keys and ended missions.", "fleet fleets remove north", terminal, [_fleet],
        call => call.DeleteAsync("fleets", FleetOf(call)));

    private RemoteCommand ListUavs() => new(
        "list", "Lists a fleet's UAVs.", "fleet uavs list north", terminal, [_fleet],
        call => call.ListAsync(UavsPath(call), "id", "state", "airframe", "chargeWh", "batteryWh", "home", "mission"));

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
            terminal, [_fleet, _uav, airframe, battery, degrees, metres], RunAsync);

        Task RunAsync(RemoteCall call)
        {
            var path = UavsPath(call);
            var body = new JsonObject
            {
                ["id"] = UavOf(call),
                ["airframe"] = ReadAirframe(call.Arguments.GetValue(airframe)),
                ["batteryWh"] = call.Arguments.GetValue(battery),
                ["home"] = ReadHome(call.Arguments, metres, degrees),
            };
            return call.PostAsync(path, body, uav => $"Registered UAV {uav["id"]}.");
        }
    }

    private RemoteCommand RechargeUav()
    {
        var charge = new Option<double?>("--charge-wh")
        {
            Description = "The charge that it now has. [default: full]",
            HelpName = "N",
        };
        return new RemoteCommand(
            "recharge", "Records a UAV's charge. A lost UAV then counts as found.", "fleet uavs recharge north u1",
            terminal, [_fleet, _uav, charge], RunAsync);

        Task RunAsync(RemoteCall call)
        {
            var path = Api.Path("fleets", FleetOf(call), "uavs", UavOf(call), "recharge");
            var body = new JsonObject { ["chargeWh"] = call.Arguments.GetValue(charge) };
            return call.PostAsync(path, body, Describe);
        }

        static string Describe(JsonNode uav) =>
            uav["chargeWh"] is { } chargeWh ? $"UAV {uav["id"]} is ready with {chargeWh} Wh." : $"UAV {uav["id"]} is ready.";
    }

    private RemoteCommand RemoveUav() => new(
        "remove", "Removes a UAV that is not flying.", "fleet uavs remove north u1", terminal, [_fleet, _uav],
        call => call.DeleteAsync("fleets", FleetOf(call), "uavs", UavOf(call)));

    private RemoteCommand ListKeys() => new(
        "list", "Lists keys, without their secrets.", "fleet keys list", terminal, [],
        call => call.ListAsync("keys", "id", "fleet", "role", "name"));

    private RemoteCommand AddKey()
    {
        var role = new Argument<string>("ROLE") { Description = "operator, viewer or device." };
        return new RemoteCommand(
            "add", "Makes a key, and prints its secret this once.", "fleet keys add north viewer --name wall",
            terminal, [_fleet, role, _name], RunAsync);

        Task RunAsync(RemoteCall call)
        {
            var body = new JsonObject
            {
                ["fleet"] = FleetOf(call),
                ["role"] = call.Arguments.GetValue(role),
                ["name"] = call.Arguments.GetValue(_name),
            };
            return call.PostAsync("keys", body, key => (string)key["key"]!);
        }
    }

    private RemoteCommand RevokeKey()
    {
        var id = new Argument<string>("KEY-ID") { Description = "The key's id, as listed." };
        return new RemoteCommand(
            "revoke", "Revokes a key.", "fleet keys revoke 81d0c4e7a95b3f26d1e8", terminal, [id],
            call => call.DeleteAsync("keys", call.Arguments.GetRequiredValue(id)));
    }

    /// <summary>Returns the contents of a .json file. Any other name is that of a built-in airframe, and is sent as is.</summary>
    private static JsonNode? ReadAirframe(string? name)
    {
        if (name is not null && name.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            return JsonFile.Read(InputFile.FromDisk(name));
        }

        return name;
    }

    /// <summary>Returns the coordinates that the two options give, or null if neither is given.</summary>
    private static JsonObject? ReadHome(ParseResult arguments, Option<string> metres, Option<string> degrees)
    {
        var home = new JsonObject();
        if (ReadPair(arguments, metres) is var (xM, yM))
        {
            home["xM"] = xM;
            home["yM"] = yM;
        }

        if (ReadPair(arguments, degrees) is var (latitude, longitude))
        {
            home["lat"] = latitude;
            home["lon"] = longitude;
        }

        return home.Count > 0 ? home : null;
    }

    /// <summary>Reads two finite numbers with a comma between them. Returns null if the option is not given.</summary>
    private static (double First, double Second)? ReadPair(ParseResult arguments, Option<string> option)
    {
        if (arguments.GetValue(option) is not { } text)
        {
            return null;
        }

        var parts = text.Split(',');
        if (parts.Length != 2 || !TryParseFinite(parts[0], out var first) || !TryParseFinite(parts[1], out var second))
        {
            throw new Location(option.Name).Expected($"two numbers, as {option.HelpName}", Wording.Quote(text));
        }

        return (first, second);
    }

    private static bool TryParseFinite(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    private string FleetOf(RemoteCall call) => call.Arguments.GetRequiredValue(_fleet);

    private string UavOf(RemoteCall call) => call.Arguments.GetRequiredValue(_uav);

    private string UavsPath(RemoteCall call) => Api.Path("fleets", FleetOf(call), "uavs");
}
