// Problem: a number that no schedule's objective is below.
// Idea: a stop lasts at least its radio time plus the last job's CPU time, and at least its CPU time plus the first job's radio
//       time. So split each point's price of a second in any way between its CPU and its radio. Every device then picks its
//       cheapest point and clock alone (Lagrangian relaxation). Each point also costs its first and last job, or else what its
//       devices lose by going elsewhere. Every split gives a bound, and raising the price of the busier stage improves it.
// Cost: O(devices) a round, for a bounded number of rounds.

namespace Fleet.Planning.Hover.Search;

/// <summary>A lower bound on the objective, and the association that its prices suggest.</summary>
internal sealed class PriceBound
{
    private readonly HoverProblem _problem;

    // No job at a point has a shorter radio time than that point's entry, and no job anywhere a shorter compute time.
    private readonly double[] _minRadioS;
    private readonly double _minComputeS;
    private TimePrice[] _bestPrices;

    public PriceBound(HoverProblem problem)
    {
        _problem = problem;
        _minRadioS = MinRadioSByPoint();
        _minComputeS = problem.NearestJobs().Select(job => job.ComputeS).DefaultIfEmpty().Min();
        var search = new PriceSearch(problem);
        _bestPrices = search.Prices;
        if (problem.DeviceCount == 0)
        {
            return;
        }

        // Where one stage is the busier everywhere, the best prices are equal, and separate steps would only approach them.
        Evaluate(EqualPrices(cpuW: problem.HoverPriceW));
        Evaluate(EqualPrices(cpuW: 0));

        while (!search.IsFinished)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            var cpuExcessS = Evaluate(search.Prices);
            search.Step(cpuExcessS);
        }
    }

    /// <summary>No schedule over the problem's points has a lower objective.</summary>
    public double LowerBoundJ { get; private set; }

    /// <summary>Every device's job at the point that is cheapest at the best prices.</summary>
    public IEnumerable<Job> CheapestJobs() =>
        Enumerable.Range(0, _problem.DeviceCount).Select(device => CheapestNearJob(device, _bestPrices).Job);

    private TimePrice[] EqualPrices(double cpuW) => [.. _problem.Points.Select(_ => TimePrice.Of(_problem, cpuW))];

    private double[] MinRadioSByPoint()
    {
        var minNearS = _problem.Points.Select(_ => double.PositiveInfinity).ToArray();
        var minFarS = double.PositiveInfinity;
        for (var device = 0; device < _problem.DeviceCount; device++)
        {
            var nearJobs = _problem.NearJobs(device);
            foreach (var job in nearJobs)
            {
                minNearS[job.Point] = Math.Min(minNearS[job.Point], job.RadioS);
            }

            // At any far point, the device takes at least as long as at its last near one.
            if (_problem.HasFarPoints(device))
            {
                minFarS = Math.Min(minFarS, nearJobs[^1].RadioS);
            }
        }

        return [.. minNearS.Select(radioS => Math.Min(radioS, minFarS))];
    }

    // Keeps the prices if their bound is the best so far, and returns how much busier each point's CPU is than its radio.
    private double[] Evaluate(TimePrice[] prices)
    {
        var cpuExcessS = new double[prices.Length];

        // For each point, how much more the devices that choose it would pay at their second choices.
        var regretsJ = new double[prices.Length];
        var lowestPrice = prices.MinBy(price => price.CpuW);
        var highestPrice = prices.MaxBy(price => price.CpuW);
        var boundJ = 0.0;
        for (var device = 0; device < _problem.DeviceCount; device++)
        {
            var (job, costJ, secondCostJ) = CheapestNearJob(device, prices);
            if (_problem.HasFarPoints(device))
            {
                // A far point costs no less than the last near one would at its price, and cost is concave in price.
                var lastNear = _problem.NearJobs(device)[^1];
                var minFarCostJ = Math.Min(CostJ(lastNear, lowestPrice), CostJ(lastNear, highestPrice));
                secondCostJ = Math.Min(secondCostJ, minFarCostJ);
            }

            boundJ += Math.Min(costJ, secondCostJ);
            regretsJ[job.Point] += Math.Max(0, secondCostJ - costJ);
            cpuExcessS[job.Point] += job.AtClock(prices[job.Point].ClockHz).ComputeS - job.RadioS;
        }

        boundJ += StopsCostJ(prices, regretsJ);
        if (boundJ > LowerBoundJ)
        {
            LowerBoundJ = boundJ;
            _bestPrices = prices;
        }

        return cpuExcessS;
    }

    // A point that is used costs its first and last job, and one that is not costs its regret. Each counts at the lower of the
    // two. At least one point is used, which adds the least that using any of them would add.
    private double StopsCostJ(TimePrice[] prices, double[] regretsJ)
    {
        var totalJ = 0.0;
        var firstUseJ = double.PositiveInfinity;
        for (var point = 0; point < prices.Length; point++)
        {
            var canServeAnyDevice = double.IsFinite(_minRadioS[point]);
            if (!canServeAnyDevice)
            {
                continue;
            }

            var usedJ = (prices[point].CpuW * _minRadioS[point]) + (prices[point].RadioW * _minComputeS);
            totalJ += Math.Min(usedJ, regretsJ[point]);
            firstUseJ = Math.Min(firstUseJ, Math.Max(0, usedJ - regretsJ[point]));
        }

        return totalJ + firstUseJ;
    }

    // A device's job at its cheapest near point, its cost there, and its cost at the second cheapest.
    private (Job Job, double CostJ, double SecondCostJ) CheapestNearJob(int device, TimePrice[] prices)
    {
        var nearJobs = _problem.NearJobs(device);
        var bestRank = 0;
        var bestJ = double.PositiveInfinity;
        var secondJ = double.PositiveInfinity;

        // Charging grows with distance, so the loop ends at the first job whose charge alone costs as much as the second best.
        for (var rank = 0; rank < nearJobs.Length && _problem.ChargePriceW * nearJobs[rank].ChargeS < secondJ; rank++)
        {
            var costJ = CostJ(nearJobs[rank], prices[nearJobs[rank].Point]);
            if (costJ < bestJ)
            {
                secondJ = bestJ;
                bestJ = costJ;
                bestRank = rank;
            }
            else
            {
                secondJ = Math.Min(secondJ, costJ);
            }
        }

        return (nearJobs[bestRank], bestJ, secondJ);
    }

    // What a job costs in energy and time, at the best clock for the price.
    private double CostJ(in Job job, in TimePrice price)
    {
        // Free CPU time and no deadline make the compute time infinite, and its cost nothing.
        var computeS = job.AtClock(price.ClockHz).ComputeS;
        var cpuTimeJ = price.CpuW > 0 ? price.CpuW * computeS : 0;
        var radioTimeJ = price.RadioW * job.RadioS;
        return _problem.EnergyCostJ(job, computeS) + radioTimeJ + cpuTimeJ;
    }
}
