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

    private const string Prefix = "web/";

    public static FrozenDictionary<string, string> ByName { get; } = typeof(WebAssets).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).ToFrozenDictionary(name => name[Prefix.Length..], Read);

    /// <summary>
    /// A module and all that it imports as one script, each in a scope of its own. This knows the two forms that the
    /// modules use: <c>import { names } from './file.js';</c> and <c>export</c> before a declaration.
    /// </summary>
    public static string Bundle(string entry)
    {
        var (script, added) = (new StringBuilder("const modules = {};\n"), new HashSet<string>());
        Add(entry);
        return script.ToString();

        void Add(string name)
        {
            if (!added.Add(name))
            {
                return;
            }

            var source = ByName[name];
            Import().Matches(source).ToList().ForEach(import => Add(import.Groups[2].Value));
            var exports = string.Join(", ", Export().Matches(source).Select(export => export.Groups[2].Value));
            var body = Export().Replace(Import().Replace(source, "const $1 = modules['$2'];"), "$1$2");
            script.Append("modules['").Append(name).Append("'] = (() => {\n").Append(body)
                .Append("return { ").Append(exports).Append(" };\n})();\n");
        }
    }

    // A browser turns every line ending into a line feed before it hashes an inline script.
    private static string Read(string resource)
    {
        using var text = new StreamReader(typeof(WebAssets).Assembly.GetManifestResourceStream(resource)!);
        return text.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"^import (\{[^}]*\}) from '\./([\w.-]+)';", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^export ((?:async )?(?:function|const|class) )(\w+)", RegexOptions.Multiline)]
    private static partial Regex Export();
}
