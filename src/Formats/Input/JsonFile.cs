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

    /// <summary>Parses a whole file. Returns null if its content is the JSON value null.</summary>
    public static JsonNode? Read(InputFile file)
    {
        if (file.IsWorkbook)
        {
            throw file.Location.Expected("JSON", "a workbook");
        }

        using var reader = file.OpenText(Limits.JsonBytes);
        var text = reader.ReadToEnd();
        file.RequireLegibleLines(text);
        return Parse(text, file.Location);
    }

    /// <summary>Parses text, or throws an <see cref="InputException"/> that names the line where it breaks.</summary>
    public static JsonNode? Parse(string text, Location at)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw at.Expected("JSON", "nothing");
        }

        var bytes = Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"));
        try
        {
            return JsonNode.Parse(bytes, documentOptions: Options);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw Malformed(failure, bytes, at);
        }
    }

    private static InputException Malformed(Exception failure, byte[] json, Location at)
    {
        var parserMessage = Wording.Printable(failure.Message.Split(" LineNumber:")[0]);
        var problem = $"expected valid JSON. {parserMessage}";
        if (failure is not JsonException { LineNumber: { } lineIndex } syntaxError)
        {
            return (at with { Line = 0 }).Error(problem);
        }

        // The parser names only one byte, which says little of a NaN or a curly quote.
        var excerpt = syntaxError.BytePositionInLine is { } byteInLine ? ExcerptAt(json, lineIndex, byteInLine) : "";
        if (excerpt.Length > 0)
        {
            problem += $" The text there is {Wording.Quote(excerpt)}.";
        }

        return (at with { Line = lineIndex + 1 }).Error(problem);
    }

    // Returns the first few characters from a position, within its line. Both indices count from 0.
    private static string ExcerptAt(ReadOnlySpan<byte> json, long lineIndex, long byteInLine)
    {
        const int MaxExcerptBytes = 24;
        var rest = json;
        for (var line = 0; line < lineIndex; line++)
        {
            rest = rest[(rest.IndexOf((byte)'\n') + 1)..];
        }

        rest = rest[(int)Math.Min(rest.Length, byteInLine)..];
        var excerpt = Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, MaxExcerptBytes)]);

        // A character that was cut in two decodes as U+FFFD.
        return excerpt.Split('\n')[0].TrimEnd('\uFFFD');
    }
}
