using System.Globalization;
using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;

namespace Fleet.Formats.Tests;

/// <summary>Makes gzip files, zip files and workbooks.</summary>
internal static class Packed
{
    public static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(IEnumerable<KeyValuePair<string, byte[]>> files, CompressionLevel level = CompressionLevel.Optimal)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (path, content) in files)
            {
                var entry = zip.CreateEntry(path, level);
                entry.LastWriteTime = new DateTime(2026, 1, 1);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return packed.ToArray();
    }

    /// <summary>A workbook from a spreadsheet library, which shares nothing with Fleet's reader.</summary>
    public static byte[] Workbook(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        fill(book);
        var saved = new MemoryStream();
        book.SaveAs(saved);
        return saved.ToArray();
    }

    /// <summary>The cells from B3 on, under a title, and before a second sheet.</summary>
    public static byte[] Workbook(string[][] rows) => Workbook(book =>
    {
        var sheet = book.AddWorksheet("Sites");
        sheet.Cell("A1").Value = "Survey of 2026";
        foreach (var (row, cells) in rows.Index())
        {
            foreach (var (column, cell) in cells.Index())
            {
                sheet.Cell(row + 3, column + 2).Value = double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number
                    : bool.TryParse(cell, out var flag) ? flag
                    : (XLCellValue)cell;
            }
        }

        book.AddWorksheet("Notes").Cell("A1").Value = "xM";
    });

    /// <summary>The parts of a workbook as terse writers make them, round the given rows.</summary>
    public static Dictionary<string, byte[]> WorkbookParts(string rows) => new Dictionary<string, string>
    {
        ["[Content_Types].xml"] = "<Types/>",
        ["_rels/.rels"] = """<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/book.xml"/></Relationships>""",
        ["xl/book.xml"] = """<workbook xmlns:r="r"><workbookPr date1904="0"/><sheets><sheet r:id="s"/></sheets></workbook>""",
        ["xl/_rels/book.xml.rels"] = """
            <Relationships><Relationship Id="s" Type="x/worksheet" Target="/xl/one.xml"/>
            <Relationship Id="t" Type="x/sharedStrings" Target="texts.xml"/>
            <Relationship Id="u" Type="x/styles" Target="styles.xml"/></Relationships>
            """,
        ["xl/texts.xml"] = """
            <sst><si><t>id</t></si><si><r><t>North</t></r><r><t> </t></r><r><t>mast_x0021_</t></r><rPh><t>no</t></rPh></si></sst>
            """,
        ["xl/styles.xml"] = """
            <styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0&quot; days&quot;"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="21"/></cellXfs></styleSheet>
            """,
        ["xl/one.xml"] = $"""
            <worksheet><sheetData><row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>xM</t></is></c><c t="str"><v>yM</v></c></row>
            {rows}</sheetData></worksheet>
            """,
    }.ToDictionary(part => part.Key, part => Encoding.UTF8.GetBytes(part.Value));
}
