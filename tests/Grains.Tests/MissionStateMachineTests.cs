using Fleet.Contracts;
using Fleet.Grains.Missions;

namespace Fleet.Grains.Tests;

public class MissionStateMachineTests
{
    // A row is a trigger, a column is the state before it, and a cell is the state after it. A dash is a refusal.
    private const string Table = """
        .           Draft      Queued     Running    Paused     Completed  Cancelled  Failed
        Start       Running    Queued     Running    Paused     Completed  Cancelled  Failed
        Enqueue     Queued     Queued     Running    Paused     Completed  Cancelled  Failed
        AssignUavs  -          Running    -          -          -          -          -
        Pause       -          -          Paused     Paused     -          -          -
        Resume      -          -          Running    Running    -          -          -
        Cancel      Cancelled  Cancelled  Cancelled  Cancelled  -          Cancelled  -
        Complete    -          -          Completed  -          -          -          -
        Fail        -          -          Failed     -          -          -          -
        Delete      -          -          -          -          Completed  Cancelled  Failed
        """;

    private static readonly string[][] Rows =
        [.. Table.Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    [Fact]
    public void The_table_has_every_state_and_every_trigger()
    {
        Assert.Equal(Enum.GetNames<MissionState>(), Rows[0].Skip(1));
        Assert.Equal(Enum.GetNames<MissionTrigger>(), Rows.Skip(1).Select(row => row[0]));
    }

    [Fact]
    public void Each_trigger_in_each_state_leads_where_the_table_says() => Assert.All(Rows.Skip(1), row =>
    {
        var trigger = Enum.Parse<MissionTrigger>(row[0]);

        var outcomes = Enum.GetValues<MissionState>().Select(state => OutcomeOf(state, trigger));

        Assert.Equal(row.Skip(1), outcomes);
    });

    [Theory]
    [InlineData("Queued", "Pause", "The mission is queued, so it cannot be paused.")]
    [InlineData("Cancelled", "Resume", "The mission is cancelled, so it cannot be resumed.")]
    [InlineData("Completed", "Cancel", "The mission is completed, so it cannot be cancelled.")]
    [InlineData("Running", "Delete", "The mission has not ended. Cancel it first.")]
    public void A_refusal_says_why(string state, string trigger, string message)
    {
        var refused = Assert.Throws<RefusedException>(
            () => MissionStateMachine.Next(Enum.Parse<MissionState>(state), Enum.Parse<MissionTrigger>(trigger)));

        Assert.Equal(message, refused.Message);
    }

    private static string OutcomeOf(MissionState state, MissionTrigger trigger)
    {
        try
        {
            return MissionStateMachine.Next(state, trigger).ToString();
        }
        catch (RefusedException refused) when (refused.Refusal == Refusal.Conflict)
        {
            return "-";
        }
    }
}
