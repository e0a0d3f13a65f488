using System.Text;

namespace Fleet.Gateway.Access;

/// <summary>
/// Has the browser ask for the key, as the password of Basic authentication, for pages that cannot send a bearer key.
/// A browser repeats that password unasked, even for another site's requests, so it must never open the API.
/// </summary>
internal sealed class BrowserPrompt(RequestDelegate next)
{
    private const string Basic = "Basic ";

    public Task InvokeAsync(HttpContext http)
    {
        if (PasswordIn(http.Request.Headers.Authorization.ToString()) is { } key)
        {
            http.Request.Headers.Authorization = $"Bearer {key}";
        }

        http.Response.OnStarting(() =>
        {
            if (http.Response.StatusCode == StatusCodes.Status401Unauthorized)
            {
                http.Response.Headers.WWWAuthenticate = "Basic realm=\"Fleet: the admin key is the password\", charset=\"UTF-8\"";
            }

            return Task.CompletedTask;
        });
        return next(http);
    }

    private static string? PasswordIn(string header)
    {
        if (!header.StartsWith(Basic, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var bytes = new byte[header.Length];
        if (!Convert.TryFromBase64String(header[Basic.Length..], bytes, out var length))
        {
            return null;
        }

        var credentials = Encoding.UTF8.GetString(bytes, 0, length);
        return credentials.Split(':', 2) is [_, var password] ? password : null;
    }
}
