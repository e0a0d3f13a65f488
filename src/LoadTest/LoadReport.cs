using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.LoadTest;

/// <summary>The outcome of a whole load test, which is one step or the several steps of a ramp.</summary>
/// <param name="Server">Null for the tester's own service.</param>
internal sealed record LoadReport(string? Server, StepReport[] Steps, bool IsRamp)
{
    /// <summary>The step with the largest load that held, which is the last that did. If none held, the last step.</summary>
    public StepReport Headline => Steps.LastOrDefault(step => step.Held) ?? Steps[^1];

    /// <summary>Why the test fails. Lateness and refusals alone are findings, unless a threshold forbids them.</summary>
    public string[] Failures => [.. Headline.Breaches, .. FailedChecks()];

    public bool Passed => Failures.Length == 0;

    public string ToJson()
    {
        var json = ToNode(Headline).AsObject();
        json.Insert(0, "passed", Passed);
        json.Insert(1, "failures", ToNode(Failures));
        if (Server is not null)
        {
            json.Insert(2, "server", Server);
        }

        if (IsRamp)
        {
            json["ramp"] = ToNode(Steps);
        }

        return json.ToJsonString(ResultDocument.Json) + "\n";
    }

    public Summary Summarise() => LoadSummary.Of(this);

    private static JsonNode ToNode<T>(T value) => JsonSerializer.SerializeToNode(value, ResultDocument.Json)!;

    /// <summary>Describes the failures that do not depend on a threshold.</summary>
    private IEnumerable<string> FailedChecks()
    {
        var mismatched = Steps.Sum(step => step.MismatchedMissions);
        if (mismatched > 0)
        {
            yield return $"the total of {Wording.Count(mismatched, "mission")} is not the work that was acknowledged";
        }

        if (!Headline.Accounted)
        {
            yield return "not every request is accounted for";
        }

        if (Headline.Submissions.Acknowledged == 0)
        {
            yield return "no mission was accepted";
        }

        if (IsRamp && !Headline.Held)
        {
            yield return "no load held";
        }
    }
}
