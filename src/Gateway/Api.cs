using System.Text.Json;
using Fleet.Formats.Binding;
using Fleet.Formats.Results;
using Fleet.Gateway.Access;
using Fleet.Gateway.Dashboard;
using Fleet.Gateway.Routes;
using OpenTelemetry.Instrumentation.AspNetCore;

namespace Fleet.Gateway;

/// <summary>Puts the HTTP API on a host that can reach the grains.</summary>
internal static class Api
{
    public const string Root = "/api/v1";

    /// <summary>The header that makes a submission or a batch of inputs safe to send again.</summary>
    public const string IdempotencyKey = "Idempotency-Key";

    /// <summary>The path below <see cref="Root"/> that has these segments, each escaped.</summary>
    public static string Path(params string[] segments) => string.Join('/', segments.Select(Uri.EscapeDataString));

    public static void AddApi(this WebApplicationBuilder builder, ApiOptions options)
    {
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = options.MaxBodyBytes;
            kestrel.AddServerHeader = false;
        });

        var services = builder.Services;
        services.AddSingleton(options);
        services.AddSingleton<MissionCache>();
        services.AddSingleton<TakeOffPlans>();
        services.AddRouting();
        services.AddMemoryCache();
        services.AddProblemDetails();
        services.AddAccessControl();
        services.AddOpenApi(ApiDescription.Configure);
        services.AddRateLimiter(limiter => RateLimits.Configure(limiter, options));
        services.ConfigureHttpJsonOptions(json => WriteLikeResultFiles(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.Configure<AspNetCoreTraceInstrumentationOptions>(tracing => tracing.Filter = IsTraced);
    }

    /// <summary>Puts every route behind the rate limits and its access policy, and answers failures as problem details.</summary>
    public static void UseAccess(this WebApplication app)
    {
        app.UseStatusCodePages();
        app.UseMiddleware<Problems>();
        app.UseRouting();
        app.UseRateLimiter();
        app.UseAuthentication();
        app.UseAuthorization();
    }

    public static void MapApi(this WebApplication app)
    {
        app.MapOpenApi().AllowAnonymous();
        app.MapHealth();
        app.MapDashboard();

        var api = app.MapGroup(Root).AddEndpointFilter(WellFormedIds.RequireAsync);
        api.MapMissions();
        api.MapLive();
        api.MapDocuments();
        api.MapFleets();
        api.MapKeys();
    }

    private static void WriteLikeResultFiles(JsonSerializerOptions json)
    {
        json.PropertyNamingPolicy = FieldNaming.Policy;
        json.NumberHandling = ResultDocument.Json.NumberHandling;
        json.DefaultIgnoreCondition = ResultDocument.Json.DefaultIgnoreCondition;
        foreach (var converter in ResultDocument.Json.Converters)
        {
            json.Converters.Add(converter);
        }
    }

    private static bool IsTraced(HttpContext http)
    {
        var path = http.Request.Path;
        if (!path.StartsWithSegments(Root))
        {
            return false;
        }

        // An event stream calls its mission for as long as it is open, so its trace would have no bound.
        return !path.Value!.TrimEnd('/').EndsWith("/events", StringComparison.OrdinalIgnoreCase);
    }
}
