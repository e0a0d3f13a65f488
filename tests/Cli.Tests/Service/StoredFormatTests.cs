using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace Fleet.Cli.Tests.Service;

/// <summary>
/// format-1.db was stored by a server that was killed in mid-flight, and format-1.json is what a copy of it then answered.
/// Every later release must open it and answer the same. Never remake either file.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch _data = new();

    public StoredFormatTests() => File.Copy(Fixture("format-1.db"), _data.PathOf("fleet.db"));

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task A_database_of_format_1_opens_whole_and_its_missions_finish()
    {
        var expected = JsonNode.Parse(File.ReadAllText(Fixture("format-1.json")));
        using var served = await Served.StartAsync(["serve", "--data", _data.Root]);
        var crew = served.Admin with { Key = (string)expected["operatorKey"] };

        Assert.Equal("paused", (string)(await crew.MissionAsync((string)expected["paused"]))["state"]);
        await crew.SendAsync($"POST missions/{expected["paused"]}/resume");
        foreach (var (id, result) in expected["results"].AsObject())
        {
            var found = await served.Admin.ResultAsync(id);
            Assert.All(result.AsObject(), field => AssertAlike(field.Value, found[field.Key]));
            Assert.NotEmpty((await served.Admin.SendAsync($"GET missions/{id}/history")).Ok.AsArray());
        }

        var uavs = (await crew.SendAsync("GET fleets/north/uavs")).Ok["items"].AsArray();
        Assert.Equal(expected["uavs"].AsArray().Count, uavs.Count);
        Assert.All(expected["uavs"].AsArray().Zip(uavs),
            pair => Assert.All(pair.First.AsObject(), field => AssertAlike(field.Value, pair.Second[field.Key])));
        Assert.True((bool)(await served.Admin.MissionAsync((string)expected["infeasible"]))["failure"]["infeasible"]);
    }

    [Fact]
    public async Task A_newer_format_is_refused_and_left_as_it_is()
    {
        using (var connection = new SqliteConnection($"Data Source={_data.PathOf("fleet.db")};Pooling=false"))
        {
            connection.Open();
            using var command = new SqliteCommand("PRAGMA journal_mode = WAL; UPDATE service SET format = 9999", connection);
            command.ExecuteNonQuery();
        }

        var before = File.ReadAllBytes(_data.PathOf("fleet.db"));
        var run = await Tool.RunAsync("serve", "--data", _data.Root);

        Assert.Equal(ExitCode.BadInput, run.Exit);
        Assert.Contains("has format 9999, from a newer release", run.Error);
        Assert.Equal(before, File.ReadAllBytes(_data.PathOf("fleet.db")));
    }

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Service", name);

    // Another platform's logarithm may differ in its last bit.
    private static void AssertAlike(JsonNode expected, JsonNode found)
    {
        if (expected is JsonValue value && value.TryGetValue<double>(out var number))
        {
            Assert.Equal(number, (double)found, 1e-9 * Math.Abs(number));
        }
        else
        {
            Assert.Equal(expected.ToJsonString(), found.ToJsonString());
        }
    }
}
