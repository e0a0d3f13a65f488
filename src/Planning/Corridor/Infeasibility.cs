using Fleet.Planning.Corridor.Deadlines;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>Why no flight solves a <see cref="SpeedProblem"/>, and the node to give up first if the flight must go on.</summary>
/// <param name="Message">The explanation for refusing the mission, which may name several nodes.</param>
/// <param name="NodeIndex">The node to give up.</param>
/// <param name="Reason">The explanation to list with that node if it is given up.</param>
internal sealed record Infeasibility(string Message, int NodeIndex, string Reason)
{
    private const int MaxListed = 12;

    /// <summary>Where the node's range ends, if it fails only because a real UAV cannot slow down enough by then.</summary>
    public double? RangeLeftAtM { get; init; }

    /// <summary>Returns null exactly when some flight within the airframe's speeds serves every node.</summary>
    public static Infeasibility? Find(SpeedProblem problem)
    {
        if (FindStall(problem) is { } stall)
        {
            return stall;
        }

        return problem.Sharing == Sharing.Timed ? FindMissedDeadlines(problem) : null;
    }

    /// <summary>Joins the first few sentences, one to a line, and adds a count of the rest.</summary>
    public static string Summarize(IReadOnlyCollection<string> sentences)
    {
        var listed = string.Join('\n', sentences.Take(MaxListed));
        return sentences.Count > MaxListed ? $"{listed}\n{sentences.Count - MaxListed} more nodes fail too." : listed;
    }

    /// <summary>Says which nodes make a bottleneck and what speed it allows, as a sentence without its full stop.</summary>
    public static string Describe(SpeedProblem problem, Bottleneck bottleneck)
    {
        var ids = bottleneck.Windows.Select(problem.IdOf).ToList();
        var listed = ids.Count <= MaxListed
            ? string.Join(", ", ids)
            : $"{string.Join(", ", ids.Take(MaxListed - 1))} and {ids.Count - MaxListed + 1} more up to {ids[^1]}";
        var nodesNeed = ids.Count == 1 ? $"Node {listed} needs" : $"Nodes {listed} need";
        var speed = bottleneck.SpeedMps > 0 ? $"{bottleneck.SpeedMps:0.####} m/s" : "a hover";
        return $"{nodesNeed} {bottleneck.NeedS:0.######} s between {bottleneck.FromM:0.###} and {bottleneck.ToM:0.###} m, "
            + $"which means {speed}";
    }

    // Finds nodes that need more time in range than even the stall speed gives them.
    private static Infeasibility? FindStall(SpeedProblem problem)
    {
        if (problem.Airframe.CanHover)
        {
            return null;
        }

        var stallMps = problem.Airframe.MinSpeedMps;
        var bottleneck = Bottleneck.Worst(problem, stallMps);
        if (bottleneck is null || bottleneck.DeficitS(stallMps) <= Tolerance.LateS)
        {
            return null;
        }

        var message = $"{Describe(problem, bottleneck)}: {stallMps - bottleneck.SpeedMps:0.####} m/s below the stall speed of "
            + $"{stallMps:0.###} m/s, at which {bottleneck.DeficitS(stallMps):0.######} s are lacking.";
        var lastHeard = bottleneck.Windows
            .Select(window => ServiceOrder.Of(problem.Mission, problem.Windows[window].NodeIndex))
            .Max(Comparer<ServiceOrder>.Create(ServiceOrder.Compare));
        return new Infeasibility(message, lastHeard.NodeIndex, message);
    }

    private static Infeasibility? FindMissedDeadlines(SpeedProblem problem)
    {
        var finishS = EarliestFinish.Of(problem);
        var lateWindows = Enumerable.Range(0, finishS.Length)
            .Where(window => finishS[window] > problem.DeadlineS(window) + Tolerance.LateS)
            .ToList();
        if (lateWindows.Count == 0)
        {
            return null;
        }

        var sentences = lateWindows.ConvertAll(window => DescribeMissedDeadline(problem, window, finishS[window]));
        return new Infeasibility(Summarize(sentences), problem.Windows[lateWindows[0]].NodeIndex, sentences[0]);
    }

    private static string DescribeMissedDeadline(SpeedProblem problem, int window, double finishS)
    {
        // A UAV that cannot slow down must start an upload early in its range, and so may come late to the next.
        var airframe = problem.Airframe;
        var speeds = airframe.CanHover
            ? $"the top speed of {airframe.MaxSpeedMps:0.###} m/s"
            : $"speeds of {airframe.MinSpeedMps:0.###} to {airframe.MaxSpeedMps:0.###} m/s";
        var deadlineS = problem.DeadlineS(window);
        return $"Node {problem.IdOf(window)} misses its deadline of {deadlineS:0.######} s by {finishS - deadlineS:0.#######} s: "
            + $"the uploads up to it and {speeds} let it finish at {finishS:0.######} s at the earliest.";
    }
}
