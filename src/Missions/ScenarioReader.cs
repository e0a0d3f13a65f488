using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;

namespace Fleet.Missions;

internal static class ScenarioReader
{
    /// <param name="overrides">Each is <c>path=value</c>.</param>
    /// <exception cref="InputException">The scenario, or a file that it names, is wrong.</exception>
    public static Scenario Read(string path, IEnumerable<string> overrides, Action<string> warn) =>
        Read(InputFile.FromDisk(path), overrides, ScenarioContext.Beside(path, warn));

    public static Scenario Read(InputFile file, IEnumerable<string> overrides, ScenarioContext context)
    {
        var (node, at) = (JsonFile.Read(file), file.Location);
        var root = node as JsonObject ?? throw at.Expected("a scenario object", JsonBinder.Describe(node, at));

        // It is there for editors.
        root.Remove(ScenarioSchema.Keyword);
        foreach (var assignment in overrides)
        {
            Override.Apply(root, assignment);
        }

        // The version comes first, because a later one may have kinds and fields that would only confuse the message.
        if (root["version"] is { } version && !JsonNode.DeepEquals(version, JsonNode.Parse($"{ScenarioDocument.CurrentVersion}")))
        {
            throw at.Field("version")
                .Expected($"{ScenarioDocument.CurrentVersion}, the only version that this release reads", JsonBinder.Describe(version, at));
        }

        var kind = root["kind"] ?? throw at.Field("kind").Expected(Wording.OneOf(MissionKind.Kinds), "none");
        return MissionKind.Of(JsonBinder.TextOf(kind, at.Field("kind")), at.Field("kind")).Read(root, at, context);
    }
}
