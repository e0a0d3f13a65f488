using Fleet.Cli.Tests.Dashboard;
using static Microsoft.Playwright.Assertions;

namespace Fleet.Cli.Tests.Compare;

[Collection(nameof(Chromium))]
public class ComparisonPageTests(Chromium browser)
{
    [BrowserFact]
    public async Task The_report_plots_each_metric_from_one_file_and_keeps_names_as_text()
    {
        using var scratch = new Scratch();
        var run = await Tool.RunAsync(
            "compare", Tool.Example("corridor.json"), "--policies", "optimal,constant-speed", "--seeds", "2",
            "--out", scratch.Root, "--set", $"name={ReportTests.Markup}", "--vary", $"nodes.0.id=plain,{ReportTests.Markup}");
        Assert.True(run.Exit == ExitCode.Done, run.Error);

        await using var tab = await browser.OpenAsync(new Uri(scratch.PathOf("report.html")).AbsoluteUri);

        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync(ReportTests.Markup);
        await Expect(tab.Page.Locator("tbody td:first-child").Last).ToHaveTextAsync(ReportTests.Markup);
        await tab.Page.GetByLabel("Metric").SelectOptionAsync("Flight time, s");
        await Expect(tab.Page.Locator("canvas").First)
            .ToHaveAttributeAsync("aria-label", "Flight time: lower is better: Flight time, s against nodes.0.id");
        var both = await PictureAsync("");
        await tab.Page.GetByLabel("constant-speed").UncheckAsync();
        var one = await PictureAsync(both);
        await tab.Page.Locator("canvas").First.HoverAsync();
        Assert.Distinct([both, one, await PictureAsync(one)]);
        Assert.Equal(0, await tab.Page.Locator("img, b").CountAsync());
        Assert.Single(tab.Requests);

        // Waits until the first plot has some ink and differs from an earlier picture.
        async Task<string> PictureAsync(string earlier)
        {
            const string Read =
                "canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)"
                + " ? canvas.toDataURL() : ''";
            var picture = "";
            await ToolProcess.UntilAsync(async () =>
                (picture = await tab.Page.Locator("canvas").First.EvaluateAsync<string>(Read)) != "" && picture != earlier);
            return picture;
        }
    }
}
