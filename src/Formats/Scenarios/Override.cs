using System.Globalization;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;

namespace Fleet.Formats.Scenarios;

/// <summary>
/// Sets one field of a scenario from <c>path=value</c>. A path is names and indices, as in <c>uavs[0].rangeM</c> or
/// <c>uavs.0.rangeM</c>, and <c>*</c> stands for every item. A value is JSON, or else plain text.
/// </summary>
internal static class Override
{
    /// <summary>Changes the scenario in place. Objects that the path leads through are made if they are missing.</summary>
    public static void Apply(JsonObject scenario, string assignment)
    {
        const string ExpectedForm = "path=value, as in radio.noiseDbm=-90";
        var at = new Location($"--set {Wording.Quote(assignment)}");
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [var path, var valueText])
        {
            throw at.Expected(ExpectedForm, "no \"=\"");
        }

        var steps = path.Replace("]", "").Split('.', '[');
        if (steps.Contains("") || steps.Length > Limits.Nesting)
        {
            throw at.Expected(ExpectedForm, "a path that names no field");
        }

        Set(scenario, steps, ParseValue(valueText, at), at);
    }

    // Text that is not JSON is a string, unless it starts like an object or an array and so was meant to be JSON.
    private static JsonNode? ParseValue(string text, Location at)
    {
        try
        {
            return JsonFile.Parse(text, at);
        }
        catch (InputException) when (!text.StartsWith('{') && !text.StartsWith('['))
        {
            return JsonValue.Create(text);
        }
    }

    private static void Set(JsonNode parent, string[] steps, JsonNode? value, Location at)
    {
        var step = steps[0];
        var laterSteps = steps[1..];
        switch (parent)
        {
            case JsonObject fields:
                fields[step] = WithValue(fields[step], laterSteps, value, at.Field(step));
                break;
            case JsonArray items:
                foreach (var index in IndicesNamedBy(step, items.Count, at))
                {
                    items[index] = WithValue(items[index], laterSteps, value, at.Item(index));
                }

                break;
            default:
                throw at.Expected($"an object to set {Wording.Quote(step)} in", JsonBinder.Describe(parent, at));
        }
    }

    private static IEnumerable<int> IndicesNamedBy(string step, int itemCount, Location at)
    {
        if (step == "*")
        {
            return Enumerable.Range(0, itemCount);
        }

        if (int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < itemCount)
        {
            return [index];
        }

        throw at.Expected($"* or an index below {itemCount}", Wording.Quote(step));
    }

    // Returns a copy of a node with the value set at the given steps below it. With no steps, that is a copy of the value.
    private static JsonNode? WithValue(JsonNode? node, string[] steps, JsonNode? value, Location at)
    {
        if (steps.Length == 0)
        {
            return value?.DeepClone();
        }

        var copy = node?.DeepClone() ?? new JsonObject();
        Set(copy, steps, value, at);
        return copy;
    }
}
