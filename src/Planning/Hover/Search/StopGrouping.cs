// Problem: turn an association into ordered stops, and drop stops that cost more than they save.
// Idea: every stop pays for a first radio time and a last CPU time that overlap with nothing. That saving comes only when
//       its last device leaves, so moves of a few devices miss it. Try sending all of a short stop's devices to each point
//       near them, and each to its nearest other stop.
// Cost: a bounded number of reorderings for each short stop.

using Fleet.Planning.Hover.Policies;

namespace Fleet.Planning.Hover.Search;

/// <summary>Builds the schedules that local search starts from.</summary>
internal sealed class StopGrouping(HoverProblem problem)
{
    // Beyond this a stop's two ends are too small a part of it to be worth the trials.
    private const int MaxMergedStopJobs = 40;

    private static readonly SolvedStop Unused = new([], 0);

    private readonly ClockSolver _solver = new(problem);

    /// <summary>Groups jobs into stops, orders each stop, and solves its clocks.</summary>
    /// <param name="association">One job for each device, at the point that is to serve it.</param>
    public HoverSchedule Order(IEnumerable<Job> association)
    {
        var stops = HoverSchedule.ByPoint(association).Select(jobs => OrderAndSolve(jobs).Jobs);
        return new HoverSchedule([.. stops], Overlap.Waiting);
    }

    /// <summary>Closes each short stop whose devices cost less at other points. The cost never rises.</summary>
    public HoverSchedule Merge(HoverSchedule schedule)
    {
        var stops = new SolvedStop[problem.Points.Length];
        Array.Fill(stops, Unused);
        foreach (var jobs in schedule.Stops)
        {
            stops[jobs[0].Point] = Solve([.. jobs]);
        }

        for (var point = 0; point < stops.Length; point++)
        {
            if (stops[point].Jobs.Length is > 0 and <= MaxMergedStopJobs)
            {
                CloseIfCheaper(point, stops);
            }
        }

        var used = stops.Select(stop => stop.Jobs).Where(jobs => jobs.Length > 0);
        return new HoverSchedule([.. used], Overlap.Waiting);
    }

    // Takes the cheapest relocation of the point's devices, if it adds less to other stops than this one costs.
    private void CloseIfCheaper(int point, SolvedStop[] stops)
    {
        var bestAddedJ = stops[point].CostJ;
        SolvedStop[]? bestGrown = null;
        foreach (var moved in Relocations(point, stops))
        {
            if (moved.Any(job => stops[job.Point].Jobs.Length > MaxMergedStopJobs))
            {
                continue;
            }

            var arrivals = HoverSchedule.ByPoint(moved);
            var grown = Array.ConvertAll(arrivals, jobs => OrderAndSolve([.. stops[jobs[0].Point].Jobs, .. jobs]));
            var addedJ = grown.Sum(stop => stop.CostJ - stops[stop.Point].CostJ);
            if (addedJ < bestAddedJ)
            {
                bestAddedJ = addedJ;
                bestGrown = grown;
            }
        }

        if (bestGrown is null)
        {
            return;
        }

        stops[point] = Unused;
        foreach (var stop in bestGrown)
        {
            stops[stop.Point] = stop;
        }
    }

    // The ways to serve all of a point's devices from elsewhere. Each has one job for each of those devices.
    private IEnumerable<Job[]> Relocations(int point, SolvedStop[] stops)
    {
        var optionsByDevice = stops[point].Jobs
            .Select(job => problem.NearJobs(job.Device).ToArray().Where(option => option.Point != point))
            .ToList();
        var allToOnePoint = optionsByDevice.SelectMany(options => options)
            .GroupBy(option => option.Point)
            .Select(options => options.ToArray());
        var eachToNearestStop = optionsByDevice
            .SelectMany(options => options.Where(option => stops[option.Point].Jobs.Length > 0).Take(1))
            .ToArray();
        return allToOnePoint.Append(eachToNearestStop).Where(moved => moved.Length == optionsByDevice.Count);
    }

    // The cheaper of Johnson's order and the one that keeps the backlog small.
    private SolvedStop OrderAndSolve(Job[] stop)
    {
        problem.Cancellation.ThrowIfCancellationRequested();

        // If the radio is the busier stage, the CPU will slow down to match it. Order for that clock.
        var matchingHz = stop.Sum(job => job.Cycles) / stop.Sum(job => job.RadioS);
        var clockHz = Math.Min(problem.BalancedHz, matchingHz);
        var jobs = Array.ConvertAll(stop, job => job.AtClock(clockHz));
        var johnson = Solve(JohnsonOrder.Of(jobs));
        var backlog = Solve(BacklogOrder.Of(jobs));
        return johnson.CostJ <= backlog.CostJ ? johnson : backlog;
    }

    // Sets the jobs' clocks in place.
    private SolvedStop Solve(Job[] jobs) => new(jobs, _solver.Solve(jobs));

    /// <summary>A point's jobs in order and with their clocks set, and what they add to the objective.</summary>
    private readonly record struct SolvedStop(Job[] Jobs, double CostJ)
    {
        public int Point => Jobs[0].Point;
    }
}
