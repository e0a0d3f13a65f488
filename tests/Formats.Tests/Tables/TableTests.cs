using System.IO.Compression;
using System.Text;
using Fleet.Formats.Input;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Tests.Tables;

public class TableTests
{
    private const string Json =
        """{"kind": "offload", "baseStations": {"file": "data"}, "clients": {"generate": {"count": 1}}}""";
    private const string Clean = "id,xM,yM\nKöln,1234.5,-2\nb,0.25,7\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("id;xM;yM\r\nKöln;1234,5;-2\r\nb;0,25;7")]
    [InlineData("id;xM;yM\rKöln;1.234,5;-2\rb;0,25;7\r")]
    [InlineData("id,xM,yM\nKöln,\"1,234.5\",\u22122\nb,.25,7e0\n")]
    [InlineData("Y (m)\tnote\t X \tID\n-2\t\t1234.5\tKöln\n7\tsix\" tall\t0.25\tb\n")]
    [InlineData("  id     x      y\n  Köln 1234.5  -2\n  \"b\"  0.25   7  \n")]
    [InlineData("Masts, \"as built\n\nsep=,\nid, xM, yM,\n\nKöln, 1234.5, -2,\n,,,\nb, \"0.25\", 7,\n\n")]
    public void A_table_reads_the_same_however_it_is_laid_out(string text) => AssertClean(Encoding.UTF8.GetBytes(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void A_table_reads_the_same_in_any_encoding(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        AssertClean([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
    }

    [Fact]
    public void Gzip_is_unpacked_and_refused_when_cut_short()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Clean));
        }

        AssertClean(packed.ToArray());
        Assert.Contains("cut short", Assert.Throws<InputException>(() => AssertClean(packed.ToArray()[..^12])).Message);
    }

    [Theory]
    [InlineData("", "data: expected a table with a header")]
    [InlineData("1,2\n3,4\n", "data: line 1: expected a header with columns such as")]
    [InlineData("x,y\n1,2\n\n3,abc\n", "data: line 4: y: expected a number, but found \"abc\".")]
    [InlineData("x,y\n1,NaN\n", "data: line 2: y: expected a number")]
    [InlineData("x,y\n1,5,2,5\n", "data: line 2: expected 2 cells, as in the header, but found 4.")]
    [InlineData("x,y,heightM\n1,2\n", "data: line 2: expected 3 cells")]
    [InlineData("x,y,X\n1,2,3\n", "only one column for xM")]
    [InlineData("x,y,id\n1,2,\"a\n3,4,b\n", "data: line 2: expected a closing quote")]
    [InlineData("x;y\n1,234;2\n", "data: line 2: x: \"1,234\" could be a decimal or thousands")]
    [InlineData("lat,lon\n144.9,-37.8\n", "data: line 2: lat: expected a number from -90 to 90")]
    [InlineData("id,x,y\na,1,2\na,3,4\n", "data: line 3: expected an id of its own")]
    public void A_wrong_table_is_named_by_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Testing.Scenarios.WithFile(Json, text)).Message);

    [Theory]
    [InlineData("x;y\n1,234;2\n", "comma", 1.234)]
    [InlineData("x;y\n1,234;2\n", "point", 1234)]
    [InlineData("x;y\n1,234;2,5\n", "auto", 1.234)]
    [InlineData("x;y\n1.234;2,5\n", "auto", 1234)]
    public void Other_numbers_or_the_scenario_settle_the_decimal_mark(string text, string mark, double xM)
    {
        var mission = (OffloadMission)Testing.Scenarios.WithFile(Json, text, $"baseStations.decimalMark={mark}").Mission;

        Assert.Equal(xM, mission.BaseStations[0].Place.XM);
    }

    // Asserts that a file gives the same base stations as the clean table.
    private static void AssertClean(byte[] content)
    {
        var mission = (OffloadMission)Testing.Scenarios.WithFiles(Json, new() { ["data"] = content }).Mission;

        Assert.Equal(
            [("Köln", 1234.5, -2), ("b", 0.25, 7)],
            mission.BaseStations.Select(station => (station.Id, station.Place.XM, station.Place.YM)));
    }
}
