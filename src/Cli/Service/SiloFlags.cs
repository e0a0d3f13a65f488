using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Fleet.Formats.Input;
using Fleet.Hosting;
using Fleet.Silo;
using Fleet.Storage;

namespace Fleet.Cli.Service;

/// <summary>The options of a process that runs a silo.</summary>
internal sealed class SiloFlags
{
    private readonly Option<string> _address = new("--address")
    {
        Description = "The address or host name at which the cluster reaches this silo.",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private readonly NumberFlag<int> _siloPort = new(
        "--silo-port", "The port for other silos. 0 is any free port.", defaultValue: 0, min: 0, max: IPEndPoint.MaxPort);

    private readonly NumberFlag<int> _gatewayPort = new(
        "--gateway-port", "The port for gateways. 0 is any free port.", defaultValue: 0, min: 0, max: IPEndPoint.MaxPort);

    private readonly NumberFlag<double> _retainDays = new(
        "--retain-days", "Deletes a mission this long after it ends. 0 keeps it.", defaultValue: 0, min: 0, max: 100_000);

    private readonly NumberFlag<long> _maxLoad = new(
        "--max-load", "The most load of all unfinished missions. A simulated client is 1, and takes about 100 bytes.",
        SiloRole.DefaultMaxLoad, min: 1, max: 1L << 50);

    public SiloFlags(Command command)
    {
        command.AddOptions(_retainDays, _maxLoad, _address, _siloPort, _gatewayPort);
    }

    /// <param name="cluster">Null for a silo that is the whole cluster.</param>
    public SiloRole Read(Database database, ClusterConnection? cluster, ParseResult arguments, Terminal terminal)
    {
        var retainDays = arguments.GetValue(_retainDays);
        return new SiloRole(database)
        {
            Endpoints = cluster is null ? null : ReadEndpoints(cluster, arguments, terminal),
            Retention = retainDays > 0 ? TimeSpan.FromDays(retainDays) : null,
            MaxLoad = arguments.GetValue(_maxLoad),
        };
    }

    public IPAddress Address(ParseResult arguments) => Resolve(arguments.GetRequiredValue(_address));

    private SiloEndpoints ReadEndpoints(ClusterConnection cluster, ParseResult arguments, Terminal terminal)
    {
        var address = Address(arguments);
        if (cluster.Certificate is null && !IPAddress.IsLoopback(address))
        {
            terminal.Warn(
                $"whoever can reach this silo at {address} has full control. Use --cluster-certificate, or a private network.");
        }

        return new SiloEndpoints(cluster, address, arguments.GetValue(_siloPort), arguments.GetValue(_gatewayPort));
    }

    /// <summary>Returns an address of a host name, IPv4 if it has one.</summary>
    private static IPAddress Resolve(string name)
    {
        try
        {
            return Dns.GetHostAddresses(name).OrderBy(address => address.AddressFamily).First();
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new Location("--address").Expected("one address or name of this machine", Wording.Quote(name));
        }
    }
}
