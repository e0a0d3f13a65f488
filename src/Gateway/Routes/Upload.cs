using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Elevation;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;

namespace Fleet.Gateway.Routes;

/// <summary>
/// A request's body: JSON alone, or a form with that JSON as <c>scenario</c>, the files that it names, and <c>set</c>
/// overrides. A path in the JSON is only ever the name of such a file. The server's own disk is never opened.
/// </summary>
internal sealed class Upload(byte[] json, SortedDictionary<string, byte[]> files, string[] overrides)
{
    private const string ScenarioPart = "scenario";

    public List<string> Warnings { get; } = [];

    public ScenarioContext Context => new(Open, Warnings.Add) { OpenFolder = OpenFolder };

    public static async Task<Upload> ReadAsync(HttpRequest request)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) != true)
        {
            return new Upload(await BytesAsync(request.Body), [], []);
        }

        try
        {
            return await ReadFormAsync(request);
        }
        catch (Exception failure)
            when (failure is InvalidDataException or InvalidOperationException or (IOException and not BadHttpRequestException))
        {
            throw new Location("body").Error($"expected a well-formed form. {failure.Message}");
        }
    }

    /// <summary>Reads a small JSON body. An empty one is an empty object.</summary>
    public static async Task<T> BindAsync<T>(HttpRequest request)
        where T : Document => (await ReadAsync(request)).Bind<T>();

    public T Bind<T>()
        where T : Document => JsonBinder.Bind<T>(ParseJson(), new Location("body"));

    public JsonNode? ParseJson() => json.Length == 0 ? new JsonObject() : JsonFile.Read(InputFile.FromBytes("body", json));

    public Scenario Scenario() => ScenarioReader.Read(InputFile.FromBytes(ScenarioPart, json), overrides, Context);

    /// <summary>A batch of live inputs.</summary>
    public MissionInput Input(Mission outline)
    {
        var kind = MissionKind.Of(outline);
        return kind.ScanInput(outline, json) ?? kind.ReadInput(outline, ParseJson(), new Location("body"));
    }

    /// <summary>A hash of the whole body, which tells a repeated request from a different one under the same key.</summary>
    public string Hash()
    {
        var texts = files.Keys.Concat(overrides);
        byte[][] parts = [json, .. files.Values, .. texts.Select(Encoding.UTF8.GetBytes)];
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var part in parts)
        {
            hash.AppendData(SHA256.HashData(part));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static async Task<Upload> ReadFormAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var files = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        foreach (var file in form.Files.Where(file => file.Name != ScenarioPart))
        {
            var name = file.Name == "file" ? file.FileName : file.Name;
            files[name] = await BytesAsync(file.OpenReadStream());
        }

        var json = form.Files[ScenarioPart] is { } part
            ? await BytesAsync(part.OpenReadStream())
            : Encoding.UTF8.GetBytes(form[ScenarioPart].ToString());
        return new Upload(json, files, [.. form["set"].OfType<string>()]);
    }

    private static async Task<byte[]> BytesAsync(Stream stream)
    {
        using var bytes = new MemoryStream();
        await stream.CopyToAsync(bytes);
        return bytes.ToArray();
    }

    // A folder is the files that were sent under its path. A browser or curl sends bare names, so if there are none, a path
    // that is not a file's stands for all the terrain files that have no folder.
    private Dictionary<string, InputFile>? OpenFolder(string path, Location at)
    {
        var prefix = ScenarioContext.PrefixOf(path);
        var names = files.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).ToArray();
        var isFile = Path.HasExtension(path) || files.ContainsKey(path) || files.ContainsKey(Path.GetFileName(path));
        if (names.Length == 0 && !isFile)
        {
            names = [.. files.Keys.Where(name => !name.Contains('/', StringComparison.Ordinal) && TerrainReader.IsTile(name))];
        }

        return names.Length == 0 ? null : names.ToDictionary(name => name, name => InputFile.FromBytes(name, files[name]));
    }

    private InputFile Open(string path, Location at)
    {
        // Browsers and curl send a file's name without its folder.
        var fileName = path.Split('/', '\\')[^1];
        var bytes = files.GetValueOrDefault(path) ?? files.GetValueOrDefault(fileName);
        if (bytes is null)
        {
            throw at.Error(
                $"the server opens no files, and {Wording.Quote(path)} was not sent with the scenario. "
                + "Send it in a multipart form, as fleet submit does.");
        }

        return InputFile.FromBytes(path, bytes);
    }
}
