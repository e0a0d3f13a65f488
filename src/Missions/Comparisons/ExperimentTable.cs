using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>An experiment's main figures for a person to read, in a terminal or in a report.</summary>
/// <param name="NameColumns">How many of the first columns hold names, not figures.</param>
internal sealed record ExperimentTable(string Caption, string[] Headers, string[][] Rows, int NameColumns)
{
    private const string NoFigure = "-";
    private const int SignificantDigits = 4;
    private const int MaxDecimals = 12;
    private const int RatioDecimals = 4;

    public static ExperimentTable Of(ExperimentReport report)
    {
        Column[] nameColumns = [.. NameColumnsOf(report)];
        Column[] columns =
        [
            .. nameColumns,
            .. report.Metrics.Where(metric => !metric.IsDetail).SelectMany(metric => MetricColumns(report, metric)),
            .. CountColumn(report, "Incomplete", row => row.Incomplete),
            .. CountColumn(report, "Infeasible", row => row.Infeasible),
        ];
        return new ExperimentTable(
            CaptionOf(report),
            Headers: [.. columns.Select(column => column.Header)],
            Rows: [.. report.Rows.Select(row => Array.ConvertAll(columns, column => column.CellOf(row)))],
            nameColumns.Length);
    }

    private static string CaptionOf(ExperimentReport report) => report.Seeds == 1
        ? $"{report.Kind} mission, seed {report.FirstSeed} alone, so with no intervals"
        : $"{report.Kind} mission, means and 95% intervals over {report.Seeds:N0} seeds from {report.FirstSeed}";

    private static IEnumerable<Column> NameColumnsOf(ExperimentReport report)
    {
        if (report.Vary is not null)
        {
            yield return new Column(report.Vary, row => row.Value!);
        }

        yield return new Column("Policy", row => row.Policy);
    }

    /// <summary>
    /// The column of a metric's means, and for the first metric also that of its ratios. A metric with no estimate gets no
    /// column, and nor does a shortfall that is 0 in every row.
    /// </summary>
    private static IEnumerable<Column> MetricColumns(ExperimentReport report, Metric metric)
    {
        Estimate[] estimates = [.. report.Rows.Select(EstimateIn).OfType<Estimate>()];
        if (estimates.Length == 0 || (metric.IsShortfall && estimates.All(estimate => estimate.Mean == 0)))
        {
            yield break;
        }

        var decimals = DecimalsFor(estimates);
        yield return new Column(metric.Label, row => Interval(EstimateIn(row)?.Mean, EstimateIn(row)?.Ci95, decimals));

        if (metric == report.Metrics[0] && report.Policies.Length > 1)
        {
            var reference = report.Policies[0];
            yield return new Column($"Ratio to {reference}", row => row.Policy == reference ? "" : RatioIn(row));
        }

        Estimate? EstimateIn(ExperimentReport.Row row) => row.Metrics.GetValueOrDefault(metric.Name);

        string RatioIn(ExperimentReport.Row row) => Interval(EstimateIn(row)?.Ratio, EstimateIn(row)?.RatioCi95, RatioDecimals);
    }

    /// <summary>A column that counts the runs of one status, or no column if no row has such a run.</summary>
    private static IEnumerable<Column> CountColumn(ExperimentReport report, string header, Func<ExperimentReport.Row, int> count)
    {
        if (report.Rows.Any(row => count(row) > 0))
        {
            yield return new Column(header, row => count(row) > 0 ? $"{count(row):N0} of {report.Seeds:N0}" : "");
        }
    }

    /// <summary>One number of decimals for a whole column, enough for the significant digits of its largest mean.</summary>
    private static int DecimalsFor(Estimate[] estimates)
    {
        var largest = estimates.Max(estimate => Math.Abs(estimate.Mean));
        if (largest == 0)
        {
            return 0;
        }

        var wholeDigits = Math.Floor(Math.Log10(largest)) + 1;
        return (int)Math.Clamp(SignificantDigits - wholeDigits, 0, MaxDecimals);
    }

    private static string Interval(double? middle, double? halfWidth, int decimals)
    {
        if (middle is null)
        {
            return NoFigure;
        }

        var format = $"N{decimals}";
        var middleText = middle.Value.ToString(format, null);
        return halfWidth is null ? middleText : $"{middleText} ± {halfWidth.Value.ToString(format, null)}";
    }

    private sealed record Column(string Header, Func<ExperimentReport.Row, string> CellOf);
}
