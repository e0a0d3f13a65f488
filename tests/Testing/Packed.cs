using System.IO.Compression;
using System.Text;

namespace Fleet.Testing;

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

    /// <summary>The parts of a workbook as terse writers make them, round the given rows.</summary>
    public static Dictionary<string, byte[]> WorkbookParts(string rows) => new Dictionary<string, string>
    {
        ["[Content_Types].xml"] = "<Types/>",
        ["_rels/.rels"] =
            """<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/book.xml"/></Relationships>""",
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
