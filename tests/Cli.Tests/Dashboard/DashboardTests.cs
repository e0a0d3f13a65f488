using System.Text.Json.Nodes;
using Fleet.Cli.Tests.Service;
using static Microsoft.Playwright.Assertions;

namespace Fleet.Cli.Tests.Dashboard;

[Collection(nameof(Chromium))]
public class DashboardTests(Chromium browser)
{
    private const string Tiles = "https://tiles.example/{z}/{x}/{y}.png";

    private Client Admin => browser.Admin;

    [BrowserFact]
    public async Task Signing_in_takes_a_valid_key_and_the_keyboard_is_enough()
    {
        await using var tab = await browser.OpenAsync(Admin.Url);
        await EnterAsync("fleet_wrong");
        await tab.ShowsAsync(".notice", "does not know that key");

        await EnterAsync(Admin.Key);
        await Expect(tab.Figure("Silos")).ToHaveTextAsync("1");

        await tab.PressAsync("Sign out");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("h1", "Sign in");

        async Task EnterAsync(string key)
        {
            await Expect(tab.Page.GetByLabel("Key")).ToBeFocusedAsync();
            await tab.Page.Keyboard.TypeAsync($"{key}\n");
        }
    }

    [BrowserTheory]
    [InlineData("offload")]
    [InlineData("corridor")]
    [InlineData("hover")]
    public async Task An_example_is_submitted_moves_pauses_and_is_cancelled(string kind)
    {
        await using var tab = await browser.SignedInAsync("submit");
        await tab.PressAsync(kind);
        var scenario = tab.Page.GetByLabel("Scenario");
        await scenario.FillAsync((await scenario.InputValueAsync()).Replace("\"slots\": 200", "\"slots\": 20000"));
        await tab.PressAsync("Submit mission");
        await tab.SeesMovementAsync();

        foreach (var (button, state) in new[] { ("Pause", "paused"), ("Resume", "running") })
        {
            await tab.PressAsync(button);
            await tab.ShowsAsync("h1 + .badge", state);
        }

        await tab.PressAsync("Cancel");
        await tab.PressAsync("Cancel mission");
        await tab.ShowsAsync("h1 + .badge", "cancelled");
        var mission = await Admin.MissionAsync(tab.Page.Url.Split('/')[^1]);
        Assert.Equal((kind, "cancelled"), ((string)mission["kind"], (string)mission["state"]));
    }

    [BrowserFact]
    public async Task An_error_is_shown_at_its_field()
    {
        await using var tab = await browser.SignedInAsync("submit");
        var scenario = tab.Page.GetByLabel("Scenario");
        await tab.PressAsync("corridor");
        await scenario.FillAsync((await scenario.InputValueAsync()).Replace("\"uploadS\": 20", "\"uploadS\": -20"));
        await tab.PressAsync("Submit mission");

        await tab.ShowsAsync("#Scenario-error", "nodes[2].uploadS: expected");
        await Expect(scenario).ToHaveAttributeAsync("aria-invalid", "true");
        Assert.StartsWith("\"uploadS\": -20", await scenario.EvaluateAsync<string>("box => box.value.slice(box.selectionStart)"));
    }

    [BrowserFact]
    public async Task Files_are_taken_as_Windows_saves_them()
    {
        const string Scenario = """{"kind": "hover", "name": "Größe", "devices": {"file": "a.xlsx"}}""";
        using var scratch = new Scratch();
        await using var tab = await browser.SignedInAsync("submit");
        await tab.Page.GetByLabel("Files").SetInputFilesAsync(
        [
            scratch.Write("s.json", [0xFF, 0xFE, .. System.Text.Encoding.Unicode.GetBytes(Scenario)]),
            scratch.Write("a.xlsx", Packed.Zip(Packed.WorkbookParts("<row><c/><c><v>5</v></c><c><v>6</v></c></row>"))),
        ]);
        await tab.ShowsAsync("button", "a.xlsx");
        await Expect(tab.Page.GetByLabel("Scenario")).ToHaveValueAsync(Scenario);
        await tab.Page.GetByLabel("real time").UncheckAsync();
        await tab.PressAsync("Submit mission");

        await Expect(tab.Figure("Devices done")).ToHaveTextAsync("1 of 1");
    }

    [BrowserFact]
    public async Task A_mission_from_files_is_replayed_and_downloaded()
    {
        await using var tab = await browser.SignedInAsync("submit");
        await tab.Page.GetByLabel("Files").SetInputFilesAsync(Directory.GetFiles(Tool.Example("river")));
        await tab.ShowsAsync("button", "gauges.csv");
        await tab.ShowsAsync("button", "river.geojson");
        await Expect(tab.Page.GetByLabel("Scenario")).ToHaveValueAsync(File.ReadAllText(Tool.Example("river/scenario.json")));
        await tab.Page.GetByLabel("real time").UncheckAsync();
        await tab.PressAsync("Submit mission");
        await tab.ShowsAsync("h2", "Result");
        await Expect(tab.Figure("Nodes served")).ToHaveTextAsync("5 of 5");

        await tab.Page.GetByRole(Microsoft.Playwright.AriaRole.Slider).PressAsync("Home");
        await Expect(tab.Figure("Flown")).ToHaveTextAsync("0 m");
        await Expect(tab.Figure("Nodes served")).ToHaveTextAsync("0 of 5");
        await tab.PressAsync("Replay");
        await tab.SeesMovementAsync();

        var planned = await Tool.RunAsync("plan", Tool.Example("river/scenario.json"), "--json");
        var result = JsonNode.Parse(await tab.DownloadAsync("↓ Result"));
        Assert.Equal((string)JsonNode.Parse(planned.Out)["digest"], (string)result["digest"]);
        Assert.Equal("Plan", (string)JsonNode.Parse(await tab.DownloadAsync("↓ Flight plan"))["fileType"]);
        Assert.Contains("<title>Gauges on an imaginary river", await tab.DownloadAsync("↓ Report"));
    }

