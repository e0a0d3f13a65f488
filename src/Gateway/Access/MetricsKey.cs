using System.Security.Cryptography;
using System.Text;

namespace Fleet.Gateway.Access;

/// <summary>A key that opens only the route that carries it as metadata, so that a scraper need not hold the admin's.</summary>
internal sealed class MetricsKey(string? secret)
{
    private readonly byte[]? _hash = secret is null ? null : Hash($"Bearer {secret}");

    /// <summary>Whether the request's route has a metrics key, and the request shows it.</summary>
    public static bool Opens(HttpContext http)
    {
        if (http.GetEndpoint()?.Metadata.GetMetadata<MetricsKey>()?._hash is not { } expected)
        {
            return false;
        }

        var shown = Hash(http.Request.Headers.Authorization.ToString());
        return CryptographicOperations.FixedTimeEquals(expected, shown);
    }

    private static byte[] Hash(string header) => SHA256.HashData(Encoding.UTF8.GetBytes(header));
}
