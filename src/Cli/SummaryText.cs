using System.Text;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Cli;

/// <summary>Lays a result out as aligned plain text, which reads the same on a terminal and in a log.</summary>
internal static class SummaryText
{
    private const int LongestTable = 12;

    public static string Of(Summary summary)
    {
        var text = new StringBuilder().AppendLine(Wording.Printable(summary.Title));
        text.AppendLine().Append(Columns([.. summary.Facts.Select(fact => new[] { fact.Label, fact.Value })], figures: false));
        foreach (var table in summary.Tables.Where(table => table.Rows.Count > 0))
        {
            text.AppendLine().Append(Columns([table.Headers, .. table.Rows.Take(LongestTable)], figures: true));
            text.Append(table.Rows.Count > LongestTable
                ? $"and {table.Rows.Count - LongestTable:N0} more, which --json lists{Environment.NewLine}"
                : "");
        }

        return text.ToString();
    }

    /// <param name="figures">Whether the columns after the first <paramref name="names"/> are set flush right.</param>
    public static string Columns(string[][] rows, bool figures, int names = 1)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        return string.Concat(rows.Select(row => Wording.Printable(string.Join(
            "   ", row.Select((cell, column) => figures && column >= names
                ? cell.PadLeft(widths[column])
                : cell.PadRight(widths[column])))).TrimEnd()
            + Environment.NewLine));
    }
}
