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
        using var reader = file.OpenText(Limits.JsonBytes);
        var text = reader.ReadToEnd();
        file.RequireLegibleLines(text);
        return Parse(text, file.Location);
    }

    public static JsonNode? Parse(string text, Location at)
    {
        try
        {
            return string.IsNullOrWhiteSpace(text)
                ? throw at.Expected("JSON", "nothing")
                : JsonNode.Parse(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n")), documentOptions: Options);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var line = (failure as JsonException)?.LineNumber + 1 ?? 0;
            throw (at with { Line = line })
                .Error($"expected valid JSON. {Wording.Printable(failure.Message.Split(" LineNumber:")[0])}");
        }
    }
}
