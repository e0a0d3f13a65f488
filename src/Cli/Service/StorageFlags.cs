using System.CommandLine;
using Fleet.Formats.Input;
using Fleet.Hosting;
using Fleet.Storage;
using Fleet.Storage.Databases;

namespace Fleet.Cli.Service;

/// <summary>The options that say where a service keeps its data, and so which cluster it belongs to.</summary>
internal sealed class StorageFlags
{
    private const string DefaultFolder = "fleet-data";

    private readonly Option<string>? _data;

    private readonly Option<string> _postgres = new("--postgres")
    {
        Description = "Joins the cluster on this PostgreSQL database. FLEET_POSTGRES keeps a password off the command line.",
        HelpName = "CONNECTION",
    };

    private readonly Option<string> _certificate = new("--cluster-certificate")
    {
        Description = "Uses TLS within the cluster. Every silo and gateway must have this same certificate.",
        HelpName = "FILE",
    };

    public StorageFlags(Command command, bool mayUseFolder)
    {
        if (mayUseFolder)
        {
            _data = new Option<string>("--data")
            {
                Description = $"The folder for its SQLite database. [default: {DefaultFolder}]",
                HelpName = "DIR",
            };
            command.Add(_data);
        }

        command.Add(_postgres);
        command.Add(_certificate);
    }

    /// <summary>Returns the cluster that shares a database, or null for SQLite, which only one process uses.</summary>
    public ClusterConnection? ReadCluster(Database database, ParseResult arguments, Terminal terminal)
    {
        var certificate = Certificates.Load(arguments.GetValue(_certificate), terminal);
        return database is PostgresDatabase postgres ? new ClusterConnection(postgres.ConnectionString, certificate) : null;
    }

    /// <summary>Opens the database. A flag outranks FLEET_POSTGRES, which outranks the default folder.</summary>
    public async Task<Database> OpenAsync(ParseResult arguments, Terminal terminal)
    {
        var folder = _data is null ? null : arguments.GetValue(_data);
        var connection = arguments.GetValue(_postgres);
        if (folder is not null && connection is not null)
        {
            throw new Location("--data").Expected("either a data folder or --postgres", "both");
        }

        if (folder is null)
        {
            connection ??= terminal.Variable("FLEET_POSTGRES");
        }

        if (connection is null && _data is null)
        {
            throw new Location("--postgres").Expected("a connection string, here or in FLEET_POSTGRES", "none");
        }

        try
        {
            if (connection is not null)
            {
                return await PostgresDatabase.OpenAsync(connection);
            }

            return await SqliteDatabase.InFolderAsync(folder ?? DefaultFolder);
        }
        catch (UnusableDatabaseException unusable)
        {
            throw new InputException(unusable.Message);
        }
    }
}
