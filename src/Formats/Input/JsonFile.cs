using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fleet.Formats.Input;

/// <summary>Reads JSON as people write it: comments and trailing commas are fine, and a repeated field is not.</summary>
internal static class JsonFile
{
    private static readonly JsonDocumentOptions Options = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        MaxDepth = Limits.Nesting,
    };

    public static JsonNode? Read(InputFile file)
    {
        using var reader = file.IsWorkbook ? throw file.Location.Expected("JSON", "a workbook") : file.OpenText(Limits.JsonBytes);
        var text = reader.ReadToEnd();
        file.RequireLegibleLines(text);
        return Parse(text, file.Location);
    }

    public static JsonNode? Parse(string text, Location at)
    {
        var bytes = Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"));
        try
        {
            return string.IsNullOrWhiteSpace(text)
                ? throw at.Expected("JSON", "nothing")
                : JsonNode.Parse(bytes, documentOptions: Options);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var line = (failure as JsonException)?.LineNumber + 1 ?? 0;
            var problem = Wording.Printable(failure.Message.Split(" LineNumber:")[0]);
            throw (at with { Line = line }).Error($"expected valid JSON. {problem}{TextAt(bytes, failure as JsonException)}");
        }
    }

    // The parser names only one byte, which says little of a NaN or a curly quote.
    private static string TextAt(ReadOnlySpan<byte> json, JsonException? failure)
    {
        const int ShownBytes = 24;
        for (var line = 0; line < failure?.LineNumber; line++)
        {
            json = json[(json.IndexOf((byte)'\n') + 1)..];
        }

        json = json[(int)Math.Min(json.Length, failure?.BytePositionInLine ?? json.Length)..];
        var rest = Encoding.UTF8.GetString(json[..Math.Min(json.Length, ShownBytes)]).Split('\n')[0].TrimEnd('\uFFFD');
        return rest.Length > 0 ? $" The text there is {Wording.Quote(rest)}." : "";
    }
}
