using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Scenarios;
using Fleet.Formats.Schema;

namespace Fleet.Missions;

/// <summary>The JSON Schema of scenarios. It is draft 7, which every editor knows.</summary>
internal static class ScenarioSchema
{
    public const string Keyword = "$schema";
    public const string FileName = "fleet.schema.json";

    private static readonly Lazy<string> Written = new(Write);
    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Text => Written.Value;

    /// <summary>A scenario's text, with a first field that points editors at the schema beside it.</summary>
    public static string ReferredToIn(string scenario) =>
        scenario.Insert(scenario.IndexOf('{') + 1, $"\n  \"{Keyword}\": \"./{FileName}\",");

    private static string Write()
    {
        var writer = new SchemaWriter();
        var documents = typeof(ScenarioDocument).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(ScenarioDocument)));
        var kinds = MissionKind.Kinds.Select(kind => (JsonNode)new JsonObject
        {
            ["if"] = new JsonObject
            {
                ["required"] = new JsonArray("kind"),
                ["properties"] = new JsonObject { ["kind"] = new JsonObject { ["const"] = kind } },
            },
            ["then"] =
                writer.Of(documents.Single(type => type.Name.Equals($"{kind}Document", StringComparison.OrdinalIgnoreCase))),
        });
        var schema = new JsonObject
        {
            [Keyword] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "Fleet scenario",
            ["description"] =
                "Written by `fleet schema`. `fleet check` also checks how fields agree, and the files that they name.",

            // These two are Visual Studio Code's own.
            ["allowComments"] = true,
            ["allowTrailingCommas"] = true,
            ["type"] = "object",
            ["required"] = new JsonArray("kind"),
            ["properties"] = new JsonObject
            {
                ["kind"] = new JsonObject { ["enum"] = new JsonArray([.. MissionKind.Kinds.Select(kind => (JsonNode)kind)]) },
            },
            ["allOf"] = new JsonArray([.. kinds]),
            ["definitions"] = writer.Definitions(),
        };
        var objects = schema["definitions"]!.AsObject().Select(entry => entry.Value!["properties"]).OfType<JsonObject>();
        foreach (var fields in objects.Where(fields => fields.ContainsKey("kind")))
        {
            fields.Insert(0, Keyword, new JsonObject { ["type"] = "string" });
        }

        return Layout(schema, "") + "\n";
    }

    // One field a line keeps the file short, and a change to it readable.
    private static string Layout(JsonNode? node, string indent)
    {
        var isOpen = node is JsonObject && (indent.Length == 0 || node.GetPropertyName() == "definitions" || indent.Length == 4
            || (indent.Length == 6 && node.GetPropertyName() == "properties"));
        if (!isOpen)
        {
            return node?.ToJsonString(Plain) ?? "null";
        }

        var lines = node!.AsObject().Select(field => $"{indent}  \"{field.Key}\": {Layout(field.Value, indent + "  ")}");
        return $"{{\n{string.Join(",\n", lines)}\n{indent}}}";
    }
}
