using System.Text.Json;
using Fleet.Dashboard;
using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>The result of <c>fleet compare</c>, and its files.</summary>
/// <param name="Digest">A hash of every run's digest, in order.</param>
internal sealed record ComparisonReport(string Digest, ExperimentReport[] Experiments)
{
    public static ComparisonReport Of(ExperimentReport[] experiments)
    {
        var digest = new Planning.Missions.Digest();
        foreach (var run in experiments.SelectMany(experiment => experiment.Runs))
        {
            digest = digest.Add(run.Digest);
        }

        return new ComparisonReport(digest.Seal(), experiments);
    }

    public string ToJson() => JsonSerializer.Serialize(this, ResultDocument.Json) + "\n";

    /// <summary>Writes result.json, summary.csv, runs.csv and report.html. The caller commits the folder.</summary>
    public void WriteTo(OutputFolder folder)
    {
        folder.Create("result.json").Write(ToJson());
        WriteSummary(folder.Create("summary.csv"));
        WriteRuns(folder.Create("runs.csv"));
        folder.Create(ReportPage.FileName).Write(ToHtml());
    }

    private string ToHtml()
    {
        var title = Experiments is [var only] ? only.Name : $"{Experiments.Length} experiments";
        var data = new { Title = title, Digest, Experiments, Tables = Experiments.Select(ExperimentTable.Of) };
        return ReportPage.Of(title, "compare.js", data);
    }

    /// <summary>Writes a line for each row of each experiment, and each of its metrics.</summary>
    private void WriteSummary(TextWriter writer)
    {
        var csv = new CsvFile(
            writer, "experiment", "vary", "value", "policy", "complete", "incomplete", "infeasible",
            "metric", "count", "mean", "ci95", "pairs", "ratio", "ratioCi95");
        foreach (var experiment in Experiments)
        {
            // An experiment with no feasible run has no metrics, but its rows still get a line for their counts.
            string[] metricNames = [.. experiment.Metrics.Select(metric => metric.Name).DefaultIfEmpty("")];
            foreach (var row in experiment.Rows)
            {
                foreach (var metricName in metricNames)
                {
                    var estimate = row.Metrics.GetValueOrDefault(metricName);
                    csv.Add(experiment.Name).Add(experiment.Vary ?? "").Add(row.Value ?? "").Add(row.Policy);
                    csv.Add(row.Complete).Add(row.Incomplete).Add(row.Infeasible).Add(metricName);
                    csv.Add(estimate?.Count ?? 0).AddOrBlank(estimate?.Mean).AddOrBlank(estimate?.Ci95);
                    csv.Add(estimate?.Pairs ?? 0).AddOrBlank(estimate?.Ratio).AddOrBlank(estimate?.RatioCi95);
                    csv.EndRow();
                }
            }
        }
    }

    /// <summary>Writes a line for each run. There is a column for every metric that any of the experiments has.</summary>
    private void WriteRuns(TextWriter writer)
    {
        string[] metricNames =
            [.. Experiments.SelectMany(experiment => experiment.Metrics).Select(metric => metric.Name).Distinct()];
        var csv = new CsvFile(
            writer, ["experiment", "vary", "value", "policy", "seed", "status", .. metricNames, "digest", "reason"]);
        foreach (var experiment in Experiments)
        {
            // A run's figures are in the order of its kind's metrics. The index is -1 for a metric of another kind.
            var kindMetricNames = MissionKind.Of(experiment.Kind, default).Metrics.Select(metric => metric.Name).ToList();
            var figureIndexes = Array.ConvertAll(metricNames, kindMetricNames.IndexOf);
            foreach (var run in experiment.Runs)
            {
                csv.Add(experiment.Name).Add(experiment.Vary ?? "").Add(run.Value ?? "").Add(run.Policy).Add(run.Seed);
                csv.Add($"{run.Status}".ToLowerInvariant());
                foreach (var index in figureIndexes)
                {
                    csv.AddOrBlank(index < 0 ? null : run.Figures[index]);
                }

                csv.Add(run.Digest).Add(run.Reason ?? "").EndRow();
            }
        }
    }
}
