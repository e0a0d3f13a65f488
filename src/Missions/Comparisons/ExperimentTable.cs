namespace Fleet.Missions.Comparisons;

/// <summary>An experiment's main figures for a person to read, in a terminal or in a report.</summary>
/// <param name="NameColumns">How many of the first columns hold names, not figures.</param>
internal sealed record ExperimentTable(string Caption, string[] Headers, string[][] Rows, int NameColumns)
{
    private const string None = "-";

    public static ExperimentTable Of(ExperimentReport report)
    {
        List<(string Header, Func<ExperimentReport.Row, string> Cell)> columns =
            report.Vary is null ? [] : [(report.Vary, row => row.Value!)];
        columns.Add(("Policy", row => row.Policy));
        var nameColumns = columns.Count;
        foreach (var metric in report.Metrics.Where(metric => !metric.IsDetail))
        {
            Estimate[] all = [.. report.Rows.Select(EstimateIn).OfType<Estimate>()];
            if (all.Length == 0 || (metric.IsShortfall && all.All(estimate => estimate.Mean == 0)))
            {
                continue;
            }

            // One number of decimals for a column, enough for four digits of its largest mean.
            var largest = all.Max(estimate => Math.Abs(estimate.Mean));
            var decimals = largest == 0 ? 0 : (int)Math.Clamp(3 - Math.Floor(Math.Log10(largest)), 0, 12);
            columns.Add((metric.Label, row => Interval(EstimateIn(row)?.Mean, EstimateIn(row)?.Ci95, decimals)));
            if (metric == report.Metrics[0] && report.Policies is [var reference, _, ..])
            {
                columns.Add(($"Ratio to {reference}", row =>
                    row.Policy == reference ? "" : Interval(EstimateIn(row)?.Ratio, EstimateIn(row)?.RatioCi95, 4)));
            }

            Estimate? EstimateIn(ExperimentReport.Row row) => row.Metrics.GetValueOrDefault(metric.Name);
        }

        AddCount("Incomplete", row => row.Incomplete);
        AddCount("Infeasible", row => row.Infeasible);
        return new ExperimentTable(
            report.Seeds == 1
                ? $"{report.Kind} mission, seed {report.FirstSeed} alone, so with no intervals"
                : $"{report.Kind} mission, means and 95% intervals over {report.Seeds:N0} seeds from {report.FirstSeed}",
            [.. columns.Select(column => column.Header)],
            [.. report.Rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())],
            nameColumns);

        void AddCount(string header, Func<ExperimentReport.Row, int> count)
        {
            if (report.Rows.Any(row => count(row) > 0))
            {
                columns.Add((header, row => count(row) > 0 ? $"{count(row):N0} of {report.Seeds:N0}" : ""));
            }
        }
    }

    private static string Interval(double? middle, double? halfWidth, int decimals) => middle is null
        ? None
        : middle.Value.ToString($"N{decimals}", null) + halfWidth?.ToString($"N{decimals}", null).Insert(0, " ± ");
}
