using System.Globalization;
using ClosedXML.Excel;

namespace Fleet.Formats.Tests;

/// <summary>Workbooks from a spreadsheet library, which shares nothing with Fleet's reader.</summary>
internal static class Spreadsheet
{
    public static byte[] Of(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        fill(book);
        var saved = new MemoryStream();
        book.SaveAs(saved);
        return saved.ToArray();
    }

    /// <summary>The cells from B3 on, under a title, and before a second sheet.</summary>
    public static byte[] Of(string[][] rows) => Of(book =>
    {
        var sheet = book.AddWorksheet("Sites");
        sheet.Cell("A1").Value = "Survey of 2026";
        foreach (var (row, cells) in rows.Index())
        {
            foreach (var (column, cell) in cells.Index())
            {
                sheet.Cell(row + 3, column + 2).Value =
                    double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number
                    : bool.TryParse(cell, out var flag) ? flag
                    : (XLCellValue)cell;
            }
        }

        book.AddWorksheet("Notes").Cell("A1").Value = "xM";
    });
}
