using Fleet.Formats.Binding;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

/// <summary>What listed and generated tasks have in common.</summary>
internal abstract class TaskShapeDocument : Document
{
    [Between(0, 100_000), AlsoCalled("sizeMB")]
    public required Spread TaskMB { get; set; }

    [Positive(1e9), AlsoCalled("deadline")]
    public Spread? DeadlineS { get; set; }

    [Between(NewWork.LeastPriority, NewWork.MostPriority)]
    public Spread? Priority { get; set; }

    internal NewWork Draw(int client, ref SeededRandom random) =>
        new(client, (long)Math.Round(TaskMB.Draw(ref random) * 1e6), null, Draw(DeadlineS, ref random),
            Draw(Priority, ref random));

    // A field that is left out takes its draw too, so that setting it leaves the other fields as they were.
    private static double? Draw(Spread? spread, ref SeededRandom random) =>
        spread.GetValueOrDefault().Draw(ref random) is var drawn && spread is not null ? drawn : null;
}

internal sealed class TaskDocument : TaskShapeDocument
{
    [AlsoCalled("clientId", "vehicle")]
    public required string Client { get; set; }

    [Between(0, 1e9), AlsoCalled("arrivalS", "arrival", "timeS", "time")]
    public double ArriveS { get; set; }
}

internal sealed class TaskGenerator : TaskShapeDocument
{
    [Positive(1e9)]
    public required double EveryS { get; set; }
}
