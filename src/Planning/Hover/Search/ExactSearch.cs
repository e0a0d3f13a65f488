// Problem: the optimal schedule of a small mission.
// Idea: stops do not affect each other. Find the best order of every set of devices at every point, dropping any order that
//       already costs more than the schedule in hand. Then share the devices among the points by dynamic programming over sets.
// Cost: O(points · devices · devices!) at worst.

using MathNet.Numerics;

namespace Fleet.Planning.Hover.Search;

/// <summary>Finds the optimum by branch and bound. A set of devices is an integer with one bit for each device.</summary>
internal sealed class ExactSearch
{
    private const int MaxDevices = 8;

    // This allows eight devices at 12 points, or seven at 99.
    private const double MaxOrders = 500_000;

    private readonly HoverProblem _problem;
    private readonly ClockSolver _solver;

    // The cost of the schedule in hand. Only cheaper ones are of interest.
    private readonly double _upperBoundJ;

    // The order that is being built, depth first.
    private readonly Job[] _order;

    // The least that each device adds to any stop.
    private readonly double[] _minDeviceCostsJ;

    private ExactSearch(HoverProblem problem, double upperBoundJ)
    {
        _problem = problem;
        _solver = new ClockSolver(problem);
        _upperBoundJ = upperBoundJ;
        _order = new Job[problem.DeviceCount];
        _minDeviceCostsJ = [.. problem.NearestJobs().Select(job => problem.EnergyCostJ(job, computeS: job.SlackS))];
    }

    /// <summary>
    /// Whether the mission is small enough. It is also false when hovering is free, because devices then do not compete and
    /// there is nothing to search for.
    /// </summary>
    public static bool IsAffordable(HoverProblem problem) =>
        problem.HoverPriceW > 0
        && problem.DeviceCount <= MaxDevices
        && SpecialFunctions.Factorial(problem.DeviceCount) * problem.Points.Length <= MaxOrders;

    /// <summary>Returns an optimal schedule, marked as such. That is the known one, unless another is cheaper.</summary>
    public static HoverSchedule Improve(HoverProblem problem, HoverSchedule known)
    {
        var knownJ = known.ObjectiveJ(problem);
        var found = new ExactSearch(problem, knownJ).BestForAllDevices();
        var optimum = found.CostJ < knownJ ? new HoverSchedule(found.Stops, Overlap.Waiting) : known;
        return optimum with { IsOptimal = true };
    }

    private PartialSchedule BestForAllDevices()
    {
        // For each set of devices, the best way to serve it from the points so far.
        var bestBySet = UnservedSets();
        bestBySet[0] = new PartialSchedule(0, []);
        for (var point = 0; point < _problem.Points.Length; point++)
        {
            _problem.Cancellation.ThrowIfCancellationRequested();
            AddPoint(bestBySet, BestStopsAt(point));
        }

        return bestBySet[^1];
    }

    // Improves each set's schedule where serving a subset of it from one more point is cheaper.
    private static void AddPoint(PartialSchedule[] bestBySet, PartialSchedule[] stopBySet)
    {
        // Larger sets go first, so that the smaller ones that they build on do not use this point yet.
        for (var set = bestBySet.Length - 1; set > 0; set--)
        {
            // This counts down through every subset of the set but the empty one.
            for (var subset = set; subset > 0; subset = (subset - 1) & set)
            {
                var rest = bestBySet[set ^ subset];
                var stop = stopBySet[subset];
                var costJ = rest.CostJ + stop.CostJ;
                if (costJ < bestBySet[set].CostJ)
                {
                    bestBySet[set] = new PartialSchedule(costJ, [.. rest.Stops, .. stop.Stops]);
                }
            }
        }
    }

    // For each set of devices, the best single stop that serves it from the point.
    private PartialSchedule[] BestStopsAt(int point)
    {
        var jobs = Enumerable.Range(0, _problem.DeviceCount)
            .Select(device => _problem.JobAt(device, point))
            .Where(job => job.MeetsDeadline)
            .ToArray();
        var stopBySet = UnservedSets();
        ExtendOrder(jobs, stopBySet, length: 0, set: 0, minOthersJ: _minDeviceCostsJ.Sum());
        return stopBySet;
    }

    // Tries each job as the next of an order that serves the set so far. The devices outside the set cost at least minOthersJ.
    private void ExtendOrder(Job[] jobs, PartialSchedule[] stopBySet, int length, int set, double minOthersJ)
    {
        foreach (var job in jobs)
        {
            var deviceBit = 1 << job.Device;
            if ((set & deviceBit) != 0)
            {
                continue;
            }

            _order[length] = job;
            var costJ = _solver.Solve(_order.AsSpan(0, length + 1));
            var minRestJ = minOthersJ - _minDeviceCostsJ[job.Device];
            if (costJ + minRestJ < _upperBoundJ)
            {
                var grownSet = set | deviceBit;
                if (costJ < stopBySet[grownSet].CostJ)
                {
                    stopBySet[grownSet] = new PartialSchedule(costJ, [_order[..(length + 1)]]);
                }

                ExtendOrder(jobs, stopBySet, length + 1, grownSet, minRestJ);
            }
        }
    }

    // A table with an entry for every set of devices, each at an infinite cost.
    private PartialSchedule[] UnservedSets() =>
        [.. Enumerable.Repeat(new PartialSchedule(double.PositiveInfinity, []), 1 << _problem.DeviceCount)];

    /// <summary>Stops that serve some of the devices, and what they add to the objective.</summary>
    private readonly record struct PartialSchedule(double CostJ, Job[][] Stops);
}
