using Fleet.Formats.Binding;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

/// <summary>What listed and generated tasks have in common.</summary>
internal abstract class TaskShapeDocument : Document
{
    [Between(0, 100_000), AlsoCalled("sizeMB")]
    public required Spread TaskMB { get; set; }

    /// <summary>The time allowed, counted from the slot in which the task arrives.</summary>
    [Positive(1e9), AlsoCalled("deadline")]
    public Spread? DeadlineS { get; set; }

    [Between(NewWork.MinPriority, NewWork.MaxPriority)]
    public Spread? Priority { get; set; }

    /// <summary>Draws one task for the client at this index.</summary>
    internal NewWork Draw(int client, ref SeededRandom random)
    {
        var bytes = (long)Math.Round(TaskMB.Draw(ref random) * OffloadDocument.BytesPerMB);
        var deadlineS = DrawIfGiven(DeadlineS, ref random);
        var priority = DrawIfGiven(Priority, ref random);
        return new NewWork(client, bytes, null, deadlineS, priority);
    }

    // A field that is left out uses up its draw too, so that setting it leaves the other fields as they were.
    private static double? DrawIfGiven(Spread? spread, ref SeededRandom random)
    {
        var drawn = spread.GetValueOrDefault().Draw(ref random);
        return spread is null ? null : drawn;
    }
}

/// <summary>A listed task, which arrives at one client at a given time.</summary>
internal sealed class TaskDocument : TaskShapeDocument
{
    [AlsoCalled("clientId", "vehicle")]
    public required string Client { get; set; }

    [Between(0, 1e9), AlsoCalled("arrivalS", "arrival", "timeS", "time")]
    public double ArriveS { get; set; }
}

/// <summary>Tasks that arrive at every client as a Poisson process.</summary>
internal sealed class TaskGenerator : TaskShapeDocument
{
    /// <summary>The mean time between one client's tasks.</summary>
    [Positive(1e9)]
    public required double EveryS { get; set; }
}
