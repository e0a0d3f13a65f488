using System.IO.Compression;
using Fleet.Formats.Input;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Tests.Tables;

public class WorkbookTests
{
    private static readonly Sample Stations = Samples.Tables["base stations"];
    private static readonly Sample Trace = Samples.Tables["trace"];

    [Theory]
    [InlineData("yyyy-mm-dd hh:mm:ss.0", false)]
    [InlineData("dd/mm/yy", true)]
    [InlineData("[h]:mm:ss", false)]
    public void Cells_that_hold_times_are_read_as_times(string format, bool from1904)
    {
        var book = Spreadsheet.Of(book =>
        {
            book.Use1904DateSystem = from1904;
            book.AddWorksheet("Old").Hide().Cell("A1").Value = "time";
            var sheet = book.AddWorksheet("Trace").SetTabActive();
            sheet.Cell("A1").Value = "time";
            sheet.Cell("B1").Value = "x";
            sheet.Cell("C1").Value = "y";
            foreach (var (row, seconds) in new[] { 0, 0.3, 1.1 }.Index())
            {
                var timeCell = sheet.Cell(row + 2, 1);
                timeCell.SetValue(new DateTime(2026, 3, 1, 23, 59, 59).AddSeconds(seconds));
                timeCell.Style.DateFormat.Format = format;
                sheet.Cell(row + 2, 2).Value = 10 * row;
                sheet.Cell(row + 2, 3).Value = 5;
            }
        });

        Assert.Equal(Trace.Outcome([.. "time,x,y\n0,0,5\n0.3,10,5\n1.1,20,5\n"u8]), Trace.Outcome(book));
    }

    [Theory]
    [InlineData("""<c t="s"><v>1</v></c><c s="1"><v>1.234</v></c><c t="str"><v>2,5</v></c>""", "North mast!", 1.234, 2.5)]
    [InlineData("""<c r="A2"><v>17.100000000000001</v></c><c><f>1+2</f><v>3</v></c><c s="3"><v>0.5</v></c>""", "17.1", 3, 43200)]
    [InlineData("""<c r="B2"><v>1E-2</v></c><c r="C2"><v>4</v></c><c r="AZ2" t="e"><v>#REF!</v></c>""", "bs1", 0.01, 4)]
    public void Each_kind_of_cell_gives_its_value(string cells, string id, double xM, double yM)
    {
        var mission = (OffloadMission)Stations.Read(Packed.Zip(Packed.WorkbookParts($"<row>{cells}</row><row/>"))).Mission;

        Assert.Equal([(id, xM, yM)], mission.BaseStations.Select(station => (station.Id, station.Place.XM, station.Place.YM)));
    }

    [Theory]
    [InlineData("""<c r="B7" t="e"><v>#DIV/0!</v></c>""", "sites.xlsx: row 7: xM: expected a number, but found \"#DIV/0!\"")]
    [InlineData("""<c r="B7"><f>A1*2</f></c>""", "row 7: xM: expected a number, but found \"=A1*2\"")]
    [InlineData("""<c r="B7" s="2"><v>46143</v></c>""", "row 7: xM: expected a number, but found \"2026-05-01T00:00:00\"")]
    [InlineData("""<c r="B7" t="str"><v>1,234</v></c><c><v>2.5</v></c>""", "could be a decimal or thousands")]
    [InlineData("""<c t="s"><v>2</v></c>""", "row 7: expected a whole workbook")]
    [InlineData("""<c r="ZZZZ7"><v>1</v></c>""", "row 7: expected at most 16,384 columns")]
    public void A_wrong_cell_is_named_by_its_row(string cells, string message)
    {
        var workbook = Packed.Zip(Packed.WorkbookParts($"""<row r="7">{cells}</row>"""));

        var refusal = Assert.Throws<InputException>(() => Testing.Scenarios.WithFiles(
            Stations.Scenario, new() { ["sites.xlsx"] = workbook }, ["baseStations.file=sites.xlsx"]));

        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void What_is_no_whole_workbook_is_refused_with_the_reason()
    {
        var whole =
            Packed.Zip(Packed.WorkbookParts("<row><c/><c><v>12345</v></c><c><v>2</v></c></row>"), CompressionLevel.NoCompression);
        byte[] changed = [.. whole];
        changed[whole.AsSpan().IndexOf("12345"u8)]++;

        Assert.Contains("damaged", Refusal(changed));
        Assert.Contains("cut short", Refusal(whole[..^30]));
        Assert.Contains("another zip file", Refusal(Packed.Zip([new("content.xml", [.. "<ods/>"u8])])));
        Assert.Contains("old .xls", Refusal([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1]));
        Assert.Contains("no other is read", Refusal(Spreadsheet.Of([["See the next sheet"]])));
        Assert.Contains("first sheet is empty", Refusal(Spreadsheet.Of(book => book.AddWorksheet())));

        static string Refusal(byte[] content) => Assert.Throws<InputException>(() => Stations.Read(content)).Message;
    }

    [Fact]
    public void A_kmz_is_read_as_its_kml()
    {
        var kml = Samples.Others["KML"];

        Assert.Equal(kml.Outcome(kml.Bytes), kml.Outcome(Packed.Zip([new("icon.png", [1]), new("doc.kml", kml.Bytes)])));
    }
}
