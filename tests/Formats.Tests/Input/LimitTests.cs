using System.Text;
using Fleet.Formats.Input;
using Fleet.Missions;

namespace Fleet.Formats.Tests.Input;

public class LimitTests
{
    private static readonly Sample Uavs = Samples.Tables["UAVs"];

    [Fact]
    public void A_file_that_unpacks_to_far_more_than_real_ones_do_is_refused()
    {
        var bomb = Encoding.UTF8.GetBytes(new string(' ', Limits.AnyExpansionBytes + (1 << 20)));
        var parts = Packed.WorkbookParts("");
        parts["xl/texts.xml"] = bomb;

        Assert.All(
            [Packed.Gzip(bomb), Packed.Zip(parts), Packed.Zip([new("doc.kml", bomb)])],
            content => Assert.Contains("grows at most 250 times", Refusal(Uavs, content)));
    }

    [Fact]
    public void Geojson_is_held_to_the_limit_for_json_though_a_table_could_be_larger()
    {
        using var scratch = new Scratch();
        using (var file = File.OpenWrite(scratch.Write("data", "{".PadRight(1 << 16))))
        {
            file.SetLength(Limits.JsonBytes + 1);
        }

        var scenarioPath = scratch.Write("s.json", Uavs.Scenario);

        var refusal = Assert.Throws<InputException>(() => ScenarioReader.Read(scenarioPath, [], _ => { }));

        Assert.Contains("at most 256 MiB", refusal.Message);
    }

    // The first row is wrong too, so a reader that had begun on the rows would name that.
    [Fact]
    public void Too_many_items_are_refused_before_the_first_is_read()
    {
        var rows = Repeat("1,wrong\n", 2 * Limits.Uavs);
        var items = $"[{Repeat("0,", Limits.Uavs + 1)}]";

        var arrayRefusal = Assert.Throws<InputException>(() => Testing.Scenarios.WithFile(Uavs.Scenario, "", $"uavs={items}"));

        Assert.Contains("at most 2,000 rows", Refusal(Uavs, Encoding.UTF8.GetBytes($"x,y\n{rows}")));
        Assert.Contains("at most 2,000 items", arrayRefusal.Message);
    }

    [Fact]
    public void Empty_rows_and_notes_of_many_lines_do_not_count_as_items()
    {
        var note = Repeat("1\n", 3000);
        var emptyRows = Repeat(",,\n", 3000);
        var padded = Encoding.UTF8.GetBytes($"x,y,note\n1,2,\"{note}\"\n{emptyRows}");

        Assert.Equal(Uavs.Outcome([.. "x,y\n1,2"u8]), Uavs.Outcome(padded));
    }

    [Theory]
    [InlineData("UAVs", "x,y\n1,2\n", "\"\n\",", 300_000, "line 3: expected a row of at most 1,048,576 characters")]
    [InlineData("KML", "<kml>", "<a>", 100, "at most 64 levels")]
    [InlineData("GeoJSON route", "", "[", 100, "depth of 64")]
    public void What_goes_on_too_long_is_refused(string reader, string start, string repeated, int count, string message)
    {
        var content = Encoding.UTF8.GetBytes(start + Repeat(repeated, count));

        Assert.Contains(message, Refusal(Samples.Named(reader), content));
    }

    [Theory]
    [InlineData("FCD", "x=\"10.50\"", "x=\"&own;\"")]
    [InlineData("GPX trace", "Köln", "&disk;")]
    [InlineData("KML", "8,50,0", "&disk;")]
    public void Xml_entities_are_never_resolved(string reader, string text, string entity)
    {
        using var scratch = new Scratch();
        var sample = Samples.Others[reader];
        var declarations = $"""<!DOCTYPE a [<!ENTITY own "1"><!ENTITY disk SYSTEM "{new Uri(scratch.Write("a", "8,50,0"))}">]>""";
        var body = sample.Text.Split("?>")[^1].Replace(text, entity);

        Assert.Contains("undeclared entity", Refusal(sample, Encoding.UTF8.GetBytes(declarations + body)));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Refusal(Sample sample, byte[] content) =>
        Assert.Throws<InputException>(() => sample.Read(content)).Message;
}
