using Fleet.Contracts;
using Fleet.Formats.Input;
using Fleet.Planning.Elevation;
using Fleet.Planning.Missions;

namespace Fleet.Gateway;

/// <summary>
/// Turns every failure into problem details. A fault of ours is logged, and tells the caller nothing of the inside.
/// </summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public static bool IsOutage(Exception failure) =>
        failure is OrleansException or TimeoutException or RefusedException { Refusal: Refusal.Unavailable };

    public static Task WriteAsync(HttpContext http, int status, string detail)
    {
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            http.Response.Headers.RetryAfter = "1";
        }

        return Results.Problem(detail, statusCode: status).ExecuteAsync(http);
    }

    public async Task InvokeAsync(HttpContext http)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(http);
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
        catch (Exception failure) when (!http.Response.HasStarted)
        {
            var (status, detail) = Describe(failure);
            await WriteAsync(http, status, detail);
        }
    }

    private static int StatusOf(Refusal refusal) => refusal switch
    {
        Refusal.NotFound => StatusCodes.Status404NotFound,
        Refusal.Invalid => StatusCodes.Status400BadRequest,
        Refusal.Conflict => StatusCodes.Status409Conflict,
        Refusal.TooLarge => StatusCodes.Status413PayloadTooLarge,
        Refusal.Busy => StatusCodes.Status429TooManyRequests,
        _ => StatusCodes.Status503ServiceUnavailable,
    };

    private (int Status, string Detail) Describe(Exception failure)
    {
        switch (failure)
        {
            case RefusedException refused:
                return (StatusOf(refused.Refusal), refused.Message);
            case InputException or TerrainGapException:
                return (StatusCodes.Status400BadRequest, failure.Message);
            case InfeasibleException:
                return (StatusCodes.Status422UnprocessableEntity, failure.Message);
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            case var _ when IsOutage(failure):
                return (StatusCodes.Status503ServiceUnavailable, "The cluster did not answer. Send the request again.");
            default:
                LogFault(log, failure);
                return (StatusCodes.Status500InternalServerError, "The server failed. Its log has the cause.");
        }
    }

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private static partial void LogFault(ILogger logger, Exception fault);
}
