using System.Text.Json;
using Fleet.Dashboard;
using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>The result of <c>fleet compare</c>, and its files.</summary>
/// <param name="Digest">A hash of every run's digest, in order.</param>
internal sealed record ComparisonReport(string Digest, ExperimentReport[] Experiments)
{
    public static ComparisonReport Of(ExperimentReport[] experiments) => new(
        experiments.SelectMany(experiment => experiment.Runs)
            .Aggregate(new Planning.Missions.Digest(), (digest, run) => digest.Add(run.Digest)).Seal(),
        experiments);

    public string ToJson() => JsonSerializer.Serialize(this, ResultDocument.Json) + "\n";

    public void WriteTo(OutputFolder folder)
    {
        folder.Create("result.json").Write(ToJson());
        WriteSummary(folder.Create("summary.csv"));
        WriteRuns(folder.Create("runs.csv"));
        var title = Experiments is [var only] ? only.Name : $"{Experiments.Length} experiments";
        folder.Create(ReportPage.FileName).Write(ReportPage.Of(
            title, "compare.js", new { Title = title, Digest, Experiments, Tables = Experiments.Select(ExperimentTable.Of) }));
    }

    private void WriteSummary(TextWriter writer)
    {
        var csv = new CsvFile(
            writer, "experiment", "vary", "value", "policy", "complete", "incomplete", "infeasible",
            "metric", "count", "mean", "ci95", "pairs", "ratio", "ratioCi95");
        foreach (var (experiment, row, metric) in
            from experiment in Experiments
            from row in experiment.Rows
            from metric in experiment.Metrics.Select(metric => metric.Name).DefaultIfEmpty("")
            select (experiment, row, metric))
        {
            var estimate = row.Metrics.GetValueOrDefault(metric);
            csv.Add(experiment.Name).Add(experiment.Vary ?? "").Add(row.Value ?? "").Add(row.Policy)
                .Add(row.Complete).Add(row.Incomplete).Add(row.Infeasible).Add(metric);
            AddAll(csv, [estimate?.Count ?? 0, estimate?.Mean, estimate?.Ci95]);
            AddAll(csv, [estimate?.Pairs ?? 0, estimate?.Ratio, estimate?.RatioCi95]);
            csv.EndRow();
        }
    }

    private void WriteRuns(TextWriter writer)
    {
        string[] names = [.. Experiments.SelectMany(experiment => experiment.Metrics).Select(metric => metric.Name).Distinct()];
        var csv = new CsvFile(writer, ["experiment", "vary", "value", "policy", "seed", "status", .. names, "digest", "reason"]);
        foreach (var experiment in Experiments)
        {
            var declared = MissionKind.Of(experiment.Kind, default).Metrics.Select(metric => metric.Name).ToList();
            var places = Array.ConvertAll(names, declared.IndexOf);
            foreach (var run in experiment.Runs)
            {
                csv.Add(experiment.Name).Add(experiment.Vary ?? "").Add(run.Value ?? "").Add(run.Policy).Add(run.Seed)
                    .Add($"{run.Status}".ToLowerInvariant());
                AddAll(csv, places.Select(run.Figures.ElementAtOrDefault));
                csv.Add(run.Digest).Add(run.Reason ?? "").EndRow();
            }
        }
    }

    private static void AddAll(CsvFile csv, IEnumerable<double?> figures)
    {
        foreach (var figure in figures)
        {
            _ = figure is { } number ? csv.Add(number) : csv.Add("");
        }
    }
}
