using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fleet.Formats.Input;

namespace Fleet.Cli.Service;

internal static class Certificates
{
    /// <summary>A certificate with its private key, from one PKCS #12 or PEM file. Null for no path.</summary>
    public static X509Certificate2? Load(string? path, Terminal terminal)
    {
        if (path is null)
        {
            return null;
        }

        var (at, password) = (InputFile.FromDisk(path).Location, terminal.Variable("FLEET_CERTIFICATE_PASSWORD"));
        try
        {
            // Windows cannot serve TLS with a key that was only ever in memory, so a PEM goes through PKCS #12 too.
            var certificate = !File.ReadAllText(path).Contains("-----BEGIN")
                ? X509CertificateLoader.LoadPkcs12FromFile(path, password)
                : X509CertificateLoader.LoadPkcs12(
                    (password is null
                        ? X509Certificate2.CreateFromPemFile(path)
                        : X509Certificate2.CreateFromEncryptedPemFile(path, password))
                        .Export(X509ContentType.Pkcs12),
                    password: null);
            return certificate.HasPrivateKey ? certificate : throw at.Expected("a certificate with its private key", "no key");
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException or UnauthorizedAccessException)
        {
            throw at.Error(
                "expected a certificate and its key in one PKCS #12 or PEM file, "
                + $"with any password in FLEET_CERTIFICATE_PASSWORD. {failure.Message}");
        }
    }
}
