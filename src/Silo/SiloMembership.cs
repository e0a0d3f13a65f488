using System.Net;
using System.Net.Sockets;
using Fleet.Hosting;
using Microsoft.AspNetCore.Connections;
using Orleans.Configuration;

namespace Fleet.Silo;

/// <summary>A silo's place in a cluster. A port of 0 is any free one, which the others learn from the database.</summary>
/// <param name="Address">Where the other silos and the gateways reach it.</param>
internal sealed record SiloEndpoints(ClusterConnection Cluster, IPAddress Address, int SiloPort, int GatewayPort);

/// <summary>Makes a silo either a whole cluster by itself or one member of a cluster.</summary>
internal static class SiloMembership
{
    // Three missed probes end a silo, but no sooner than three of the longest timeout after its last message.
    // With Orleans' defaults, the missions of a frozen silo would stand still for a minute.
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan MembershipTablePeriod = TimeSpan.FromSeconds(3);

    /// <summary>Makes the silo the whole cluster. Only its own process can call it.</summary>
    public static ISiloBuilder UseAlone(this ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(gatewayPort: 0);

        // Orleans insists on listening. A lone silo never dials itself, so any port will do, and every caller is refused.
        silo.Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0));
        silo.Configure<SiloConnectionOptions>(
            connections => connections.ConfigureSiloInboundConnection(inbound => inbound.Use(_ => RefuseAsync)));

        // No call crosses a network, and one that is slow on a busy machine is not lost.
        silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromHours(1));
        return silo;
    }

    /// <summary>Joins the silo to the others that share its PostgreSQL database.</summary>
    public static ISiloBuilder UseCluster(this ISiloBuilder silo, SiloEndpoints endpoints)
    {
        silo.UseAdoNetClustering(clustering =>
        {
            clustering.Invariant = ClusterConnection.Provider;
            clustering.ConnectionString = endpoints.Cluster.ConnectionString;
        });
        var siloPort = ChoosePort(endpoints.Address, endpoints.SiloPort);
        var gatewayPort = ChoosePort(endpoints.Address, endpoints.GatewayPort);
        silo.ConfigureEndpoints(endpoints.Address, siloPort, gatewayPort);
        silo.Configure<ClusterOptions>(ClusterConnection.NameCluster);
        silo.Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = ClusterConnection.MaxMessageBytes);
        silo.Configure<ClusterMembershipOptions>(DetectFailuresQuickly);
        if (endpoints.Cluster.Certificate is { } certificate)
        {
            silo.UseTls(certificate, tls => ClusterConnection.Pin(tls, certificate));
        }

        return silo;
    }

    private static void DetectFailuresQuickly(ClusterMembershipOptions membership)
    {
        membership.MaxProbeTimeout = ProbeTimeout;
        membership.MinProbeTimeout = ProbeTimeout;
        membership.ProbeTimeout = ProbeTimeout;
        membership.IAmAliveTablePublishTimeout = MembershipTablePeriod;
        membership.TableRefreshTimeout = MembershipTablePeriod;
    }

    private static Task RefuseAsync(ConnectionContext connection)
    {
        connection.Abort();
        return Task.CompletedTask;
    }

    private static int ChoosePort(IPAddress address, int wantedPort)
    {
        if (wantedPort > 0)
        {
            return wantedPort;
        }

        using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(address, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
