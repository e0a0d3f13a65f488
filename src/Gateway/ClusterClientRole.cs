using Fleet.Hosting;
using Orleans.Configuration;
using Orleans.Dashboard;

namespace Fleet.Gateway;

/// <summary>Makes a process that has no silo an Orleans client of a cluster. Its start waits until a silo answers.</summary>
/// <param name="waiting">Is told why no silo has answered, each time that the cause changes.</param>
internal sealed class ClusterClientRole(ClusterConnection cluster, Action<string> waiting) : ServiceRole
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(15);

    private string? _lastCause;

    public override void Configure(IHostApplicationBuilder builder) => builder.Services.AddOrleansClient(ConfigureClient);

    private void ConfigureClient(IClientBuilder client)
    {
        client.UseAdoNetClustering(clustering =>
        {
            clustering.Invariant = ClusterConnection.Provider;
            clustering.ConnectionString = cluster.ConnectionString;
        });
        client.Configure<ClusterOptions>(ClusterConnection.NameCluster);
        client.Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = RetryDelay);
        client.Configure<ClientMessagingOptions>(messaging =>
        {
            messaging.ResponseTimeout = ResponseTimeout;
            messaging.MaxMessageBodySize = ClusterConnection.MaxMessageBytes;
        });
        client.UseConnectionRetryFilter(WaitAndRetryAsync);
        if (cluster.Certificate is { } certificate)
        {
            client.UseTls(certificate, tls => ClusterConnection.Pin(tls, certificate));
        }

        client.AddDashboard();
    }

    private async Task<bool> WaitAndRetryAsync(Exception failure, CancellationToken cancellation)
    {
        if (failure.Message != _lastCause)
        {
            _lastCause = failure.Message;
            waiting(failure.Message);
        }

        await Task.Delay(RetryDelay, cancellation);
        return true;
    }
}
