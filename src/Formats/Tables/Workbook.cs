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
    // A later day would come close to the year 9999, where DateTime ends.
    private const double MaxDayNumber = 2_900_000;

    private readonly InputFile _file;
    private readonly List<string> _sharedTexts = [];
    private readonly List<NumberDisplay> _displayByStyle = [];

    // Dates are stored as days since this one, unless the workbook says that it counts from 1904.
    private DateTime _dayZero = new(1899, 12, 30);

    public Workbook(InputFile file)
    {
        _file = file;
        var main = RelationshipsOf("").Find(link => link.Type == "officeDocument") ?? throw Incomplete();
        var links = RelationshipsOf(main.Path);
        var sheetId = ReadToFirstSheet(RequiredPart(main.Path));
        var sheet = links.Find(link => link.Id == sheetId) ?? throw Incomplete();
        FirstSheet = RequiredPart(sheet.Path, Limits.SheetBytes);

        if (links.Find(link => link.Type == "sharedStrings") is { } sharedTexts)
        {
            ReadSharedTexts(RequiredPart(sharedTexts.Path));
        }

        if (links.Find(link => link.Type == "styles") is { } styles)
        {
            ReadStyles(RequiredPart(styles.Path));
        }
    }

    /// <summary>What a cell's style shows its number as.</summary>
    private enum NumberDisplay
    {
        Plain,
        Date,
        Duration,
    }

    /// <summary>The XML of the first visible sheet.</summary>
    public InputFile FirstSheet { get; }

    /// <summary>Reads the text of an <c>si</c> or <c>is</c> element: its runs, without their phonetic guides.</summary>
    public static string ReadRichText(XmlFile xml)
    {
        var text = new StringBuilder();
        foreach (var element in xml.Descendants())
        {
            if (element == "t")
            {
                text.Append(xml.ReadText(trim: false));
            }
            else if (element == "rPh")
            {
                // A phonetic guide has a <t> of its own, which is skipped by reading past it.
                xml.ReadText(trim: false);
            }
        }

        return CharacterEscape().Replace(text.ToString(), escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}");
    }

    /// <summary>Returns the shared text that a cell refers to, or throws if the workbook has none at that index.</summary>
    public string SharedText(string index, Location at) =>
        ItemOrDefault(_sharedTexts, index) ?? throw at.Expected("a whole workbook", "a cell whose text is lost");

    /// <summary>Writes a number as a table would have it: a date in ISO 8601, a time of day or a duration in seconds.</summary>
    public string FormatNumber(double number, string? styleIndex)
    {
        // A day count has no digits left for less than some microseconds, and spreadsheets keep milliseconds.
        var milliseconds = Math.Round(number * TimeSpan.MillisecondsPerDay);
        switch (ItemOrDefault(_displayByStyle, styleIndex))
        {
            case NumberDisplay.Date when number is >= 0 and < MaxDayNumber:
                var date = _dayZero.AddTicks((long)milliseconds * TimeSpan.TicksPerMillisecond);
                return date.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture);
            case NumberDisplay.Duration:
                return (milliseconds / 1000).ToString(CultureInfo.InvariantCulture);
            default:
                return number.ToString(CultureInfo.InvariantCulture);
        }
    }

    private static T? ItemOrDefault<T>(List<T> items, string? indexText)
    {
        var isIndex = int.TryParse(indexText, NumberStyles.None, CultureInfo.InvariantCulture, out var index);
        return isIndex ? items.ElementAtOrDefault(index) : default;
    }

    // The standard fixes these formats by their ids, so a workbook does not spell them out.
    private static NumberDisplay DisplayOfBuiltInFormat(string formatId)
    {
        if (!int.TryParse(formatId, CultureInfo.InvariantCulture, out var id))
        {
            return NumberDisplay.Plain;
        }

        return id switch
        {
            (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) => NumberDisplay.Duration,
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => NumberDisplay.Date,
            _ => NumberDisplay.Plain,
        };
    }

    // A code with years or days shows a date, and one with only hours or seconds shows a duration.
    private static NumberDisplay DisplayOfCustomFormat(string code)
    {
        var placeholders = FormatLiterals().Replace(code, "").ToLowerInvariant().AsSpan();
        if (placeholders.ContainsAny('y', 'd'))
        {
            return NumberDisplay.Date;
        }

        return placeholders.ContainsAny('h', 's') ? NumberDisplay.Duration : NumberDisplay.Plain;
    }

    private InputException Incomplete() =>
        _file.Location.Expected("an .xlsx workbook with a sheet", "another kind of document, or a damaged one");

    private InputFile RequiredPart(string path, long maxBytes = Limits.JsonBytes) =>
        _file.WorkbookPart(path, maxBytes) ?? throw Incomplete();

    // Returns the links from one part to others. The path "" stands for the workbook's archive itself.
    private List<Relationship> RelationshipsOf(string partPath)
    {
        var folder = partPath[..(partPath.LastIndexOf('/') + 1)];
        var fileName = partPath[folder.Length..];
        using var xml = new XmlFile(RequiredPart($"{folder}_rels/{fileName}.rels"));
        var links = new List<Relationship>();
        foreach (var element in xml.Descendants())
        {
            if (element == "Relationship")
            {
                var type = xml.RequiredAttribute("Type").Split('/')[^1];
                var target = xml.RequiredAttribute("Target");
                var path = target.StartsWith('/') ? target[1..] : folder + target;
                links.Add(new Relationship(xml.Attribute("Id"), type, path));
            }
        }

        return links;
    }

    // Returns the relationship id of the first visible sheet, since a hidden one is not what the user takes for the first.
    // The date system comes before the sheets, and is noted on the way.
    private string ReadToFirstSheet(InputFile mainPart)
    {
        using var xml = new XmlFile(mainPart);
        foreach (var element in xml.Descendants())
        {
            if (element == "workbookPr" && xml.Attribute("date1904") is "1" or "true")
            {
                _dayZero = new DateTime(1904, 1, 1);
            }

            var isVisibleSheet = element == "sheet" && xml.Attribute("state") is null or "visible";
            if (isVisibleSheet && xml.AttributeInAnyNamespace("id") is { } id)
            {
                return id;
            }
        }

        throw Incomplete();
    }

    private void ReadSharedTexts(InputFile part)
    {
        using var xml = new XmlFile(part, keepSpaces: true);
        foreach (var element in xml.Descendants())
        {
            if (element == "si")
            {
                _sharedTexts.Add(ReadRichText(xml));
            }
        }
    }

    private void ReadStyles(InputFile part)
    {
        using var xml = new XmlFile(part);
        var codesByFormatId = new Dictionary<string, string>();
        foreach (var element in xml.Descendants())
        {
            if (element == "numFmt")
            {
                codesByFormatId.TryAdd(xml.RequiredAttribute("numFmtId"), xml.RequiredAttribute("formatCode"));
            }
            else if (element == "cellXfs")
            {
                ReadCellStyles(xml, codesByFormatId);
            }
        }
    }

    private void ReadCellStyles(XmlFile xml, Dictionary<string, string> codesByFormatId)
    {
        foreach (var element in xml.Descendants())
        {
            if (element == "xf")
            {
                var formatId = xml.Attribute("numFmtId") ?? "";
                var code = codesByFormatId.GetValueOrDefault(formatId);
                _displayByStyle.Add(code is null ? DisplayOfBuiltInFormat(formatId) : DisplayOfCustomFormat(code));
            }
        }
    }

    // The parts of a number format that are shown as they are, and its colours and conditions.
    [GeneratedRegex("""("[^"]*"|[\\_*].|\[[^\]]{3,}\])""", RegexOptions.NonBacktracking)]
    private static partial Regex FormatLiterals();

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex CharacterEscape();

    /// <summary>A link to a part of the workbook.</summary>
    /// <param name="Type">The last segment of the link's type URI, such as "styles".</param>
    /// <param name="Path">The part's path from the root of the archive.</param>
    private sealed record Relationship(string? Id, string Type, string Path);
}
