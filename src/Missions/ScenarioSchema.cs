using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Schema;

namespace Fleet.Missions;

/// <summary>The JSON Schema of scenarios. It is draft 7, which every editor knows.</summary>
internal static class ScenarioSchema
{
    /// <summary>The field by which a JSON file names its schema.</summary>
    public const string Keyword = "$schema";

    public const string FileName = "fleet.schema.json";

    private static readonly Lazy<string> LazyText = new(Write);
    private static readonly JsonSerializerOptions Unescaped = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Text => LazyText.Value;

    /// <summary>Returns a scenario's text with a first field that points editors at the schema file beside it.</summary>
    public static string WithSchemaReference(string scenario) =>
        scenario.Insert(scenario.IndexOf('{') + 1, $"\n  \"{Keyword}\": \"./{FileName}\",");

    private static string Write()
    {
        var writer = new SchemaWriter();
        var kindNames = new JsonArray([.. MissionKind.AllNames.Select(name => (JsonNode)name)]);
        var kindRules = new JsonArray([.. MissionKind.All.Select(kind => RuleFor(kind, writer))]);

        // The writer has collected the definitions that the rules refer to.
        var definitions = writer.Definitions();
        AllowKeywordInScenarios(definitions);

        var schema = new JsonObject
        {
            [Keyword] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "Fleet scenario",
            ["description"] =
                "Written by `fleet schema`. `fleet check` also checks how fields agree, and the files that they name.",

            // These two keywords are Visual Studio Code's own.
            ["allowComments"] = true,
            ["allowTrailingCommas"] = true,
            ["type"] = "object",
            ["required"] = new JsonArray("kind"),
            ["properties"] = new JsonObject { ["kind"] = new JsonObject { ["enum"] = kindNames } },
            ["allOf"] = kindRules,
            ["definitions"] = definitions,
        };
        return Layout(schema, depth: 0) + "\n";
    }

    /// <summary>The rule that a scenario which names this kind must fit the kind's document.</summary>
    private static JsonObject RuleFor(MissionKind kind, SchemaWriter writer) => new()
    {
        ["if"] = new JsonObject
        {
            ["required"] = new JsonArray("kind"),
            ["properties"] = new JsonObject { ["kind"] = new JsonObject { ["const"] = kind.Name } },
        },
        ["then"] = writer.Of(kind.DocumentType),
    };

    /// <summary>Adds <see cref="Keyword"/> to the fields of each whole scenario, which is a definition with a kind.</summary>
    private static void AllowKeywordInScenarios(JsonObject definitions)
    {
        foreach (var (_, definition) in definitions)
        {
            if (definition!["properties"] is JsonObject fields && fields.ContainsKey("kind"))
            {
                fields.Insert(0, Keyword, new JsonObject { ["type"] = "string" });
            }
        }
    }

    /// <summary>Writes JSON with one line for each field of a document, which keeps the file and its diffs short.</summary>
    private static string Layout(JsonNode? node, int depth)
    {
        if (node is not JsonObject fields || !TakesSeveralLines(fields, depth))
        {
            return node?.ToJsonString(Unescaped) ?? "null";
        }

        var indent = new string(' ', 2 * depth);
        var lines = fields.Select(field => $"{indent}  \"{field.Key}\": {Layout(field.Value, depth + 1)}");
        return $"{{\n{string.Join(",\n", lines)}\n{indent}}}";
    }

    /// <summary>True of the root, its definitions, each definition, and the properties of each.</summary>
    private static bool TakesSeveralLines(JsonObject node, int depth) => depth switch
    {
        0 or 2 => true,
        1 => node.GetPropertyName() == "definitions",
        3 => node.GetPropertyName() == "properties",
        _ => false,
    };
}
