using System.Data.Common;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Fleet.Storage;

/// <summary>
/// Runs statements in one transaction. Every interpolated value in a statement becomes a parameter, never text.
/// Only this project writes statements. The others use <see cref="Transaction"/>.
/// </summary>
internal sealed class Sql(DbTransaction transaction)
{
    /// <returns>How many rows changed.</returns>
    public async Task<int> ExecuteAsync(FormattableString statement)
    {
        await using var command = CreateCommand(statement);
        return await command.ExecuteNonQueryAsync();
    }

    /// <summary>Runs statements that are part of the product, and have no parameters.</summary>
    public Task RunScriptAsync(string script)
    {
        var escaped = script.Replace("{", "{{").Replace("}", "}}");
        return ExecuteAsync(FormattableStringFactory.Create(escaped));
    }

    /// <summary>Runs a query, and returns what <paramref name="read"/> makes of each row.</summary>
    public async Task<List<T>> QueryAsync<T>(FormattableString statement, Func<DbDataReader, T> read)
    {
        await using var command = CreateCommand(statement);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    /// <summary>Runs a query that gives exactly one row.</summary>
    public async Task<T> QuerySingleAsync<T>(FormattableString statement, Func<DbDataReader, T> read)
    {
        var rows = await QueryAsync(statement, read);
        return rows.Single();
    }

    /// <summary>Runs a query that gives at most one row, and returns the default of the type if it gives none.</summary>
    public async Task<T?> QuerySingleOrDefaultAsync<T>(FormattableString statement, Func<DbDataReader, T> read)
    {
        var rows = await QueryAsync(statement, read);
        return rows.SingleOrDefault();
    }

    private DbCommand CreateCommand(FormattableString statement)
    {
        var command = transaction.Connection!.CreateCommand();
        command.Transaction = transaction;
        var names = new object[statement.ArgumentCount];
        for (var index = 0; index < names.Length; index++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{index}";
            parameter.Value = statement.GetArgument(index) ?? DBNull.Value;
            command.Parameters.Add(parameter);
            names[index] = parameter.ParameterName;
        }

        command.CommandText = string.Format(CultureInfo.InvariantCulture, statement.Format, names);
        return command;
    }
}
