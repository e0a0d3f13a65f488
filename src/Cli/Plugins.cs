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

    public static Option<string[]> Option() => new(Flag)
    {
        Description = "Adds the offload policies in this .NET assembly, which runs with all your rights. May be repeated.",
        HelpName = "DLL",
        Recursive = true,
    };

    public static void Load(IEnumerable<string> paths)
    {
        foreach (var path in paths.DistinctBy(path => path.Length > 0 ? Path.GetFullPath(path) : path))
        {
            var at = new Location($"{Flag} {Wording.Quote(path)}");
            var policies = File.Exists(path) ? PoliciesIn(path, at) : throw at.Expected("an assembly's file", "none");
            Array.ForEach(policies, policy => Add(policy, at));
        }
    }

    private static CustomOffloadPolicy[] PoliciesIn(string path, Location at)
    {
        CustomOffloadPolicy[] policies;
        try
        {
            policies = [.. Assembly.LoadFrom(path).GetExportedTypes()
                .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(CustomOffloadPolicy)))
                .Select(type => (CustomOffloadPolicy)Activator.CreateInstance(type)!)];
        }
        catch (Exception fault) when (fault is BadImageFormatException or IOException or TypeLoadException or MemberAccessException
            or TargetInvocationException or ArgumentException)
        {
            throw at.Error($"it cannot be loaded. {fault.GetBaseException().Message.Trim()}");
        }

        return policies.Length > 0
            ? policies
            : throw at.Expected($"a public class derived from {nameof(CustomOffloadPolicy)}", "none");
    }

    private static void Add(CustomOffloadPolicy policy, Location at)
    {
        if (policy.Name is not { Length: > 0 and <= 64 } name
            || !name.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-'))
        {
            throw at.Expected("a policy name of lower-case letters, digits and hyphens", Wording.Quote($"{policy.Name}"));
        }

        if (!OffloadPolicies.TryAdd(policy))
        {
            throw at.Error($"there already is a policy called {Wording.Quote(name)}.");
        }
    }
}
