using System.Threading.RateLimiting;
using Fleet.Gateway.Access;
using Microsoft.AspNetCore.RateLimiting;

namespace Fleet.Gateway;

/// <summary>Limits each caller's requests a second, and how many scenarios are read at once.</summary>
internal static class RateLimits
{
    /// <summary>The name of the policy for submissions.</summary>
    public const string Submissions = "submissions";

    private const int MaxWaitingSubmissions = 2000;

    public static void Configure(RateLimiterOptions limiter, ApiOptions options)
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = 2 * options.RequestsPerS,
            TokensPerPeriod = options.RequestsPerS,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(
            http => RateLimitPartition.GetTokenBucketLimiter(CallerOf(http), _ => bucket));
        limiter.AddConcurrencyLimiter(Submissions, submissions =>
        {
            submissions.PermitLimit = options.SubmissionsAtOnce;
            submissions.QueueLimit = MaxWaitingSubmissions;
        });
        limiter.OnRejected = async (rejected, _) =>
            await Problems.WriteAsync(rejected.HttpContext, StatusCodes.Status429TooManyRequests, "Too many requests.");
    }

    // The limit comes before authentication, so that guessing keys cannot load the cluster. A caller whose key is not
    // yet known to be valid therefore counts by its address.
    private static string CallerOf(HttpContext http)
    {
        var key = http.RequestServices.GetRequiredService<ApiKeys>().FindCached(http);
        return key?.Id ?? $"from {http.Connection.RemoteIpAddress}";
    }
}
