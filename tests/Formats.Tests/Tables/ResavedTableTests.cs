using System.Text;
using System.Text.RegularExpressions;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tests.Tables;

/// <summary>Every reader of tables, against every way that a table gets saved.</summary>
public class ResavedTableTests
{
    private static readonly Dictionary<string, string> UsualNames = new()
    {
        ["id"] = " ID ",
        ["xM"] = "X (m)",
        ["yM"] = "y",
        ["lat"] = "Latitude",
        ["lon"] = "lng",
        ["timeS"] = "Time",
        ["rangeM"] = "range_m",
        ["powerW"] = "Power [W]",
    };

    private static readonly Dictionary<string, Func<string[][], byte[]>> Forms = new()
    {
        ["byte-order mark"] = rows => [.. Encoding.UTF8.Preamble, .. Utf8(rows)],
        ["UTF-16, tabs"] = rows => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Text(rows, "\t", "\r\n"))],
        ["Windows-1252, CR"] = rows => CodePagesEncodingProvider.Instance.GetEncoding(1252).GetBytes(Text(rows, ",", "\r")),
        ["accents apart"] = rows => Encoding.UTF8.GetBytes(Text(rows).Replace("ö", "o\u0308")),
        ["semicolons, decimal commas"] = rows => Encoding.UTF8.GetBytes(Text(rows, ";").Replace('.', ',')),
        ["quotes, decimal commas"] = rows => Utf8(MapCells(rows, cell => $"\"{cell.Replace('.', ',')}\"")),
        ["thousands"] = rows => Utf8(MapCells(rows, cell => Regex.Replace(cell, @"^(\d)(\d{3}\.\d+)$", "\"$1,$2\""))),
        ["spaces"] = rows => Encoding.UTF8.GetBytes($"# {Text([WithUsualNames(rows[0]), .. rows[1..]], "   ")}"),
        ["usual names"] = rows => Utf8([WithUsualNames(rows[0]), .. rows[1..]]),
        ["other order, more columns"] = rows => Utf8([.. rows.Select(row => (string[])["note", .. Enumerable.Reverse(row), ""])]),
        ["title, empty rows"] = rows => Encoding.UTF8.GetBytes($"[Survey]\nSaved,2026-03-01\n\n{Text(rows, ",", "\n\n,,\n")}"),
        ["gzip"] = rows => Packed.Gzip(Utf8(rows)),
        ["workbook"] = Spreadsheet.Of,
    };

    public static TheoryData<string> Readers => [.. Samples.Tables.Keys];

    [Theory]
    [MemberData(nameof(Readers))]
    public void Each_form_gives_the_result_of_the_clean_file(string reader)
    {
        var sample = Samples.Tables[reader];
        var clean = sample.Outcome(sample.Bytes);

        Assert.All(Forms.Keys, form => Assert.Equal(clean, sample.Outcome(Forms[form](Samples.Cells(sample)))));
    }

    [Theory]
    [MemberData(nameof(Readers))]
    public void The_order_of_rows_counts_only_in_a_route(string reader)
    {
        var sample = Samples.Tables[reader];
        var rows = Samples.Cells(sample);
        var shuffledRows = rows[1..].Index().OrderByDescending(row => row.Index * 37 % 64).Select(row => row.Item);

        var shuffledOutcome = sample.Outcome(Utf8([rows[0], .. shuffledRows]));

        Assert.Equal(reader != "route", sample.Outcome(sample.Bytes) == shuffledOutcome);
    }

    [Theory]
    [MemberData(nameof(Readers))]
    public void Columns_can_be_mapped_by_name_or_by_position(string reader)
    {
        var sample = Samples.Tables[reader];
        var rows = Samples.Cells(sample);
        string[][] foreign = [[.. rows[0].Select((_, index) => $"Größe {(char)('A' + index)}")], .. rows[1..]];
        string[] byName = [.. rows[0].Select((field, index) => $"columns.{field}={foreign[0][index].ToLowerInvariant()}")];
        string[] byPosition = [.. rows[0].Select((field, index) => $"columns.{field}={index + 1}")];
        string[] byPositionFromColumnB = [.. rows[0].Select((field, index) => $"columns.{field}={index + 2}")];

        string[] outcomes =
        [
            sample.Outcome(Utf8(foreign), byName),
            sample.Outcome(Utf8(foreign), [byName[0], .. byPosition[1..]]),
            sample.Outcome(Forms["title, empty rows"](foreign)[25..], byPosition),
            sample.Outcome(Utf8(rows[1..]), byPosition),
            sample.Outcome(Forms["semicolons, decimal commas"](rows[1..]), byPosition),
            sample.Outcome(Encoding.UTF8.GetBytes(Text(rows[1..], " ")), byPosition),
            sample.Outcome(Spreadsheet.Of(rows[1..]), byPositionFromColumnB),
            sample.Outcome(Utf8([[rows[0][0], "?", .. rows[0][2..]], .. rows[1..]]), byPosition[1]),
        ];

        Assert.Equal(Enumerable.Repeat(sample.Outcome(sample.Bytes), outcomes.Length), outcomes);
        Assert.Contains("columns", Assert.Throws<InputException>(() => sample.Outcome(Utf8(foreign))).Message);
    }

    [Theory]
    [MemberData(nameof(Readers))]
    public void A_cell_that_is_no_number_is_named_by_its_row_and_column(string reader)
    {
        var sample = Samples.Tables[reader];
        var rows = Samples.Cells(sample);
        var column = Math.Min(2, rows[0].Length - 1);
        rows[2][column] = "Infinity";

        Assert.StartsWith(
            $"data: line 3: {rows[0][column]}: expected a number",
            Assert.Throws<InputException>(() => sample.Outcome(Utf8(rows))).Message);
    }

    private static string[] WithUsualNames(string[] header) =>
        [.. header.Select(name => UsualNames.GetValueOrDefault(name, name.ToUpperInvariant()))];

    private static string[][] MapCells(string[][] rows, Func<string, string> change) =>
        [.. rows.Select(row => row.Select(change).ToArray())];

    private static byte[] Utf8(string[][] rows) => Encoding.UTF8.GetBytes(Text(rows));

    private static string Text(string[][] rows, string separator = ",", string lineEnd = "\n") =>
        string.Concat(rows.Select(row => string.Join(separator, row) + lineEnd));
}
