using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fleet.Storage.Databases;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace Fleet.Silo;

/// <summary>How a silo of a cluster is reached. A port of 0 is any free one, which the others learn from the database.</summary>
internal sealed record SiloEndpoints(IPAddress Address, int SiloPort, int GatewayPort);

/// <summary>A silo's or a gateway's place among the others.</summary>
internal static class Clustering
{
    private const string ClusterName = "fleet";
    private const string Provider = "Npgsql";
    private const int LargestMessageBytes = 1 << 30;

    /// <summary>A silo that is the whole cluster. Only its own process can call it.</summary>
    public static ISiloBuilder UseAlone(this ISiloBuilder silo) => silo
        .UseLocalhostClustering(gatewayPort: 0)

        // Orleans insists on listening. A lone silo never dials itself, so any port will do, and every caller is turned away.
        .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0))
        .Configure<SiloConnectionOptions>(
            connections => connections.ConfigureSiloInboundConnection(inbound => inbound.Use(_ => TurnAwayAsync)))

        // No call crosses a network, and one that is slow on a busy machine is not lost.
        .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromHours(1));

    /// <param name="certificate">If given, every connection is TLS, and both ends must hold this same certificate.</param>
    public static ISiloBuilder UseCluster(
        this ISiloBuilder silo, PostgresDatabase database, SiloEndpoints endpoints, X509Certificate2? certificate)
    {
        silo.UseAdoNetClustering(options => (options.Invariant, options.ConnectionString) = (Provider, database.ConnectionString))
            .ConfigureEndpoints(endpoints.Address, PortFor(endpoints.Address, endpoints.SiloPort),
                PortFor(endpoints.Address, endpoints.GatewayPort))
            .Configure<ClusterOptions>(Name)
            .Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = LargestMessageBytes)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // Three missed probes end a silo, but no sooner than three of the longest timeout after its last message.
                // With the defaults, the missions of a frozen silo would stand for a minute.
                membership.ProbeTimeout = membership.MinProbeTimeout = membership.MaxProbeTimeout = TimeSpan.FromSeconds(2);
                (membership.IAmAliveTablePublishTimeout, membership.TableRefreshTimeout) =
                    (TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(3));
            });
        return certificate is null ? silo : silo.UseTls(certificate, tls => Pin(tls, certificate));
    }

    public static IClientBuilder UseCluster(
        this IClientBuilder client, PostgresDatabase database, X509Certificate2? certificate, Action<string> waiting)
    {
        client.UseAdoNetClustering(
            options => (options.Invariant, options.ConnectionString) = (Provider, database.ConnectionString))
            .Configure<ClusterOptions>(Name)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))
            .Configure<ClientMessagingOptions>(messaging =>
                (messaging.ResponseTimeout, messaging.MaxMessageBodySize) = (TimeSpan.FromSeconds(15), LargestMessageBytes))
            .UseConnectionRetryFilter(async (failure, cancellation) =>
            {
                waiting(failure.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
                return true;
            });
        return certificate is null ? client : client.UseTls(certificate, tls => Pin(tls, certificate));
    }

    private static void Name(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = ClusterName;

    private static Task TurnAwayAsync(ConnectionContext connection)
    {
        connection.Abort();
        return Task.CompletedTask;
    }

    private static void Pin(TlsOptions tls, X509Certificate2 certificate)
    {
        var pinned = certificate.GetCertHash(HashAlgorithmName.SHA256);
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (remote, _, _) => remote.GetCertHash(HashAlgorithmName.SHA256).SequenceEqual(pinned);
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = ClusterName;
    }

    private static int PortFor(IPAddress address, int wanted)
    {
        if (wanted > 0)
        {
            return wanted;
        }

        using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(address, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
