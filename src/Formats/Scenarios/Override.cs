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
    public static void Apply(JsonObject scenario, string assignment)
    {
        var at = new Location($"--set {Wording.Quote(assignment)}");
        var parts = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        var steps = parts[0].Replace("]", "").Split('.', '[');
        if (parts.Length < 2 || steps.Contains("") || steps.Length > Limits.Nesting)
        {
            throw at.Expected(
                "path=value, as in radio.noiseDbm=-90", parts.Length < 2 ? "no \"=\"" : "a path that names no field");
        }

        Set(scenario, steps, ValueOf(parts[1], at), at);
    }

    private static JsonNode? ValueOf(string text, Location at)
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
        var (step, rest) = (steps[0], steps[1..]);
        switch (parent)
        {
            case JsonObject fields:
                fields[step] = Changed(fields[step], at.Field(step));
                break;
            case JsonArray items when step == "*":
                Enumerable.Range(0, items.Count).ToList().ForEach(index => items[index] = Changed(items[index], at.Item(index)));
                break;
            case JsonArray items when int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                && index < items.Count:
                items[index] = Changed(items[index], at.Item(index));
                break;
            case JsonArray items:
                throw at.Expected($"* or an index below {items.Count}", Wording.Quote(step));
            default:
                throw at.Expected($"an object to set {Wording.Quote(step)} in", JsonBinder.Describe(parent, at));
        }

        JsonNode? Changed(JsonNode? child, Location childAt)
        {
            if (rest.Length == 0)
            {
                return value?.DeepClone();
            }

            child = child?.DeepClone() ?? new JsonObject();
            Set(child, rest, value, childAt);
            return child;
        }
    }
}
