using System.Net;
using Fleet.Formats.Results;

namespace Fleet.LoadTest;

/// <summary>A load test as one HTML file, with no scripts and nothing to fetch.</summary>
internal static class LoadPage
{
    // The plot area within a chart's view box.
    private const int Left = 56;
    private const int Top = 10;
    private const int Width = 370;
    private const int Height = 130;

    private const double MinSampleGapS = 1e-3;

    public static string Of(LoadReport report)
    {
        var summary = report.Summarise();
        var tables = summary.Tables.Where(table => table.Rows.Count > 0).Select(FiguresTable);
        return $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{{Text(summary.Title)}}</title>
            <style>
            :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
            body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
            h1 { font-size: 1.4rem }
            table { border-collapse: collapse; margin: 1.5rem 0; font-variant-numeric: tabular-nums }
            th, td { padding: .2rem 1.5rem .2rem 0; text-align: left; border-bottom: 1px solid #8884 }
            .figures :is(th, td):not(:first-child) { text-align: right }
            .charts { display: grid; gap: 1.5rem; grid-template-columns: repeat(auto-fill, minmax(min(22rem, 100%), 1fr)) }
            figure { margin: 0 }
            figcaption { font-weight: 600 }
            text { fill: currentColor; font-size: 11px }
            path { fill: none; stroke: #8886 }
            polyline { fill: none; stroke: #2f7ed8; stroke-width: 2; stroke-linejoin: round; stroke-linecap: round }
            </style>
            </head>
            <body>
            <h1>{{Text(summary.Title)}}</h1>
            <table>{{string.Concat(summary.Facts.Select(fact => Row("td", [fact.Label, fact.Value])))}}</table>
            {{string.Concat(tables)}}
            <div class="charts">{{string.Concat(Charts(report.Headline.Samples))}}</div>
            </body>
            </html>

            """;
    }

    private static string[] Charts(LoadSample[] samples) =>
    [
        Chart("Missions flying", samples, sample => sample.Missions),
        Chart("Late slots so far", samples, sample => sample.LateSlots),
        Chart("Updates acknowledged a second", samples.Zip(samples.Skip(1), UpdateRate)),
        Chart("Acknowledgement p99, ms", samples, sample => sample.AckP99Ms),
        Chart("Memory, MiB", samples, sample => sample.MemoryMiB),
        Chart("Database, MiB", samples, sample => sample.DatabaseMiB),
    ];

    private static (double TimeS, double? Value) UpdateRate(LoadSample before, LoadSample after)
    {
        if (before.Updates is not { } updatesBefore || after.Updates is not { } updatesAfter)
        {
            return (after.TimeS, null);
        }

        var gapS = Math.Max(after.TimeS - before.TimeS, MinSampleGapS);
        return (after.TimeS, (updatesAfter - updatesBefore) / gapS);
    }

    private static string Chart(string title, LoadSample[] samples, Func<LoadSample, double?> value) =>
        Chart(title, samples.Select(sample => (sample.TimeS, value(sample))));

    /// <summary>Draws the measured points of a series as an SVG figure. Returns an empty string if there are none.</summary>
    private static string Chart(string title, IEnumerable<(double TimeS, double? Value)> series)
    {
        var points = series.Where(point => point.Value is not null).ToArray();
        if (points.Length == 0)
        {
            return "";
        }

        var endS = Math.Max(1, Math.Ceiling(points[^1].TimeS));
        var axisMax = RoundUp(points.Max(point => point.Value!.Value));
        var line = points.Select(point =>
            $"{Left + (Width * point.TimeS / endS):0.#},{Top + (Height * (1 - (point.Value / axisMax))):0.#}");
        return $"""
            <figure><figcaption>{title}</figcaption><svg viewBox="0 0 440 162" role="img" aria-label="{title}, over time">
            <path d="M{Left} {Top}h{Width}M{Left} {Top + (Height / 2)}h{Width}M{Left} {Top + Height}h{Width}"/>
            <g text-anchor="end"><text x="{Left - 6}" y="{Top + 4}">{axisMax:N0}</text>
            <text x="{Left - 6}" y="{Top + Height + 4}">0</text>
            <text x="{Left + Width}" y="158">{endS:N0} s</text></g><text x="{Left}" y="158">0 s</text>
            <polyline points="{string.Join(' ', line)}"/></svg></figure>

            """;
    }

    /// <summary>Rounds up to one significant digit, and to at least 1.</summary>
    private static double RoundUp(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(1, value))));
        return Math.Max(1, Math.Ceiling(value / unit)) * unit;
    }

    private static string FiguresTable(SummaryTable table)
    {
        var rows = string.Concat(table.Rows.Select(row => Row("td", row)));
        return $"<table class=\"figures\">{Row("th", table.Headers)}{rows}</table>";
    }

    private static string Row(string tag, string[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>\n";

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
