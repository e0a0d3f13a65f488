using System.Data.Common;
using System.Runtime.CompilerServices;
using Fleet.Contracts;
using Fleet.Planning.Fleets;
using Fleet.Planning.Missions;

namespace Fleet.Storage;

/// <summary>Reads and writes a mission's row and its large records, inside someone's transaction.</summary>
internal sealed class MissionRows(RecordCodec codec)
{
    public const string Definition = "definition", Outline = "outline", Result = "result";

    private const string Columns =
        "id, number, kind, name, fleet, state, progress, created_ms, ended_ms, crew, waiting_for, silo, failure";

    public static string NameOf(MissionState state) => state.ToString().ToLowerInvariant();

    /// <param name="clauses">What follows <c>WHERE</c>.</param>
    public Task<List<MissionStatus>> SelectAsync(Sql sql, FormattableString clauses) =>
        sql.QueryAsync(FormattableStringFactory.Create(
            $"SELECT {Columns} FROM missions WHERE {clauses.Format}", clauses.GetArguments()), StatusOf);

    public async Task<MissionStatus> StatusAsync(Sql sql, string id) =>
        (await SelectAsync(sql, $"id = {id}")).SingleOrDefault() ?? throw RefusedException.NoSuch("mission");

    /// <summary>Reads the row, and keeps every other writer from it until the commit.</summary>
    public async Task<MissionStatus> LockAsync(Sql sql, string id)
    {
        await sql.ExecuteAsync($"UPDATE missions SET epoch = epoch WHERE id = {id}");
        return await StatusAsync(sql, id);
    }

    public async Task<T?> RecordAsync<T>(Sql sql, string id, string name)
        where T : class =>
            (await sql.QueryAsync(
                $"SELECT content FROM mission_records WHERE mission = {id} AND name = {name}", row => codec.Decode<T>(row, 0)))
            .SingleOrDefault();

    /// <summary>A mission that has no bulk to leave out is its own outline, and is stored once.</summary>
    public async Task<Mission> OutlineAsync(Sql sql, string id) =>
        await RecordAsync<Mission>(sql, id, Outline) ?? (await RecordAsync<Submission>(sql, id, Definition))?.Mission
            ?? throw RefusedException.NoSuch("mission");

    public Task AddRecordAsync<T>(Sql sql, string id, string name, T record) =>
        sql.ExecuteAsync($"INSERT INTO mission_records (mission, name, content) VALUES ({id}, {name}, {codec.Encode(record)})");

    private static string? TextOf(DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);

    private MissionStatus StatusOf(DbDataReader row) => new()
    {
        Id = row.GetString(0),
        Number = row.GetInt64(1),
        Kind = row.GetString(2),
        Name = row.GetString(3),
        Fleet = TextOf(row, 4),
        State = Enum.Parse<MissionState>(row.GetString(5), ignoreCase: true),
        Progress = codec.Decode<MissionProgress>(row, 6)!,
        CreatedAt = DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(7)),
        EndedAt = row.IsDBNull(8) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(8)),
        Assignment = codec.Decode<UavAssignment>(row, 9),
        WaitingFor = TextOf(row, 10),
        Silo = TextOf(row, 11),
        Failure = codec.Decode<MissionFailure>(row, 12),
    };
}
