using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Fleet.Cli.Tests;

/// <summary>Holds the layout of docs/architecture.md, from the project files and from the compiled assemblies.</summary>
public partial class ArchitectureTests
{
    // Each project may use only those listed beside it, and they all come before it.
    private static readonly (string Project, string[] MayUse)[] Layers =
    [
        ("Planning", []),
        ("Formats", ["Planning"]),
        ("Dashboard", ["Formats"]),
        ("Missions", ["Planning", "Formats", "Dashboard"]),
        ("Contracts", ["Planning"]),
        ("Storage", ["Planning", "Contracts"]),
        ("Grains", ["Planning", "Contracts", "Storage"]),
        ("Hosting", ["Formats", "Contracts"]),
        ("Silo", ["Storage", "Grains", "Hosting"]),
        ("Gateway", ["Planning", "Formats", "Dashboard", "Missions", "Contracts", "Hosting"]),
        ("LoadTest", ["Planning", "Formats", "Missions", "Storage", "Hosting", "Silo", "Gateway"]),
        ("Cli",
            ["Planning", "Formats", "Dashboard", "Missions", "Contracts", "Storage", "Hosting", "Silo", "Gateway", "LoadTest"]),
    ];

    private static readonly ProjectFile[] ProjectFiles =
    [
        .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "projects"), "*.csproj", SearchOption.AllDirectories)
            .Select(ProjectFile.Read),
    ];

    private static IEnumerable<string> Products => Layers.Select(layer => layer.Project);

    [Fact]
    public void References_run_one_way()
    {
        Assert.Equal(Products.Order(), ProjectFiles.Where(file => file.IsProduct).Select(file => file.Name).Order());

        var earlier = new List<string>();
        foreach (var (project, mayUse) in Layers)
        {
            Assert.Empty(mayUse.Except(earlier));
            Assert.Empty(FileOf(project).References.Except(mayUse).Select(used => $"{project} names {used}"));
            Assert.Empty(AssembliesUsedBy(project).Intersect(Products.Select(AssemblyOf)).Except(mayUse.Select(AssemblyOf)));
            earlier.Add(project);
        }
    }

    [Fact]
    public void Each_project_opens_its_internals_to_exactly_those_that_use_it()
    {
        foreach (var project in Products)
        {
            var users = ProjectFiles.Where(file => file.References.Contains(project)).Select(file => AssemblyOf(file.Name));
            Assert.Equal($"{project}: {string.Join(' ', users.Order())}", $"{project}: {string.Join(' ', FriendsOf(project))}");
        }
    }

    [Fact]
    public void The_gateway_is_an_orleans_client()
    {
        Assert.Contains("Microsoft.Orleans.Client", FileOf("Gateway").Packages);
        Assert.DoesNotContain("Microsoft.Orleans.Server", FileOf("Gateway").Packages);
        Assert.DoesNotContain("Orleans.Runtime", AssembliesUsedBy("Gateway"));
    }

    [Fact]
    public void Only_storage_holds_sql() =>
        Assert.Equal(["Storage"], Products.Where(project => TextsIn(project).Any(SqlStatement().IsMatch)));

    [Theory]
    [InlineData("CorridorPlanner")]
    [InlineData("HoverPlanner")]
    [InlineData("OffloadSimulation")]
    [InlineData("HindsightBound")]
    [InlineData("PowerFit")]
    [InlineData("CorridorTrial")]
    [InlineData("FixedWingModel")]
    public void Missions_run_the_planners_and_formats_does_not(string planner)
    {
        Assert.Contains(planner, TypesUsedBy("Missions"));
        Assert.DoesNotContain(planner, TypesUsedBy("Formats"));
    }

    [Fact]
    public void Planning_has_no_files_no_clock_and_no_orleans_runtime()
    {
        string[] outsideWorld = ["File", "Directory", "FileStream", "Console", "Stopwatch", "TimeProvider", "DateTime", "Random"];

        Assert.Empty(TypesUsedBy("Planning").Intersect(outsideWorld));
        Assert.All(
            AssembliesUsedBy("Planning").Where(name => name.StartsWith("Orleans", StringComparison.Ordinal)),
            name => Assert.StartsWith("Orleans.Serialization", name));
    }

    [Fact]
    public void Planning_keeps_the_identity_that_released_plug_ins_name() => Assert.Equal(
        "Fleet.Planning, Version=0.1.0.0, Culture=neutral, PublicKeyToken=null",
        typeof(Planning.CustomOffloadPolicy).Assembly.FullName);

    private static ProjectFile FileOf(string project) => ProjectFiles.Single(file => file.Name == project);

    private static string AssemblyOf(string project) => project == "Cli" ? "fleet" : $"Fleet.{project}";

    private static IEnumerable<string> FriendsOf(string project) => System.Reflection.Assembly.Load(AssemblyOf(project))
        .GetCustomAttributes(inherit: false)
        .OfType<System.Runtime.CompilerServices.InternalsVisibleToAttribute>()
        .Select(friend => friend.AssemblyName)
        .Order();

    private static string[] AssembliesUsedBy(string project) => Read(project, metadata =>
        metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)));

    private static string[] TypesUsedBy(string project) => Read(project, metadata =>
        metadata.TypeReferences.Select(handle => metadata.GetString(metadata.GetTypeReference(handle).Name)));

    private static string[] TextsIn(string project) => Read(project, StringLiterals);

    private static IEnumerable<string> StringLiterals(MetadataReader metadata)
    {
        for (var handle = MetadataTokens.UserStringHandle(1); !handle.IsNil; handle = metadata.GetNextHandle(handle))
        {
            yield return metadata.GetUserString(handle);
        }
    }

    private static string[] Read(string project, Func<MetadataReader, IEnumerable<string>> select)
    {
        using var image = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{AssemblyOf(project)}.dll")));
        return [.. select(image.GetMetadataReader())];
    }

    [GeneratedRegex(@"\b(SELECT|INSERT INTO|UPDATE|DELETE FROM|WHERE|PRAGMA) ")]
    private static partial Regex SqlStatement();

    private sealed record ProjectFile(string Name, bool IsProduct, string[] References, string[] Packages)
    {
        public static ProjectFile Read(string path)
        {
            var xml = XDocument.Load(path);
            return new ProjectFile(
                Path.GetFileNameWithoutExtension(path),
                IsProduct: Path.GetFileName(Path.GetDirectoryName(path)) == "src",
                [.. Included("ProjectReference").Select(Path.GetFileNameWithoutExtension)],
                [.. Included("PackageReference")]);

            IEnumerable<string> Included(string item) =>
                xml.Descendants(item).Select(entry => (string)entry.Attribute("Include"));
        }
    }
}
