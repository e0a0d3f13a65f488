using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace Fleet.Hosting;

/// <summary>How to join a cluster, and the settings on which all its silos and gateways must agree.</summary>
/// <param name="ConnectionString">The PostgreSQL database that holds the membership table.</param>
/// <param name="Certificate">If given, every connection uses TLS, and both ends must hold this same certificate.</param>
internal sealed record ClusterConnection(string ConnectionString, X509Certificate2? Certificate)
{
    /// <summary>The ADO.NET provider through which Orleans reads the membership table.</summary>
    public const string Provider = "Npgsql";

    public const int MaxMessageBytes = 1 << 30;

    private const string ClusterName = "fleet";

    public static void NameCluster(ClusterOptions cluster)
    {
        cluster.ClusterId = ClusterName;
        cluster.ServiceId = ClusterName;
    }

    /// <summary>Accepts only a peer that shows the given certificate, in either direction.</summary>
    public static void Pin(TlsOptions tls, X509Certificate2 certificate)
    {
        var pinnedHash = certificate.GetCertHash(HashAlgorithmName.SHA256);
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (peer, _, _) => peer.GetCertHash(HashAlgorithmName.SHA256).SequenceEqual(pinnedHash);
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = ClusterName;
    }
}
