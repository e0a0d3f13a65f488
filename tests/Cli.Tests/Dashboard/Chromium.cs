using System.Collections.Concurrent;
using Fleet.Cli.Tests.Service;
using Microsoft.Playwright;

namespace Fleet.Cli.Tests.Dashboard;

/// <summary>One real browser for a class of tests, and a server for those that need none of their own.</summary>
public sealed class Chromium : IAsyncLifetime, IDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private readonly Scratch _data = new();
    private IPlaywright _playwright;
    private IBrowser _browser;
    private Served _served;

    public static string Executable { get; } = Environment.GetEnvironmentVariable("FLEET_TEST_CHROMIUM")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    internal Client Admin => _served.Admin;

    public async Task InitializeAsync()
    {
        if (Executable is null)
        {
            return;
        }

        Assertions.SetDefaultExpectTimeout((float)ToolProcess.Patience.TotalMilliseconds);
        _served = await Served.StartAsync(["serve", "--data", _data.Root]);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Executable,
            Args = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        });
    }

    public Task DisposeAsync() => _browser?.CloseAsync() ?? Task.CompletedTask;

    public void Dispose()
    {
        _playwright?.Dispose();
        _served?.Dispose();
        _data.Dispose();
    }

    internal async Task<Tab> OpenAsync(string url)
    {
        var tab = new Tab(await _browser.NewPageAsync());
        await tab.Page.GotoAsync(url);
        return tab;
    }

    /// <summary>Signs in by link, and goes to a page such as <c>submit</c>.</summary>
    internal async Task<Tab> SignedInAsync(string page, Client client = null)
    {
        client ??= Admin;
        var tab = await OpenAsync($"{client.Url}/#key={client.Key}");
        await tab.ShowsAsync("h1", "Overview");
        await tab.Page.GotoAsync($"{client.Url}/#/{page}");
        return tab;
    }
}

/// <summary>A page that fails its test, when it is closed, if a script threw or broke the content security policy.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public Tab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout((float)ToolProcess.Patience.TotalMilliseconds);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                _faults.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task ShowsAsync(string selector, string text) =>
        Assertions.Expect(Page.Locator(selector).Filter(new() { HasText = text }).First).ToBeVisibleAsync();

    /// <summary>One of the large figures at the top of a page.</summary>
    public ILocator Figure(string label) => Page.Locator($".stats dt:text-is('{label}') + dd");

    /// <summary>Waits until the map has shown several different pictures, which is more than loading explains.</summary>
    public Task SeesMovementAsync()
    {
        var pictures = new HashSet<string>();
        return ToolProcess.UntilAsync(async () =>
            pictures.Add(await Page.Locator(".map canvas").EvaluateAsync<string>("canvas => canvas.toDataURL()"))
            && pictures.Count > 4);
    }

    public async Task<string> DownloadAsync(string button) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => PressAsync(button))).PathAsync());

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(_faults);
    }
}

public sealed class BrowserFactAttribute : FactAttribute
{
    public const string Reason = "No Chromium was found. Put chromium on PATH, or name it in FLEET_TEST_CHROMIUM.";

    public BrowserFactAttribute() => Skip = Chromium.Executable is null ? Reason : null;
}

public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Chromium.Executable is null ? BrowserFactAttribute.Reason : null;
}

[CollectionDefinition(nameof(Chromium))]
public sealed class ChromiumUsers : ICollectionFixture<Chromium>;
