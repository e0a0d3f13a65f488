using System.Threading.RateLimiting;
using Fleet.Formats.Binding;
using Fleet.Formats.Results;
using Fleet.Gateway.Access;
using Fleet.Gateway.Dashboard;
using Fleet.Gateway.Routes;
using Microsoft.AspNetCore.RateLimiting;

namespace Fleet.Gateway;

/// <summary>Puts the HTTP API on a host that can reach the grains.</summary>
internal static class Api
{
    public const string Root = "/api/v1";

    public static void AddApi(this WebApplicationBuilder builder, ApiOptions options)
    {
        builder.WebHost.ConfigureKestrel(
            kestrel => (kestrel.Limits.MaxRequestBodySize, kestrel.AddServerHeader) = (options.MaxBodyBytes, false));
        builder.Services.AddRouting().AddMemoryCache().AddProblemDetails()
            .AddSingleton(options).AddSingleton<ApiKeys>().AddSingleton<MissionFacts>().AddSingleton<TakeOffPlans>()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddOpenApi(ApiDescription.Configure)
            .AddRateLimiter(limiter => LimitRates(limiter, options))
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.PropertyNamingPolicy = FieldNaming.Policy;
                json.SerializerOptions.NumberHandling = ResultDocument.Json.NumberHandling;
                json.SerializerOptions.DefaultIgnoreCondition = ResultDocument.Json.DefaultIgnoreCondition;
                ResultDocument.Json.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
            });
    }

    /// <summary>Puts every route behind the rate limits and the gatekeeper.</summary>
    public static void UseAccess(this WebApplication app) =>
        app.UseStatusCodePages().UseMiddleware<Problems>().UseRouting().UseRateLimiter().UseMiddleware<Gatekeeper>();

    public static void MapApi(this WebApplication app)
    {
        app.UseAccess();
        app.MapOpenApi().WithMetadata(Allowed.Anyone);
        app.MapHealth();
        app.MapDashboard();
        var api = app.MapGroup(Root);
        api.MapMissions();
        api.MapLive();
        api.MapPictures();
        api.MapFleets();
        api.MapKeys();
    }

    private static void LimitRates(RateLimiterOptions limiter, ApiOptions options)
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = 2 * options.RequestsPerS,
            TokensPerPeriod = options.RequestsPerS,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(
            http => RateLimitPartition.GetTokenBucketLimiter(
                http.RequestServices.GetRequiredService<ApiKeys>().LastSeen(http)?.Id
                    ?? $"from {http.Connection.RemoteIpAddress}", _ => bucket));
        limiter.AddConcurrencyLimiter(
            MissionRoutes.Submissions, turns => (turns.PermitLimit, turns.QueueLimit) = (options.SubmissionsAtOnce, 2000));
        limiter.OnRejected = (rejected, _) =>
            new(Problems.WriteAsync(rejected.HttpContext, StatusCodes.Status429TooManyRequests, "Too many requests."));
    }
}
