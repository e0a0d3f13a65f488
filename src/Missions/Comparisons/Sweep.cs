using System.Text.Json.Nodes;
using Fleet.Formats.Input;

namespace Fleet.Missions.Comparisons;

/// <summary>The one field that a comparison varies, and its values as they were written.</summary>
/// <param name="At">Where the sweep was written.</param>
internal sealed record Sweep(string Path, string[] Values, Location At)
{
    private const int MaxValues = 100;

    /// <summary>Reads <c>path=1,2,3</c>. A comma within brackets, braces or quotes belongs to its value.</summary>
    public static Sweep Parse(string text, Location at)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } path, var list])
        {
            throw at.Expected("a field and its values, as in slots=50,100,200", Wording.Quote(text));
        }

        if (path is "policy" or "seed" or "kind" or "version")
        {
            throw at.Expected(
                "a field other than kind, version, policy and seed", $"{path}. Use --policies and --seeds for the last two");
        }

        string[] values = [.. SplitValues(list)];
        if (values.Contains(""))
        {
            throw at.Expected("values with one comma between them", $"an empty one in {Wording.Quote(list)}");
        }

        if (values.Length > MaxValues)
        {
            throw at.Expected($"at most {MaxValues} values", $"{values.Length:N0}");
        }

        if (values.CountBy(value => value).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw at.Expected("each value once", $"{Wording.Quote(repeated)} again");
        }

        return new Sweep(path, values, at);
    }

    /// <summary>Where a value lies on an axis: a number, or the middle of <c>[min, max]</c>. Null for any other value.</summary>
    public static double? PlaceOf(string value)
    {
        try
        {
            var json = JsonFile.Parse(value, new Location(""));
            if (json is not JsonArray { Count: 2 } range)
            {
                return FiniteNumber(json);
            }

            return FiniteNumber(range[0]) is { } min && FiniteNumber(range[1]) is { } max ? (min / 2) + (max / 2) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static double? FiniteNumber(JsonNode? json) =>
        json is JsonValue scalar && scalar.TryGetValue(out double number) && double.IsFinite(number) ? number : null;

    /// <summary>Splits at the commas that are outside brackets, braces and quotes, and trims each value.</summary>
    private static IEnumerable<string> SplitValues(string list)
    {
        var start = 0;
        var depth = 0;
        var isQuoted = false;
        for (var index = 0; index < list.Length; index++)
        {
            switch (list[index])
            {
                case '\\' when isQuoted:
                    // Skip the escaped character.
                    index++;
                    break;
                case '"':
                    isQuoted = !isQuoted;
                    break;
                case '[' or '{' when !isQuoted:
                    depth++;
                    break;
                case ']' or '}' when !isQuoted:
                    depth--;
                    break;
                case ',' when !isQuoted && depth <= 0:
                    yield return list[start..index].Trim();
                    start = index + 1;
                    break;
            }
        }

        yield return list[start..].Trim();
    }
}
