using static Microsoft.Playwright.Assertions;

namespace Fleet.Cli.Tests.Dashboard;

[Collection(nameof(Chromium))]
public class ReportTests(Chromium browser)
{
    public const string Markup = "</title></script><img src=x onerror=alert(1)><b>$1 & co</b>";

    [BrowserTheory]
    [InlineData("run", "offload", "Clients", "100")]
    [InlineData("plan", "corridor", "Nodes served", "5 of 5")]
    [InlineData("server", "hover", "Devices done", "60 of 60")]
    public async Task A_report_replays_from_one_file_and_keeps_names_as_text(
        string command, string kind, string figure, string value)
    {
        using var scratch = new Scratch();
        string[] arguments = [Tool.Example($"{kind}.json"), "--set", $"name={Markup}", "--out", scratch.Root];
        var run =
            await (command == "server" ? browser.Admin.ToolAsync(["run", .. arguments]) : Tool.RunAsync([command, .. arguments]));
        Assert.True(run.Exit == ExitCode.Done, run.Error);

        await using var tab = await browser.OpenAsync(new Uri(scratch.PathOf("report.html")).AbsoluteUri);

        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync(Markup);
        await Expect(tab.Figure(figure)).ToHaveTextAsync(value);
        await tab.Page.GetByLabel("Replay speed").SelectOptionAsync("1");
        await tab.PressAsync("Replay");
        await tab.SeesMovementAsync();
        Assert.Equal(0, await tab.Page.Locator("img, b").CountAsync());
        Assert.Single(tab.Requests);
    }

    [BrowserFact]
    public async Task A_report_leads_with_its_warning_and_the_whole_flight()
    {
        using var scratch = new Scratch();
        await Tool.RunAsync("plan", Tool.Example("corridor.json"), "--set", "batteryWh=60", "--out", scratch.Root);

        await using var tab = await browser.OpenAsync(new Uri(scratch.PathOf("report.html")).AbsoluteUri);

        await Expect(tab.Page.Locator(".notice")).ToContainTextAsync("into the way back");
        await Expect(tab.Page.Locator(".card").First).ToContainTextAsync("from take-off to landing");
        await Expect(tab.Page.Locator(".card").First).ToContainTextAsync("Wh too little");
    }
}
