using System.Data.Common;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Fleet.Storage;

/// <summary>Runs statements in one transaction. Every hole in a statement becomes a parameter, never text.</summary>
internal sealed class Sql(DbTransaction transaction)
{
    /// <returns>How many rows changed.</returns>
    public async Task<int> ExecuteAsync(FormattableString statement)
    {
        await using var command = Command(statement);
        return await command.ExecuteNonQueryAsync();
    }

    /// <summary>Runs statements that are part of the product, and have no parameters.</summary>
    public Task RunScriptAsync(string script) =>
        ExecuteAsync(FormattableStringFactory.Create(script.Replace("{", "{{").Replace("}", "}}")));

    public async Task<List<T>> QueryAsync<T>(FormattableString statement, Func<DbDataReader, T> read)
    {
        await using var command = Command(statement);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private DbCommand Command(FormattableString statement)
    {
        var command = transaction.Connection!.CreateCommand();
        command.Transaction = transaction;
        var names = new object[statement.ArgumentCount];
        for (var at = 0; at < names.Length; at++)
        {
            var parameter = command.CreateParameter();
            names[at] = parameter.ParameterName = $"@p{at}";
            parameter.Value = statement.GetArgument(at) ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        command.CommandText = string.Format(CultureInfo.InvariantCulture, statement.Format, names);
        return command;
    }
}
