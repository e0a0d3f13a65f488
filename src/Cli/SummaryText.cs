using System.Text;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Cli;

/// <summary>Lays a result out as aligned plain text, which reads the same on a terminal and in a log.</summary>
internal static class SummaryText
{
    private const int MaxTableRows = 12;
    private const string ColumnGap = "   ";

    /// <summary>Lays out the title, the facts, and the first rows of each table that has any.</summary>
    public static string Of(Summary summary)
    {
        var text = new StringBuilder();
        text.AppendLine(Wording.Printable(summary.Title));
        text.AppendLine();
        text.Append(Facts(summary));
        foreach (var table in summary.Tables.Where(table => table.Rows.Count > 0))
        {
            text.AppendLine();
            text.Append(Columns([table.Headers, .. table.Rows.Take(MaxTableRows)], alignRight: true));
            if (table.Rows.Count > MaxTableRows)
            {
                var omitted = $"and {table.Rows.Count - MaxTableRows:N0} more, which --json lists";
                text.AppendLine(omitted);
            }
        }

        return text.ToString();
    }

    /// <summary>Lays out the facts alone, each on a line with its label.</summary>
    public static string Facts(Summary summary) =>
        Columns([.. summary.Facts.Select(fact => new[] { fact.Label, fact.Value })], alignRight: false);

    /// <summary>Pads each column to its widest cell. There must be a row, and every row ends in a line break.</summary>
    /// <param name="alignRight">Whether the columns after the first <paramref name="nameColumns"/> are set flush right.</param>
    public static string Columns(string[][] rows, bool alignRight, int nameColumns = 1)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        var text = new StringBuilder();
        foreach (var row in rows)
        {
            var line = string.Join(ColumnGap, row.Select(Pad));
            text.AppendLine(Wording.Printable(line).TrimEnd());
        }

        return text.ToString();

        string Pad(string cell, int column) =>
            alignRight && column >= nameColumns ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
    }
}
