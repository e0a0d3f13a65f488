using Fleet.Contracts;
using Fleet.Gateway.Resources;

namespace Fleet.Gateway.Routes;

/// <summary>
/// Answers 404 for an id that nothing can have, so that it never becomes a grain's key. This is no access check:
/// <see cref="Access.AccessPolicies"/> has already admitted the caller.
/// </summary>
internal static class WellFormedIds
{
    private const string IdSuffix = "Id";

    public static ValueTask<object?> RequireAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var request = context.HttpContext.Request;
        foreach (var (parameter, value) in request.RouteValues)
        {
            if (parameter.EndsWith(IdSuffix, StringComparison.Ordinal) && !Ids.IsValid($"{value}"))
            {
                throw RefusedException.NoSuch(parameter[..^IdSuffix.Length]);
            }
        }

        var fleets = request.Query["fleet"];
        if (fleets.Count > 1 || (fleets.Count == 1 && !Ids.IsValid(fleets.ToString())))
        {
            throw RefusedException.NoSuch("fleet");
        }

        return next(context);
    }
}
