using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fleet.Formats.Input;

namespace Fleet.Cli.Service;

/// <summary>Loads the TLS certificates that flags name.</summary>
internal static class Certificates
{
    private const string PasswordVariable = "FLEET_CERTIFICATE_PASSWORD";

    /// <summary>Loads a certificate with its private key from one PKCS #12 or PEM file. Returns null for no path.</summary>
    public static X509Certificate2? Load(string? path, Terminal terminal)
    {
        if (path is null)
        {
            return null;
        }

        var at = InputFile.FromDisk(path).Location;
        var password = terminal.Variable(PasswordVariable);
        try
        {
            var isPem = File.ReadAllText(path).Contains("-----BEGIN");
            var certificate = isPem ? LoadPem(path, password) : X509CertificateLoader.LoadPkcs12FromFile(path, password);
            if (!certificate.HasPrivateKey)
            {
                throw at.Expected("a certificate with its private key", "no key");
            }

            return certificate;
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException or UnauthorizedAccessException)
        {
            throw at.Error(
                "expected a certificate and its key in one PKCS #12 or PEM file, "
                + $"with any password in {PasswordVariable}. {failure.Message}");
        }
    }

    private static X509Certificate2 LoadPem(string path, string? password)
    {
        var certificate = password is null
            ? X509Certificate2.CreateFromPemFile(path)
            : X509Certificate2.CreateFromEncryptedPemFile(path, password);

        // Windows cannot serve TLS with a key that was only ever in memory, so a PEM goes through PKCS #12 too.
        return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null);
    }
}
