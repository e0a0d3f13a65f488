using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Infrastructure;
using Microsoft.AspNetCore.Authorization.Policy;

namespace Fleet.Gateway.Access;

/// <summary>Lets an authorized request through, and gives each kind of refusal its status.</summary>
internal sealed class AccessResponses : IAuthorizationMiddlewareResultHandler
{
    public Task HandleAsync(
        RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult authorizeResult)
    {
        if (authorizeResult.Succeeded)
        {
            if (context.User.Identity is { IsAuthenticated: true })
            {
                context.Response.Headers.CacheControl = "no-store";
            }

            return next(context);
        }

        if (authorizeResult.Challenged)
        {
            return context.ChallengeAsync();
        }

        var failure = authorizeResult.AuthorizationFailure!;
        if (failure.FailureReasons.OfType<HiddenFromKey>().FirstOrDefault() is { } hidden)
        {
            return Problems.WriteAsync(context, StatusCodes.Status404NotFound, hidden.Message);
        }

        if (failure.FailedRequirements.OfType<RolesAuthorizationRequirement>().Any())
        {
            return context.ForbidAsync();
        }

        return Problems.WriteAsync(
            context, StatusCodes.Status403Forbidden, "This route does not say who may call it, so nobody may.");
    }
}
