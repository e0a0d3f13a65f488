using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;

namespace Fleet.Missions;

/// <summary>Reads a scenario of any kind: applies overrides, checks the version, and hands the rest to the kind.</summary>
internal static class ScenarioReader
{
    /// <summary>Reads a scenario from disk. The files that it names are relative to its folder.</summary>
    /// <param name="overrides">Each is <c>path=value</c>. They are applied in order.</param>
    /// <exception cref="InputException">The scenario, or a file that it names, is wrong.</exception>
    public static Scenario Read(string path, IEnumerable<string> overrides, Action<string> warn) =>
        Read(InputFile.FromDisk(path), overrides, ScenarioContext.Beside(path, warn));

    /// <summary>Reads a scenario from any source. The context opens the files that it names.</summary>
    /// <param name="overrides">Each is <c>path=value</c>. They are applied in order.</param>
    /// <exception cref="InputException">The scenario, or a file that it names, is wrong.</exception>
    public static Scenario Read(InputFile file, IEnumerable<string> overrides, ScenarioContext context)
    {
        var json = JsonFile.Read(file);
        var at = file.Location;
        if (json is not JsonObject root)
        {
            throw at.Expected("a scenario object", JsonBinder.Describe(json, at));
        }

        // Only editors use the reference to the schema.
        root.Remove(ScenarioSchema.Keyword);
        foreach (var assignment in overrides)
        {
            Override.Apply(root, assignment);
        }

        // The version comes first, because a later one may have kinds and fields that would only confuse the message.
        RequireCurrentVersion(root, at);
        return KindOf(root, at).Read(root, at, context);
    }

    private static void RequireCurrentVersion(JsonObject root, Location at)
    {
        var current = $"{ScenarioDocument.CurrentVersion}";
        if (root["version"] is { } version && !JsonNode.DeepEquals(version, JsonNode.Parse(current)))
        {
            throw at.Field("version")
                .Expected($"{current}, the only version that this release reads", JsonBinder.Describe(version, at));
        }
    }

    private static MissionKind KindOf(JsonObject root, Location at)
    {
        var kindAt = at.Field("kind");
        var name = root["kind"] ?? throw kindAt.Expected(Wording.OneOf(MissionKind.AllNames), "none");
        return MissionKind.Of(JsonBinder.TextOf(name, kindAt), kindAt);
    }
}
