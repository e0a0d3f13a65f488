namespace Fleet.Cli.Tests.Service;

/// <summary>A real <c>fleet serve</c> or <c>fleet gateway</c> process, on a free loopback port.</summary>
internal sealed record Served(ToolProcess Process, Client Admin) : IDisposable
{
    /// <summary>An offload mission with two UAVs that is over in a moment.</summary>
    public const string Brief =
        """{"version": 1, "kind": "offload", "slots": 20, "uavs": {"generate": {"count": 2}}, "clients": {"generate": {"count": 20}}}""";

    /// <summary>The same in real time, for longer than any test takes.</summary>
    public static readonly string Endless = Brief.Replace("\"slots\": 20", "\"slots\": 100000, \"clock\": \"realtime\"");

    public static async Task<Served> StartAsync(string[] arguments, string adminKey = Client.AdminKey)
    {
        var process = new ToolProcess(arguments.Contains("--urls") ? arguments : [.. arguments, "--urls", "http://127.0.0.1:0"],
            ("FLEET_API_KEY", adminKey));
        try
        {
            return new Served(process, new Client(await process.SaysAsync(@"Listening on (\S+)"), adminKey));
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    public void Dispose() => Process.Dispose();
}

/// <summary>One server for all the tests that need none of their own.</summary>
public sealed class SharedServer : IAsyncLifetime, IDisposable
{
    private readonly Scratch _data = new();
    private Served _served;

    internal Client Admin => _served.Admin;

    internal string DataFolder => _data.Root;

    public async Task InitializeAsync() =>
        _served = await Served.StartAsync(["serve", "--data", _data.Root, "--max-body-mib", "1"]);

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _served?.Dispose();
        _data.Dispose();
    }
}

[CollectionDefinition(nameof(SharedServer))]
public sealed class SharedServerUsers : ICollectionFixture<SharedServer>;