    [BrowserFact]
    public async Task Names_stay_text_and_a_crowd_is_shown_by_its_density()
    {
        var scenario = JsonNode.Parse(Served.Brief.Replace("\"count\": 20", "\"count\": 5000"));
        (scenario["name"], scenario["uavs"]) =
            (ReportTests.Markup, new JsonArray(new JsonObject { ["id"] = "<b>u</b>", ["xM"] = 9, ["yM"] = 9 }));
        await Admin.ResultAsync(await Admin.SubmitAsync(scenario.ToJsonString()));
        await using var tab = await browser.SignedInAsync("");

        await tab.Page.GetByText(ReportTests.Markup).First.ClickAsync();

        await Expect(tab.Figure("Clients")).ToHaveTextAsync("5,000");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync(ReportTests.Markup);
        await tab.ShowsAsync("td", "<b>u</b>");
        Assert.Equal(0, await tab.Page.Locator("main img, main b, main script").CountAsync());
    }

    [BrowserFact]
    public async Task The_overview_raises_alerts_and_a_viewer_is_told_what_it_may_not_do()
    {
        var fleet = await Admin.FleetAsync(uavs: 1);
        var id = await Admin.SubmitAsync(
            """
            {"version": 1, "kind": "offload", "clock": "realtime", "slots": 100000, "silentAfterS": 0.2,
             "uavs": [{"id": "n1", "xM": 9, "yM": 9, "outside": true}], "clients": {"generate": {"count": 5}}}
            """,
            fleet);
        _ = (await Admin.InsistAsync($"POST missions/{id}/inputs", """{"uavs": [{"uav": "n1", "batteryWh": 15}]}""")).Ok;
        await using var tab = await browser.SignedInAsync("", await Admin.AsAsync("viewer", fleet));

        await tab.ShowsAsync(".notice", "UAV n1 has stopped reporting");
        await tab.ShowsAsync(".notice", "UAV n1 has 15% of its battery left");
        await tab.ShowsAsync("td .badge", "lost");
        await tab.Page.Locator(".notice a").First.ClickAsync();
        await tab.PressAsync("Pause");
        await tab.ShowsAsync(".notice", "The role viewer may not do this");
        await Admin.SendAsync($"POST missions/{id}/cancel");
    }

    [BrowserFact]
    public async Task A_mission_that_does_not_exist_is_an_error_page()
    {
        await using var tab = await browser.SignedInAsync("missions/absent");

        await tab.ShowsAsync("[role=alert]", "There is no such mission.");
    }

    [BrowserFact]
    public async Task The_demo_link_signs_in_and_an_open_page_outlives_a_restart()
    {
        using var data = new Scratch();
        using var first = await Served.StartAsync(["serve", "--demo", "--data", data.Root, "--map-tiles", Tiles]);
        var link = await first.Process.SaysAsync(@"Watch the demo at (\S+)");
        var linked = first.Admin with { Key = link.Split("#key=")[1] };
        await using (var visitor = await browser.OpenAsync(link))
        {
            await Expect(visitor.Figure("Running")).ToHaveTextAsync("3");
            Assert.DoesNotContain(linked.Key, visitor.Page.Url);
            Assert.All(visitor.Requests, url => Assert.StartsWith(first.Admin.Url, url));
            Assert.All(visitor.Requests, url => Assert.DoesNotContain(linked.Key, url.Split('#')[0]));

            // The browser answers for the tile server. The figures are the vineyard's place in Web Mercator.
            var asked = new TaskCompletionSource<int[]>();
            await visitor.Page.RouteAsync("https://tiles.example/**", route =>
            {
                asked.TrySetResult([.. route.Request.Url[..^4].Split('/')[^3..].Select(int.Parse)]);
                return route.FulfillAsync(new() { Status = 404 });
            });
            await visitor.Page.GetByText("Soil sensors in a vineyard").First.ClickAsync();
            var tile = await asked.Task.WaitAsync(ToolProcess.Patience);
            Assert.Equal((11.19 / 360) + 0.5, tile[1] / Math.Pow(2, tile[0]), 1e-5);
            Assert.Equal(0.35326, tile[2] / Math.Pow(2, tile[0]), 1e-4);
        }

        await using var tab = await browser.SignedInAsync("", first.Admin);
        await tab.Page.GetByText("Traffic round a stadium").First.ClickAsync();
        await tab.SeesMovementAsync();
        first.Process.Kill();
        await tab.ShowsAsync(".offline", "Reconnecting");

        using var second = await Served.StartAsync(["serve", "--demo", "--data", data.Root, "--urls", first.Admin.Url]);
        await second.Process.SaysAsync(@"Watch the demo at (\S+)");
        await Expect(tab.Page.Locator(".offline")).ToBeHiddenAsync();
        await tab.SeesMovementAsync();
        Assert.Equal(3, (await second.Admin.InsistAsync("GET missions")).Ok["items"].AsArray().Count);
        Assert.Equal(401, (await linked.InsistAsync("GET missions")).Status);
    }
}
