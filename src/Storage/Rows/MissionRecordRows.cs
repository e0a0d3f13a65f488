using Fleet.Contracts;
using Fleet.Planning.Missions;

namespace Fleet.Storage.Rows;

/// <summary>
/// The table <c>mission_records</c>, inside one transaction. It holds what is too large for a mission's own row: its
/// definition, outline and result. Each is written once.
/// </summary>
internal sealed class MissionRecordRows(Sql sql, RecordCodec codec)
{
    private const string Definition = "definition";
    private const string Outline = "outline";
    private const string Result = "result";

    /// <summary>Stores the submission and its outline. A mission that is its own outline is stored only once.</summary>
    public async Task AddDefinitionAsync(string missionId, Submission submission)
    {
        await AddAsync(missionId, Definition, submission);
        var outline = submission.Mission.Outline();
        if (!ReferenceEquals(outline, submission.Mission))
        {
            await AddAsync(missionId, Outline, outline);
        }
    }

    public Task AddResultAsync(string missionId, MissionResult result) => AddAsync(missionId, Result, result);

    /// <returns>Null if there is no such mission.</returns>
    public Task<Submission?> FindDefinitionAsync(string missionId) => FindAsync<Submission>(missionId, Definition);

    /// <returns>Null unless the mission has completed.</returns>
    public Task<MissionResult?> FindResultAsync(string missionId) => FindAsync<MissionResult>(missionId, Result);

    /// <exception cref="RefusedException">There is no such mission.</exception>
    public async Task<Mission> GetOutlineAsync(string missionId)
    {
        if (await FindAsync<Mission>(missionId, Outline) is { } outline)
        {
            return outline;
        }

        var submission = await FindDefinitionAsync(missionId);
        return submission?.Mission ?? throw RefusedException.NoSuch("mission");
    }

    private Task<int> AddAsync<T>(string missionId, string name, T record) => sql.ExecuteAsync(
        $"INSERT INTO mission_records (mission, name, content) VALUES ({missionId}, {name}, {codec.Encode(record)})");

    private Task<T?> FindAsync<T>(string missionId, string name) => sql.QuerySingleOrDefaultAsync(
        $"SELECT content FROM mission_records WHERE mission = {missionId} AND name = {name}", row => row.GetRecord<T>(0, codec));
}
