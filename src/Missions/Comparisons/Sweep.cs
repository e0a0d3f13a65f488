using System.Text.Json.Nodes;
using Fleet.Formats.Input;

namespace Fleet.Missions.Comparisons;

/// <summary>The one field that a comparison varies, and its values as they were written.</summary>
internal sealed record Sweep(string Path, string[] Values, Location At)
{
    public const int MostValues = 100;

    /// <summary>Reads <c>path=1,2,3</c>. A comma within brackets, braces or quotes belongs to its value.</summary>
    public static Sweep Parse(string text, Location at)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } path, var list])
        {
            throw at.Expected("a field and its values, as in slots=50,100,200", Wording.Quote(text));
        }

        string[] values = [.. Split(list)];
        var repeated = values.CountBy(value => value).FirstOrDefault(value => value.Value > 1).Key;
        return path is "policy" or "seed" or "kind" or "version" ? throw at.Expected(
                "a field other than kind, version, policy and seed", $"{path}. Use --policies and --seeds for the last two")
            : values.Contains("")
                ? throw at.Expected("values with one comma between them", $"an empty one in {Wording.Quote(list)}")
            : values.Length > MostValues ? throw at.Expected($"at most {MostValues} values", $"{values.Length:N0}")
            : repeated is not null ? throw at.Expected("each value once", $"{Wording.Quote(repeated)} again")
            : new Sweep(path, values, at);
    }

    /// <summary>Where a value lies on an axis: a number, or the middle of <c>[min, max]</c>. Null for any other value.</summary>
    public static double? PlaceOf(string value)
    {
        try
        {
            var node = JsonFile.Parse(value, new Location(""));
            return node is JsonArray { Count: 2 } pair ? (Number(pair[0]) / 2) + (Number(pair[1]) / 2) : Number(node);
        }
        catch (InputException)
        {
            return null;
        }

        static double? Number(JsonNode? node) =>
            node is JsonValue given && given.TryGetValue(out double number) && double.IsFinite(number) ? number : null;
    }

    private static IEnumerable<string> Split(string list)
    {
        var (start, depth, isQuoted) = (0, 0, false);
        for (var at = 0; at < list.Length; at++)
        {
            switch (list[at])
            {
                case '\\' when isQuoted:
                    at++;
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
                    yield return list[start..at].Trim();
                    start = at + 1;
                    break;
            }
        }

        yield return list[start..].Trim();
    }
}
