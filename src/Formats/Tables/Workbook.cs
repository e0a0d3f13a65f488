using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>
/// What an .xlsx workbook (ECMA-376) keeps outside its sheets: which sheet is first, the texts that cells share, and which
/// styles show a number as a time. Its parts are read like any other XML, so the same limits hold.
/// </summary>
internal sealed partial class Workbook
{
    private readonly InputFile _file;
    private readonly List<string> _texts = [];
    private readonly List<NumberStyle> _styles = [];
    private DateTime _dayZero = new(1899, 12, 30);

    public Workbook(InputFile file)
    {
        _file = file;
        var path = LinksOf("").FirstOrDefault(link => link.Type == "officeDocument").Path ?? throw Incomplete();
        var (links, sheetId) = (LinksOf(path), FirstSheetId(PartAt(path)));
        FirstSheet = PartAt(links.FirstOrDefault(link => link.Id == sheetId).Path ?? throw Incomplete(), Limits.SheetBytes);
        links.Where(link => link.Type == "sharedStrings").Take(1).ToList().ForEach(link => ReadTexts(PartAt(link.Path)));
        links.Where(link => link.Type == "styles").Take(1).ToList().ForEach(link => ReadStyles(PartAt(link.Path)));
    }

    private enum NumberStyle
    {
        Plain,
        Date,
        Duration,
    }

    public InputFile FirstSheet { get; }

    /// <summary>The text of an <c>si</c> or <c>is</c> element: its runs, without their phonetic guides.</summary>
    public static string RichText(XmlFile xml)
    {
        var text = new StringBuilder();
        foreach (var name in xml.Descendants())
        {
            var run = name is "t" or "rPh" ? xml.ReadText(trim: false) : "";
            text.Append(name == "t" ? run : "");
        }

        return Escape().Replace(text.ToString(), escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}");
    }

    public string SharedText(string index, Location at) =>
        ItemAt(_texts, index) ?? throw at.Expected("a whole workbook", "a cell whose text is lost");

    /// <summary>A number as a table would have it: a date in ISO 8601, and a time of day or a duration in seconds.</summary>
    public string Shown(double number, string? style)
    {
        // A day count has no digits left for less than some microseconds, and spreadsheets keep milliseconds.
        var milliseconds = Math.Round(number * TimeSpan.MillisecondsPerDay);
        return ItemAt(_styles, style) switch
        {
            NumberStyle.Date when number is >= 0 and < 2_900_000 =>
                _dayZero.AddTicks((long)milliseconds * TimeSpan.TicksPerMillisecond)
                    .ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            NumberStyle.Duration => (milliseconds / 1000).ToString(CultureInfo.InvariantCulture),
            _ => number.ToString(CultureInfo.InvariantCulture),
        };
    }

    private static T? ItemAt<T>(List<T> items, string? index) =>
        int.TryParse(index, NumberStyles.None, CultureInfo.InvariantCulture, out var at) ? items.ElementAtOrDefault(at) : default;

    private static NumberStyle StyleOf(string? id, string? code) => code is null
        ? (int.TryParse(id, CultureInfo.InvariantCulture, out var builtIn) ? builtIn : 0) switch
        {
            (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) => NumberStyle.Duration,
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => NumberStyle.Date,
            _ => NumberStyle.Plain,
        }
        : Literals().Replace(code, "").ToLowerInvariant().AsSpan() switch
        {
            var letters when letters.ContainsAny('y', 'd') => NumberStyle.Date,
            var letters when letters.ContainsAny('h', 's') => NumberStyle.Duration,
            _ => NumberStyle.Plain,
        };

    private InputException Incomplete() =>
        _file.Location.Expected("an .xlsx workbook with a sheet", "another kind of document, or a damaged one");

    private InputFile PartAt(string path, long maxBytes = Limits.JsonBytes) => _file.Part(path, maxBytes) ?? throw Incomplete();

    private List<(string? Id, string Type, string Path)> LinksOf(string path)
    {
        var folder = path[..(path.LastIndexOf('/') + 1)];
        using var xml = new XmlFile(PartAt($"{folder}_rels/{path[folder.Length..]}.rels"));
        return [.. xml.Descendants().Where(name => name == "Relationship").Select(_ => (
            xml.Attribute("Id"),
            xml.Text("Type").Split('/')[^1],
            xml.Text("Target") is ['/', .. var rooted] ? rooted : folder + xml.Text("Target")))];
    }

    // A hidden sheet is not the one that the user takes for the first.
    private string FirstSheetId(InputFile part)
    {
        using var xml = new XmlFile(part);
        foreach (var name in xml.Descendants())
        {
            _dayZero = name == "workbookPr" && xml.Attribute("date1904") is "1" or "true" ? new DateTime(1904, 1, 1) : _dayZero;
            if (name == "sheet" && xml.Attribute("state") is null or "visible" && xml.AttributeInAnyNamespace("id") is { } id)
            {
                return id;
            }
        }

        throw Incomplete();
    }

    private void ReadTexts(InputFile part)
    {
        using var xml = new XmlFile(part, keepSpaces: true);
        _texts.AddRange(xml.Descendants().Where(name => name == "si").Select(_ => RichText(xml)));
    }

    private void ReadStyles(InputFile part)
    {
        using var xml = new XmlFile(part);
        var codes = new Dictionary<string, string>();
        foreach (var name in xml.Descendants())
        {
            if (name == "numFmt")
            {
                codes.TryAdd(xml.Text("numFmtId"), xml.Text("formatCode"));
            }
            else if (name == "cellXfs")
            {
                _styles.AddRange(xml.Descendants().Where(child => child == "xf").Select(_ => xml.Attribute("numFmtId") ?? "")
                    .Select(id => StyleOf(id, codes.GetValueOrDefault(id))));
            }
        }
    }

    // The parts of a number format that are shown as they are, and its colours and conditions.
    [GeneratedRegex("""("[^"]*"|[\\_*].|\[[^\]]{3,}\])""", RegexOptions.NonBacktracking)]
    private static partial Regex Literals();

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();
}
