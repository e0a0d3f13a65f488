using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Fleet.Cli.Tests.Service;

internal static class TestCertificate
{
    /// <summary>Makes a self-signed certificate, and writes it with its key into one PEM file.</summary>
    public static (string Path, string Thumbprint) Write(Scratch scratch)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=fleet", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return (scratch.Write($"{certificate.Thumbprint}.pem",
            $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}"), certificate.Thumbprint);
    }
}
