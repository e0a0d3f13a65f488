namespace Fleet.Cli.Tests;

public sealed class LocaleTests : IDisposable
{
    // The first brings back the locales that the tool is built without.
    private static readonly (string, string)[] Abroad =
        [("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", HasIcu ? "0" : "1"), ("LC_ALL", "de_DE.UTF-8"), ("TZ", "America/New_York")];

    private readonly Scratch _scratch = new();

    private static bool HasIcu => OperatingSystem.IsLinux() && Directory.EnumerateDirectories("/usr/lib", "*-linux-*")
        .SelectMany(folder => Directory.EnumerateFiles(folder, "libicuuc.so*")).Any();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_plan_and_its_export_are_the_same_in_any_locale()
    {
        var (here, there) = (_scratch.PathOf("here.kml"), _scratch.PathOf("there.kml"));
        using var abroad = new ToolProcess(["plan", Tool.Example("river/scenario.json"), "--export", there], Abroad);

        var run = await Tool.RunAsync("plan", Tool.Example("river/scenario.json"), "--export", here);

        Assert.Equal(run.Out, (await abroad.EndAsync()).Out);
        Assert.Equal(File.ReadAllText(here), File.ReadAllText(there));
    }

    // New York's clocks go forward between the two rows.
    [Fact]
    public async Task A_time_without_a_zone_is_not_local()
    {
        _scratch.Write("a.csv", "time,x,y\n2026-03-08 01:00:00,0,0\n2026-03-08 04:00:00,5,5\n");
        var scenario = _scratch.Write("s.json", """{"kind": "offload", "slotS": 3600, "clients": {"file": "a.csv"}}""");
        using var abroad = new ToolProcess(["check", scenario], Abroad);

        Assert.Contains("for 4 slots", (await abroad.EndAsync()).Out);
    }
}
