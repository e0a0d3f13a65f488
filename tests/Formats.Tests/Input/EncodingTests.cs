using System.Text;
using Fleet.Formats.Input;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Tests.Input;

public class EncodingTests
{
    private static readonly Sample Stations = Samples.Tables["base stations"];

    [Theory]
    [InlineData("Köln – Süd, 5 €")]
    [InlineData("São João da Conceição")]
    [InlineData("Þýðing á Ísafjörður")]
    [InlineData("Hääyöaie ÅÄÖ äöüß")]
    [InlineData("« Cœur d’été » créée à l'île")]
    [InlineData("¿Qué? ¡Ñandú! “CAFÉ” nº 3")]
    [InlineData("4 °C ± ½, 58 µm², £5 © Ærø")]
    public void Western_text_is_read_from_Windows_1252(string id) => Assert.Equal(id, FirstId($"id,x,y\n\"{id}\",1,2\n", 1252));

    [Theory]
    [InlineData("Мост", 1251)]
    [InlineData("Мир 3", 1251)]
    [InlineData("Γέφυρα", 1253)]
    [InlineData("Wrocław", 1250)]
    [InlineData("基站1", 936)]
    [InlineData("東京タワー", 932)]
    [InlineData("서울", 949)]
    public void Another_code_page_is_refused_where_its_text_is_used(string text, int codePage)
    {
        var refusal = Assert.Throws<InputException>(() => FirstId($"id,x,y\na,1,2\n{text},3,4\n", codePage));

        Assert.Matches("^data: line 3: id: .* another code page.* Save it as UTF-8", refusal.Message);
        Assert.Equal("a", FirstId($"id,x,y,note\na,1,2,{text}\n", codePage));
    }

    [Theory]
    [InlineData("base stations")]
    [InlineData("GPX trace")]
    [InlineData("FCD")]
    [InlineData("GeoJSON points")]
    public void One_stray_byte_does_not_garble_the_rest_of_a_file_in_silence(string reader)
    {
        var sample = Samples.Named(reader);
        var insideId = sample.Bytes.AsSpan().IndexOf("ln"u8);
        byte[] withStrayByte = [.. sample.Bytes[..insideId], 0xE9, .. sample.Bytes[insideId..]];

        var refusal = Assert.Throws<InputException>(() => sample.Read(withStrayByte));

        Assert.Contains("mix of two", refusal.Message);
    }

    [Fact]
    public void Xml_is_read_in_the_encoding_that_it_declares()
    {
        var sample = Samples.Others["FCD"];
        var text = sample.Text.Replace("Köln", "Мост").Replace("UTF-8", "windows-1251");

        using var scenario = sample.Read(CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes(text));

        Assert.Equal("Мост", ((OffloadMission)scenario.Mission).Clients.IdAt(1));
    }

    [Theory]
    [InlineData("Vie\u0323\u0302t Z\u030Cilina", "Vi\u1EC7t \u017Dilina")]
    [InlineData("\u0438\u0306\u03B1\u0301\u304B\u3099", "\u0439\u03AC\u304C")]
    [InlineData("\u1109\u1165\u110B\u116E\u11AF", "\uC11C\uC6B8")]
    [InlineData("North\u00A0gate", "North gate")]
    [InlineData("\u0301q\u0301\u00E9\u0301", "\u0301q\u0301\u00E9\u0301")]
    public void A_name_has_one_spelling(string apart, string joined) => Assert.Equal(joined, Spelling.Normalize(apart));

    [Fact]
    public void A_scenario_joins_the_accents_of_names_but_not_of_paths()
    {
        var json =
            "\uFEFF// mine\n{\"kind\": \"offload\", \"name\": \"e\u0301\", /* x */ \"clients\": {\"file\": \"e\u0301\",},}";

        using var scenario = Testing.Scenarios.WithFiles(json, new() { ["e\u0301"] = [.. "x,y\n1,2"u8] });

        Assert.Equal("\u00E9", scenario.Mission.Name);
    }

    [Theory]
    [InlineData("{\n\"seed\": NaN\n}", "line 2: expected valid JSON.* The text there is \"NaN\"")]
    [InlineData("{\"é\": 1, “kind”: 2}", "line 1: expected valid JSON.* The text there is \"“kind”")]
    public void Broken_json_is_quoted_where_it_breaks(string json, string message) =>
        Assert.Matches(message, Assert.Throws<InputException>(() => Testing.Scenarios.WithFile(json, "")).Message);

    private static string FirstId(string table, int codePage)
    {
        var content = CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes(table);
        var mission = (OffloadMission)Stations.Read(content).Mission;
        return mission.BaseStations[0].Id;
    }
}
