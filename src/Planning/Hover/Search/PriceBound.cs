// Problem: a number that no schedule's objective is below.
// Idea: a stop lasts at least its radio time plus the last job's CPU time, and at least its CPU time plus the first job's radio
//       time. So split each point's price of a second in any way between its CPU and its radio. Every device then picks its
//       cheapest point and clock alone (Lagrangian relaxation). Each point also costs its first and last job, or else what its
//       devices lose by going elsewhere. Every split gives a bound, and raising the price of the busier stage improves it.
// Cost: O(devices) a round, for a bounded number of rounds.

namespace Fleet.Planning.Hover.Search;

internal sealed class PriceBound
{
    private const int MostRounds = 40;
    private const double SettledStep = 1e-3;

    private readonly HoverProblem _problem;
    private readonly double[] _leastRadioS;
    private readonly double _leastComputeS;
    private Price[] _bestPrices;

    public PriceBound(HoverProblem problem)
    {
        _problem = problem;
        _leastRadioS = LeastRadioS();
        _leastComputeS = problem.NearestJobs().Select(job => job.ComputeS).DefaultIfEmpty().Min();
        var prices = _bestPrices = FirstPrices();
        if (problem.DeviceCount == 0)
        {
            return;
        }

        // Where one stage is the busier everywhere, the best prices are equal, and separate steps would only approach them.
        Consider([.. prices.Select(_ => PriceOf(problem.HoverPriceW))]);
        Consider([.. prices.Select(_ => PriceOf(0))]);

        var steps = prices.Select(_ => 0.0).ToArray();
        for (var (round, moving) = (0, true); round < MostRounds && moving; round++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            var next = Adjusted(prices, Consider(prices), steps);
            moving = prices.Zip(next).Any(pair => Math.Abs(pair.First.CpuW - pair.Second.CpuW) > SettledStep * pair.First.CpuW);
            prices = next;
        }
    }

    public double LowerBoundJ { get; private set; }

    /// <summary>Every device at the point that is cheapest at the best prices.</summary>
    public IEnumerable<Job> CheapestJobs() =>
        Enumerable.Range(0, _problem.DeviceCount).Select(device => Choose(device, _bestPrices).Job);

    // The least radio time that any job can have at each point.
    private double[] LeastRadioS()
    {
        var leastS = _problem.Points.Select(_ => double.PositiveInfinity).ToArray();
        var leastFarS = double.PositiveInfinity;
        for (var device = 0; device < _problem.DeviceCount; device++)
        {
            foreach (var job in _problem.Near(device))
            {
                leastS[job.Point] = Math.Min(leastS[job.Point], job.RadioS);
            }

            leastFarS = _problem.HasFarPoints(device) ? Math.Min(leastFarS, _problem.Near(device)[^1].RadioS) : leastFarS;
        }

        return [.. leastS.Select(radioS => Math.Min(radioS, leastFarS))];
    }

    // The prices at which each CPU would just keep up with its radio, were every device at its nearest point.
    private Price[] FirstPrices()
    {
        var loads = new (double Cycles, double RadioS)[_problem.Points.Length];
        foreach (var job in _problem.NearestJobs())
        {
            loads[job.Point] = (loads[job.Point].Cycles + job.Cycles, loads[job.Point].RadioS + job.RadioS);
        }

        // Prices change by factors, so none may start at 0.
        return [.. loads.Select(load => PriceOf(load.Cycles < _problem.BalancedHz * load.RadioS
            ? Math.Max(2 * _problem.CpuPrice * Math.Pow(load.Cycles / load.RadioS, 3), 1e-4 * _problem.HoverPriceW)
            : _problem.HoverPriceW))];
    }

