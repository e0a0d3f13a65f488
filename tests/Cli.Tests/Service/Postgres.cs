using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Fleet.Cli.Tests.Service;

/// <summary>A test that needs PostgreSQL's programs.</summary>
public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() =>
        Skip = Postgres.Programs is null
            ? $"Needs PostgreSQL. Set {Postgres.Variable} to the folder that holds initdb and pg_ctl."
            : null;
}

/// <summary>A PostgreSQL server of the test's own on loopback, which it can stop and start.</summary>
internal sealed class Postgres : IDisposable
{
    public const string Variable = "FLEET_TEST_POSTGRES_BIN";

    private readonly Scratch _scratch = new();
    private readonly int _port;

    public Postgres()
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            _port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", "postgres", _scratch.Root);
        }

        RunTool("initdb", "--auth=trust", "--username=fleet", "--no-sync");
        Start();
    }

    public static string Programs => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } folder ? folder : null;

    public string Connection => $"Host=127.0.0.1;Port={_port};Username=fleet;Database=postgres";

    public string Url => $"postgresql://fleet@127.0.0.1:{_port}/postgres?sslmode=disable";

    public void Start() =>
        RunTool("pg_ctl", "start", "--log", _scratch.PathOf("log"), "-o",
            $"-p {_port} -h 127.0.0.1 -k {_scratch.Root} -c max_connections=300");

    /// <summary>Stops it as a crash would, so that it has to recover from its log.</summary>
    public void Crash() => RunTool("pg_ctl", "stop", "--mode=immediate");

    public async Task<List<object[]>> QueryAsync(string query)
    {
        await using var connection = new NpgsqlConnection($"{Connection};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(query, connection);
        await using var reader = await command.ExecuteReaderAsync();
        return [.. reader.Cast<System.Data.IDataRecord>()
            .Select(row => Enumerable.Range(0, row.FieldCount).Select(row.GetValue).ToArray())];
    }

    public void Dispose()
    {
        if (File.Exists(_scratch.PathOf("data/postmaster.pid")))
        {
            Crash();
        }

        _scratch.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private void RunTool(string tool, params string[] arguments) => Run(
        [.. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(),
            Path.Combine(Programs, tool), "-D", _scratch.PathOf("data"), .. arguments]);

    private void Run(params string[] command)
    {
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, WorkingDirectory = _scratch.Root });
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', command)} failed.");
    }
}
