// Problem: the optimal schedule of a small mission.
// Idea: stops do not affect each other. Find the best order of every set of devices at every point, dropping any order that
//       already costs more than the schedule in hand. Then share the devices among the points by dynamic programming over sets.
// Cost: O(points · devices · devices!) at worst.

using MathNet.Numerics;

namespace Fleet.Planning.Hover.Search;

internal sealed class ExactSearch
{
    private const int MostDevices = 8;

    // Eight devices at 12 points, or seven at 99.
    private const double MostOrders = 500_000;

    private readonly HoverProblem _problem;
    private readonly ClockSolver _solver;
    private readonly double _ceilingJ;
    private readonly Job[] _order;

    // What each device adds to any stop, at the least.
    private readonly double[] _floorsJ;

    private ExactSearch(HoverProblem problem, double ceilingJ)
    {
        (_problem, _solver, _ceilingJ, _order) = (problem, new ClockSolver(problem), ceilingJ, new Job[problem.DeviceCount]);
        _floorsJ = [.. problem.NearestJobs().Select(job => problem.EnergyCostJ(job, job.SlackS))];
    }

    /// <summary>False also when hovering is free: devices then do not compete, and there is nothing to search for.</summary>
    public static bool IsAffordable(HoverProblem problem) =>
        problem.HoverPriceW > 0
        && problem.DeviceCount <= MostDevices
        && SpecialFunctions.Factorial(problem.DeviceCount) * problem.Points.Length <= MostOrders;

    public static HoverSchedule Improve(HoverProblem problem, HoverSchedule known)
    {
        var knownJ = known.ObjectiveJ(problem);
        var best = new ExactSearch(problem, knownJ).Share();
        return (best.CostJ < knownJ ? new HoverSchedule(best.Stops, Overlap.Waiting) : known) with { IsOptimal = true };
    }

    private Cover Share()
    {
        // For each set of devices, as bits, the best way to serve it from the points so far.
        var covers = NoCovers();
        covers[0] = new Cover(0, []);
        for (var point = 0; point < _problem.Points.Length; point++)
        {
            _problem.Cancellation.ThrowIfCancellationRequested();
            var here = NoCovers();
            var jobs = Enumerable.Range(0, _problem.DeviceCount).Select(device => _problem.JobAt(device, point));
            Extend([.. jobs.Where(job => job.MeetsDeadline)], here, 0, 0, _floorsJ.Sum());

            // Larger sets go first, so that the smaller ones that they build on do not use this point yet.
            for (var set = covers.Length - 1; set > 0; set--)
            {
                for (var part = set; part > 0; part = (part - 1) & set)
                {
                    var (rest, stop) = (covers[set ^ part], here[part]);
                    if (rest.CostJ + stop.CostJ < covers[set].CostJ)
                    {
                        covers[set] = new Cover(rest.CostJ + stop.CostJ, [.. rest.Stops, .. stop.Stops]);
                    }
                }
            }
        }

        return covers[^1];
    }

    private void Extend(Job[] jobs, Cover[] best, int length, int set, double othersFloorJ)
    {
        foreach (var job in jobs)
        {
            var grown = set | (1 << job.Device);
            if (grown == set)
            {
                continue;
            }

            _order[length] = job;
            var (costJ, floorJ) = (_solver.Solve(_order.AsSpan(0, length + 1)), othersFloorJ - _floorsJ[job.Device]);
            if (costJ + floorJ < _ceilingJ)
            {
                best[grown] = costJ < best[grown].CostJ ? new Cover(costJ, [_order[..(length + 1)]]) : best[grown];
                Extend(jobs, best, length + 1, grown, floorJ);
            }
        }
    }

    private Cover[] NoCovers() => [.. Enumerable.Repeat(new Cover(double.PositiveInfinity, []), 1 << _problem.DeviceCount)];

    private readonly record struct Cover(double CostJ, Job[][] Stops);
}