    // Each step is the logarithm of a factor. It grows while it keeps its direction, and halves when it turns.
    private Price[] Adjusted(Price[] prices, double[] cpuExcessS, double[] steps)
    {
        var next = new Price[prices.Length];
        for (var point = 0; point < prices.Length; point++)
        {
            var (direction, step) = (Math.Sign(cpuExcessS[point]), steps[point]);
            var size = step == 0 ? 0.3 : Math.Min(1, Math.Abs(step) * (direction == Math.Sign(step) ? 1.3 : 0.5));
            steps[point] = direction == 0 ? step : direction * size;
            next[point] = PriceOf(prices[point].CpuW * Math.Exp(direction * size));
        }

        return next;
    }

    // Keeps the prices if their bound is the best so far, and returns how much busier each CPU is than its radio.
    private double[] Consider(Price[] prices)
    {
        var (cpuExcessS, regretsJ) = (new double[prices.Length], new double[prices.Length]);
        var (lowest, highest) = (prices.MinBy(price => price.CpuW), prices.MaxBy(price => price.CpuW));
        var boundJ = 0.0;
        for (var device = 0; device < _problem.DeviceCount; device++)
        {
            var (job, costJ, nextCostJ) = Choose(device, prices);
            if (_problem.HasFarPoints(device))
            {
                // A far point costs no less than the last near one would at its price, and cost is concave in price.
                var last = _problem.Near(device)[^1];
                nextCostJ = Math.Min(nextCostJ, Math.Min(CostJ(last, lowest), CostJ(last, highest)));
            }

            boundJ += Math.Min(costJ, nextCostJ);
            regretsJ[job.Point] += Math.Max(0, nextCostJ - costJ);
            cpuExcessS[job.Point] += job.AtClock(prices[job.Point].ClockHz).ComputeS - job.RadioS;
        }

        boundJ += StopsCostJ(prices, regretsJ);
        (LowerBoundJ, _bestPrices) = boundJ > LowerBoundJ ? (boundJ, prices) : (LowerBoundJ, _bestPrices);
        return cpuExcessS;
    }

    // A point is either used, and costs its first and last job, or its devices regret it. At least one point is used.
    private double StopsCostJ(Price[] prices, double[] regretsJ)
    {
        var (totalJ, firstUseJ) = (0.0, double.PositiveInfinity);
        foreach (var (point, price) in prices.Index().Where(price => double.IsFinite(_leastRadioS[price.Index])))
        {
            var usedJ = (price.CpuW * _leastRadioS[point]) + (price.RadioW * _leastComputeS);
            totalJ += Math.Min(usedJ, regretsJ[point]);
            firstUseJ = Math.Min(firstUseJ, Math.Max(0, usedJ - regretsJ[point]));
        }

        return totalJ + firstUseJ;
    }

    // A device's cheapest near point, its cost there, and its cost at the next cheapest.
    private (Job Job, double CostJ, double NextCostJ) Choose(int device, Price[] prices)
    {
        var near = _problem.Near(device);
        var (best, bestJ, nextJ) = (0, double.PositiveInfinity, double.PositiveInfinity);
        for (var rank = 0; rank < near.Length && _problem.ChargePriceW * near[rank].ChargeS < nextJ; rank++)
        {
            var costJ = CostJ(near[rank], prices[near[rank].Point]);
            (best, bestJ, nextJ) = costJ < bestJ ? (rank, costJ, bestJ) : (best, bestJ, Math.Min(nextJ, costJ));
        }

        return (near[best], bestJ, nextJ);
    }

    private double CostJ(in Job job, in Price price)
    {
        // Free CPU time and no deadline make the compute time infinite, and its cost nothing.
        var computeS = job.AtClock(price.ClockHz).ComputeS;
        return _problem.EnergyCostJ(job, computeS) + (price.RadioW * job.RadioS) + (price.CpuW > 0 ? price.CpuW * computeS : 0);
    }

    private Price PriceOf(double cpuW)
    {
        cpuW = Math.Min(cpuW, _problem.HoverPriceW);
        return new Price(cpuW, _problem.HoverPriceW - cpuW, _problem.ClockAt(cpuW));
    }

    /// <summary>One point's split of the price of a second, and the best clock at that price.</summary>
    private readonly record struct Price(double CpuW, double RadioW, double ClockHz);
}
