// Problem: turn an association into ordered stops, and drop stops that cost more than they save.
// Idea: every stop pays for a first radio time and a last CPU time that overlap with nothing. That saving comes only when
//       its last device leaves, so moves of a few devices miss it. Try sending all of a short stop's devices to each point
//       near them, and each to its nearest other stop.
// Cost: a bounded number of reorderings for each short stop.

using Fleet.Planning.Hover.Policies;

namespace Fleet.Planning.Hover.Search;

internal sealed class StopGrouping(HoverProblem problem)
{
    // Beyond this a stop's two ends are too small a part of it to be worth the trials.
    private const int LongestMergedStop = 40;

    private readonly ClockSolver _solver = new(problem);

    public HoverSchedule Order(IEnumerable<Job> association) =>
        new([.. HoverSchedule.ByPoint(association).Select(jobs => Ordered(jobs).Jobs)], Overlap.Waiting);

    /// <summary>Never costs more than the schedule given.</summary>
    public HoverSchedule Merge(HoverSchedule schedule)
    {
        var stops = problem.Points.Select(_ => new Stop([], 0)).ToArray();
        foreach (var jobs in schedule.Stops)
        {
            stops[jobs[0].Point] = Solved([.. jobs]);
        }

        for (var point = 0; point < stops.Length; point++)
        {
            if (stops[point].Jobs.Length is > 0 and <= LongestMergedStop)
            {
                TryToClose(point, stops);
            }
        }

        return new HoverSchedule([.. stops.Select(stop => stop.Jobs).Where(jobs => jobs.Length > 0)], Overlap.Waiting);
    }

    private void TryToClose(int point, Stop[] stops)
    {
        var others = stops[point].Jobs
            .Select(job => problem.Near(job.Device).ToArray().Where(near => near.Point != point))
            .ToList();
        var toOne = others.SelectMany(jobs => jobs).GroupBy(job => job.Point).Select(jobs => jobs.ToArray());
        Job[] toNearest = [.. others.SelectMany(jobs => jobs.Where(job => stops[job.Point].Jobs.Length > 0).Take(1))];

        var (bestJ, best) = (stops[point].CostJ, Array.Empty<Stop>());
        foreach (var moved in toOne.Append(toNearest).Where(moved => moved.Length == others.Count))
        {
            if (moved.All(job => stops[job.Point].Jobs.Length <= LongestMergedStop))
            {
                Stop[] grown = [.. HoverSchedule.ByPoint(moved).Select(jobs => Ordered([.. stops[jobs[0].Point].Jobs, .. jobs]))];
                var addedJ = grown.Sum(stop => stop.CostJ - stops[stop.Jobs[0].Point].CostJ);
                (bestJ, best) = addedJ < bestJ ? (addedJ, grown) : (bestJ, best);
            }
        }

        foreach (var stop in best)
        {
            (stops[point], stops[stop.Jobs[0].Point]) = (new Stop([], 0), stop);
        }
    }

    private Stop Ordered(Job[] stop)
    {
        problem.Cancellation.ThrowIfCancellationRequested();

        // If the radio is the busier stage, the CPU will slow down to match it. Order for that clock.
        var clockHz = Math.Min(problem.BalancedHz, stop.Sum(job => job.Cycles) / stop.Sum(job => job.RadioS));
        var jobs = Array.ConvertAll(stop, job => job.AtClock(clockHz));
        var (johnson, backlog) = (Solved(JohnsonOrder.Of(jobs)), Solved(BacklogOrder.Of(jobs)));
        return johnson.CostJ <= backlog.CostJ ? johnson : backlog;
    }

    private Stop Solved(Job[] jobs) => new(jobs, _solver.Solve(jobs));

    private readonly record struct Stop(Job[] Jobs, double CostJ);
}
