using System.Runtime.InteropServices;

namespace Fleet.Planning.Hover.Search;

/// <summary>One point's jobs while they are searched, each with its backlog and cost.</summary>
internal sealed record StopDraft(List<Job> Jobs, List<JobCost> Steps);

/// <summary>Neighbouring jobs of a stop. An empty run is the gap before the job at its start.</summary>
internal readonly record struct JobRun(StopDraft Stop, int Start, int Length)
{
    public int End => Start + Length;
}

/// <summary>
/// A copy of part of a stop, on which a change can be priced and then kept or dropped. The backlogs at its edges are held,
/// so the real loss is never more than the one that it reports.
/// </summary>
internal sealed class StopWindow(HoverProblem problem)
{
    private const int LongestWholeStop = 12;
    private const int Margin = 3;

    private readonly ClockSolver _solver = new(problem);
    private readonly List<Job> _jobs = [];
    private JobRun _part;

    public int Length => _jobs.Count;

    /// <summary>Solves a stop in place, and returns its cost.</summary>
    public double SolveWhole(StopDraft stop)
    {
        var costJ = _solver.Solve(CollectionsMarshal.AsSpan(stop.Jobs));
        stop.Steps.Clear();
        stop.Steps.AddRange(_solver.Steps[..stop.Jobs.Count]);
        return costJ;
    }

    /// <summary>Copies a run and its surroundings.</summary>
    public void Open(JobRun run) => Copy(Around(run));

    /// <summary>Also takes in an earlier run, and returns true, if the two are too close for a window each.</summary>
    public bool Open(JobRun run, JobRun earlier)
    {
        var (part, other) = (Around(run), Around(earlier));
        var shared = ReferenceEquals(run.Stop, earlier.Stop) && other.End > part.Start;
        Copy(shared ? part with { Start = other.Start, Length = part.End - other.Start } : part);
        return shared;
    }

    public void Replace(JobRun run, ReadOnlySpan<Job> jobs) => Splice(_jobs, run.Start - _part.Start, run.Length, jobs);

    /// <summary>How much more the window costs now than when it was opened.</summary>
    public double LossJ()
    {
        var steps = CollectionsMarshal.AsSpan(_part.Stop.Steps);
        var lossJ = _solver.Solve(
            CollectionsMarshal.AsSpan(_jobs),
            _part.Start > 0 ? steps[_part.Start - 1].BacklogS : 0,
            _part.End < steps.Length ? steps[_part.End - 1].BacklogS : 0);
        foreach (var step in steps[_part.Start.._part.End])
        {
            lossJ -= step.CostJ;
        }

        return lossJ;
    }

    /// <summary>Writes the window back, as last priced, and notes where its devices now are.</summary>
    public void Keep(int[] pointOf)
    {
        Splice(_part.Stop.Jobs, _part.Start, _part.Length, CollectionsMarshal.AsSpan(_jobs));
        Splice(_part.Stop.Steps, _part.Start, _part.Length, _solver.Steps[..Length]);
        foreach (var job in _jobs)
        {
            pointOf[job.Device] = job.Point;
        }
    }

    private static JobRun Around(JobRun run)
    {
        var count = run.Stop.Jobs.Count;
        var margin = count <= LongestWholeStop ? count : Margin;
        var start = Math.Max(0, run.Start - margin);
        return run with { Start = start, Length = Math.Min(count, run.End + margin) - start };
    }

    private void Copy(JobRun part)
    {
        _part = part;
        _jobs.Clear();
        _jobs.AddRange(CollectionsMarshal.AsSpan(part.Stop.Jobs).Slice(part.Start, part.Length));
    }

    private static void Splice<T>(List<T> list, int start, int length, ReadOnlySpan<T> items)
    {
        var common = Math.Min(length, items.Length);
        items[..common].CopyTo(CollectionsMarshal.AsSpan(list)[start..]);
        list.RemoveRange(start + common, length - common);
        list.InsertRange(start + common, items[common..]);
    }
}
