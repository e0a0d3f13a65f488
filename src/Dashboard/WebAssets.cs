using System.Collections.Frozen;
using System.Text;
using System.Text.RegularExpressions;

namespace Fleet.Dashboard;

/// <summary>The files of the front end, which the dashboard serves one by one and a report carries inside it.</summary>
internal static partial class WebAssets
{
    /// <summary>What the dashboard's and the report's content security policies share: nothing is allowed unless named.</summary>
    public const string BasePolicy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";

    private const string ResourcePrefix = "web/";

    /// <summary>The text of each file, by its name in the <c>assets</c> folder.</summary>
    public static FrozenDictionary<string, string> ByName { get; } = typeof(WebAssets).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource[ResourcePrefix.Length..], Read);

    /// <summary>
    /// Joins a module and all that it imports into one script, each in a scope of its own. This knows only the two forms that
    /// the modules use: <c>import { names } from './file.js';</c> and <c>export</c> before a declaration.
    /// </summary>
    public static string Bundle(string entry)
    {
        var script = new StringBuilder("const modules = {};\n");
        AppendModule(script, entry, appended: []);
        return script.ToString();
    }

    /// <summary>Appends a module's imports and then the module, as a function that returns its exports. Skips repeats.</summary>
    private static void AppendModule(StringBuilder script, string name, HashSet<string> appended)
    {
        if (!appended.Add(name))
        {
            return;
        }

        var source = ByName[name];
        foreach (Match import in Import().Matches(source))
        {
            AppendModule(script, import.Groups["file"].Value, appended);
        }

        var exportedNames = string.Join(", ", Export().Matches(source).Select(export => export.Groups["name"].Value));
        var withoutImports = Import().Replace(source, "const ${names} = modules['${file}'];");
        var body = Export().Replace(withoutImports, "${keywords}${name}");
        script.Append("modules['").Append(name).Append("'] = (() => {\n");
        script.Append(body);
        script.Append("return { ").Append(exportedNames).Append(" };\n})();\n");
    }

    // A browser turns every line ending into a line feed before it hashes an inline script.
    private static string Read(string resource)
    {
        using var text = new StreamReader(typeof(WebAssets).Assembly.GetManifestResourceStream(resource)!);
        return text.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"^import (?<names>\{[^}]*\}) from '\./(?<file>[\w.-]+)';", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^export (?<keywords>(?:async )?(?:function|const|class) )(?<name>\w+)", RegexOptions.Multiline)]
    private static partial Regex Export();
}
