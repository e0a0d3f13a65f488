namespace Fleet.Storage.Rows;

/// <summary>The one row of the table <c>service</c>: the database's format, and the count of submissions.</summary>
internal sealed class ServiceRow(Sql sql)
{
    public Task<int> GetFormatAsync() => sql.QuerySingleAsync($"SELECT format FROM service", row => row.GetInt32(0));

    /// <summary>Takes the next mission number, from 1. This locks the row until the commit.</summary>
    public Task<long> TakeMissionNumberAsync() =>
        sql.QuerySingleAsync($"UPDATE service SET submissions = submissions + 1 RETURNING submissions", row => row.GetInt64(0));
}
