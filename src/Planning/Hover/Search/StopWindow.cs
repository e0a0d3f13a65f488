using System.Runtime.InteropServices;

namespace Fleet.Planning.Hover.Search;

/// <summary>One point's jobs while they are searched, each with its backlog and cost.</summary>
internal sealed record StopDraft(List<Job> Jobs, List<JobCost> Costs);

/// <summary>Neighbouring jobs of a stop. An empty run is the gap before the job at its start.</summary>
internal readonly record struct JobRun(StopDraft Stop, int Start, int Length)
{
    public int End => Start + Length;
}

/// <summary>
/// A copy of part of a stop, on which a change can be priced and then kept or dropped. The backlogs at its edges are held
/// fixed, so the real loss is never more than the one that it reports.
/// </summary>
internal sealed class StopWindow(HoverProblem problem)
{
    // A stop of up to this many jobs is copied whole. Of a longer one, a margin of jobs on each side of the run is copied.
    private const int MaxWholeStopJobs = 12;
    private const int MarginJobs = 3;

    private readonly ClockSolver _solver = new(problem);
    private readonly List<Job> _jobs = [];

    // The part of the stop that _jobs was copied from.
    private JobRun _original;

    /// <summary>The number of jobs in the window, after any replacements.</summary>
    public int Length => _jobs.Count;

    /// <summary>Solves a stop in place, and returns its cost.</summary>
    public double SolveWhole(StopDraft stop)
    {
        var costJ = _solver.Solve(CollectionsMarshal.AsSpan(stop.Jobs));
        stop.Costs.Clear();
        stop.Costs.AddRange(_solver.JobCosts[..stop.Jobs.Count]);
        return costJ;
    }

    /// <summary>Copies a run and its margins into the window.</summary>
    public void Open(JobRun run) => Copy(WithMargins(run));

    /// <summary>
    /// Copies two runs into the window and returns true, if they are in one stop and too close to have a window each.
    /// Otherwise it copies nothing.
    /// </summary>
    public bool TryOpenBoth(JobRun later, JobRun earlier)
    {
        if (!ReferenceEquals(later.Stop, earlier.Stop))
        {
            return false;
        }

        var aroundLater = WithMargins(later);
        var aroundEarlier = WithMargins(earlier);
        if (aroundEarlier.End <= aroundLater.Start)
        {
            return false;
        }

        Copy(new JobRun(later.Stop, aroundEarlier.Start, aroundLater.End - aroundEarlier.Start));
        return true;
    }

    /// <summary>Puts other jobs in the place of a run, in the window only. The run's position counts within its stop.</summary>
    public void Replace(JobRun run, ReadOnlySpan<Job> jobs) => Splice(_jobs, run.Start - _original.Start, run.Length, jobs);

    /// <summary>Solves the window's clocks, and returns how much more it costs than when it was opened.</summary>
    public double SolveLossJ()
    {
        var costs = CollectionsMarshal.AsSpan(_original.Stop.Costs);
        var backlogInS = _original.Start > 0 ? costs[_original.Start - 1].BacklogS : 0;
        var backlogOutS = _original.End < costs.Length ? costs[_original.End - 1].BacklogS : 0;
        var lossJ = _solver.Solve(CollectionsMarshal.AsSpan(_jobs), backlogInS, backlogOutS);
        foreach (var replaced in costs[_original.Start.._original.End])
        {
            lossJ -= replaced.CostJ;
        }

        return lossJ;
    }

    /// <summary>Writes the window back to its stop, as last solved, and records the point of each of its devices.</summary>
    public void Commit(int[] pointOfDevice)
    {
        Splice(_original.Stop.Jobs, _original.Start, _original.Length, CollectionsMarshal.AsSpan(_jobs));
        Splice(_original.Stop.Costs, _original.Start, _original.Length, _solver.JobCosts[..Length]);
        foreach (var job in _jobs)
        {
            pointOfDevice[job.Device] = job.Point;
        }
    }

    private static JobRun WithMargins(JobRun run)
    {
        var jobCount = run.Stop.Jobs.Count;
        var margin = jobCount <= MaxWholeStopJobs ? jobCount : MarginJobs;
        var start = Math.Max(0, run.Start - margin);
        var end = Math.Min(jobCount, run.End + margin);
        return new JobRun(run.Stop, start, end - start);
    }

    private void Copy(JobRun run)
    {
        _original = run;
        _jobs.Clear();
        _jobs.AddRange(CollectionsMarshal.AsSpan(run.Stop.Jobs).Slice(run.Start, run.Length));
    }

    // Replaces a range of a list with items of any number. It overwrites what it can, so that the tail moves once at most.
    private static void Splice<T>(List<T> list, int start, int length, ReadOnlySpan<T> items)
    {
        var overwritten = Math.Min(length, items.Length);
        items[..overwritten].CopyTo(CollectionsMarshal.AsSpan(list)[start..]);
        list.RemoveRange(start + overwritten, length - overwritten);
        list.InsertRange(start + overwritten, items[overwritten..]);
    }
}
