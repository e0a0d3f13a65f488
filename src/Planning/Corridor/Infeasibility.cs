using Fleet.Planning.Corridor.Deadlines;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>Why no flight serves a course, and the node to give up first if the flight must go on.</summary>
internal sealed record Infeasibility(string Message, int NodeIndex, string Reason)
{
    private const int MostListed = 12;

    /// <summary>Null exactly when some flight within the airframe's speeds serves every node.</summary>
    public static Infeasibility? Find(SpeedProblem course) =>
        FindStall(course) ?? (course.Sharing == Sharing.Timed ? FindLate(course) : null);

    /// <summary>One line for each of the first few nodes, and a count of the rest.</summary>
    public static string List(IReadOnlyCollection<string> sentences) => string.Join('\n', sentences.Take(MostListed))
        + (sentences.Count > MostListed ? $"\n{sentences.Count - MostListed} more nodes fail too." : "");

    public static string Describe(SpeedProblem course, Bottleneck crowd)
    {
        var ids = crowd.Windows.Select(course.IdOf).ToList();
        var listed = ids.Count <= MostListed
            ? string.Join(", ", ids)
            : $"{string.Join(", ", ids.Take(MostListed - 1))} and {ids.Count - MostListed + 1} more up to {ids[^1]}";
        var who = ids.Count == 1 ? $"Node {listed} needs" : $"Nodes {listed} need";
        return $"{who} {crowd.NeedS:0.######} s between {crowd.FromM:0.###} and {crowd.ToM:0.###} m, "
            + (crowd.SpeedMps > 0 ? $"which means {crowd.SpeedMps:0.####} m/s" : "which means a hover");
    }

    private static Infeasibility? FindStall(SpeedProblem course)
    {
        var stallMps = course.Airframe.MinSpeedMps;
        if (course.Airframe.CanHover || Bottleneck.Worst(course, stallMps) is not { } crowd
            || crowd.ShortS(stallMps) <= Tolerance.LateS)
        {
            return null;
        }

        var message = $"{Describe(course, crowd)}: {stallMps - crowd.SpeedMps:0.####} m/s below the stall speed of "
            + $"{stallMps:0.###} m/s, at which {crowd.ShortS(stallMps):0.######} s are lacking.";
        var lastHeard = crowd.Windows.Select(window => ServiceOrder.Of(course.Mission, course.Windows[window].NodeIndex))
            .Max(Comparer<ServiceOrder>.Create(ServiceOrder.Compare));
        return new Infeasibility(message, lastHeard.NodeIndex, message);
    }

    private static Infeasibility? FindLate(SpeedProblem course)
    {
        var finishS = EarliestFinish.Of(course);
        var late = Enumerable.Range(0, finishS.Length)
            .Where(window => finishS[window] > course.DeadlineS(window) + Tolerance.LateS)
            .ToList();

        // A UAV that cannot slow down must start an upload early in its range, and so may come late to the next.
        var speeds = course.Airframe.CanHover ? "the top speed of" : $"speeds of {course.Airframe.MinSpeedMps:0.###} to";
        var sentences = late.ConvertAll(window =>
            $"Node {course.IdOf(window)} misses its deadline of {course.DeadlineS(window):0.######} s by "
            + $"{finishS[window] - course.DeadlineS(window):0.#######} s: the uploads up to it and {speeds} "
            + $"{course.Airframe.MaxSpeedMps:0.###} m/s let it finish at {finishS[window]:0.######} s at the earliest.");
        return late.Count == 0 ? null : new Infeasibility(List(sentences), course.Windows[late[0]].NodeIndex, sentences[0]);
    }
}
