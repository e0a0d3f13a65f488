using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Infrastructure;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Fleet.Gateway;

/// <summary>What the OpenAPI document says beyond the routes' own types: the key, and who may call each route.</summary>
internal static class ApiDescription
{
    private const string Scheme = "key";

    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer((document, _, _) => DescribeApiAsync(document));
        options.AddOperationTransformer((operation, context, _) => DescribeAccessAsync(operation, context));
    }

    private static Task DescribeApiAsync(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo { Title = "Fleet", Version = "1" };
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            [Scheme] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
        };
        return Task.CompletedTask;
    }

    private static Task DescribeAccessAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context)
    {
        var policy = context.Description.ActionDescriptor.EndpointMetadata.OfType<AuthorizationPolicy>().LastOrDefault();
        if (policy is null)
        {
            return Task.CompletedTask;
        }

        var roles = policy.Requirements.OfType<RolesAuthorizationRequirement>().Single().AllowedRoles;
        operation.Description = $"For the {string.Join(", ", roles).ToLowerInvariant()}.";
        operation.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse { Description = "Problem details, as in RFC 9457." };
        return Task.CompletedTask;
    }
}
