using System.CommandLine;
using System.Reflection;
using Fleet.Formats.Input;
using Fleet.Planning;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Cli;

/// <summary>Adds the policies in users' own assemblies to this process.</summary>
internal static class Plugins
{
    public const string Flag = "--plugin";

    private const int MaxNameLength = 64;

    public static Option<string[]> Option() => new(Flag)
    {
        Description = "Adds the offload policies in this .NET assembly, which runs with all your rights. May be repeated.",
        HelpName = "DLL",
        Recursive = true,
    };

    /// <summary>Registers every public policy in the assemblies. An assembly that is named twice is loaded once.</summary>
    public static void Load(IEnumerable<string> paths)
    {
        foreach (var path in paths.DistinctBy(path => path.Length > 0 ? Path.GetFullPath(path) : path))
        {
            var at = new Location($"{Flag} {Wording.Quote(path)}");
            if (!File.Exists(path))
            {
                throw at.Expected("an assembly's file", "none");
            }

            var policies = CreatePolicies(path, at);
            if (policies.Length == 0)
            {
                throw at.Expected($"a public class derived from {nameof(CustomOffloadPolicy)}", "none");
            }

            foreach (var policy in policies)
            {
                Register(policy, at);
            }
        }
    }

    private static CustomOffloadPolicy[] CreatePolicies(string path, Location at)
    {
        try
        {
            return [.. Assembly.LoadFrom(path).GetExportedTypes()
                .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(CustomOffloadPolicy)))
                .Select(type => (CustomOffloadPolicy)Activator.CreateInstance(type)!)];
        }
        catch (Exception fault) when (fault is BadImageFormatException or IOException or TypeLoadException
            or MemberAccessException or TargetInvocationException or ArgumentException)
        {
            throw at.Error($"it cannot be loaded. {fault.GetBaseException().Message.Trim()}");
        }
    }

    private static bool IsValidName(string? name) =>
        name is { Length: > 0 and <= MaxNameLength }
        && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-');

    private static void Register(CustomOffloadPolicy policy, Location at)
    {
        var name = policy.Name;
        if (!IsValidName(name))
        {
            throw at.Expected("a policy name of lower-case letters, digits and hyphens", Wording.Quote($"{name}"));
        }

        if (!OffloadPolicies.TryAdd(policy))
        {
            throw at.Error($"there already is a policy called {Wording.Quote(name)}.");
        }
    }
}
