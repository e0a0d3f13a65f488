using Fleet.Formats.Input;

namespace Fleet.Gateway.Dashboard;

/// <summary>Where browsers get map tiles. The server itself never asks for one.</summary>
/// <param name="Origin">The one outside origin that the dashboard's content security policy lets images come from.</param>
internal sealed record MapTiles(string Template, string Origin)
{
    private static readonly string[] Placeholders = ["{z}", "{x}", "{y}"];

    public static MapTiles Parse(string template, Location at)
    {
        if (!Placeholders.All(template.Contains)
            || !Uri.TryCreate(template, UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https"))
        {
            throw at.Expected("a URL such as https://tiles.example/{z}/{x}/{y}.png", Wording.Quote(template));
        }

        return new MapTiles(template, $"{url.Scheme}://{url.IdnHost}:{url.Port}");
    }
}
