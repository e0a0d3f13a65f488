namespace Fleet.Planning.Hover.Search;

/// <summary>One point's split of the price of a second between its CPU and its radio, and the best clock at that price.</summary>
internal readonly record struct TimePrice(double CpuW, double RadioW, double ClockHz)
{
    /// <summary>Gives the CPU the price asked for, up to the whole price of hovering, and the radio the rest.</summary>
    public static TimePrice Of(HoverProblem problem, double askedCpuW)
    {
        var cpuW = Math.Min(askedCpuW, problem.HoverPriceW);
        return new TimePrice(cpuW, problem.HoverPriceW - cpuW, problem.ClockAt(cpuW));
    }
}

/// <summary>
/// Proposes the prices that <see cref="PriceBound"/> tries. Each step raises the price of the busier stage at every point.
/// </summary>
internal sealed class PriceSearch(HoverProblem problem)
{
    private const int MaxRounds = 40;

    // The search has converged when a step changes no price by more than this share.
    private const double ConvergedShare = 1e-3;

    // Prices change by factors, so none may start at 0. A CPU starts with at least this share of the price of hovering.
    private const double MinFirstPriceShare = 1e-4;

    // A step is the logarithm of a factor. It grows while it keeps its direction, and shrinks when it turns.
    private const double FirstStepSize = 0.3;
    private const double MaxStepSize = 1;
    private const double StepGrowth = 1.3;
    private const double StepShrinkage = 0.5;

    // Each point's last step, with its sign. It is 0 before the first.
    private readonly double[] _lastSteps = new double[problem.Points.Length];
    private int _rounds;

    /// <summary>The prices to try next, by point. A step replaces the array, so a caller may keep it.</summary>
    public TimePrice[] Prices { get; private set; } = FirstPrices(problem);

    /// <summary>Whether the prices have converged, or the rounds have run out.</summary>
    public bool IsFinished { get; private set; }

    /// <param name="cpuExcessS">By point, how much busier the CPU is than the radio at the current prices.</param>
    public void Step(double[] cpuExcessS)
    {
        var next = new TimePrice[Prices.Length];
        var isMoving = false;
        for (var point = 0; point < next.Length; point++)
        {
            var direction = Math.Sign(cpuExcessS[point]);
            var step = direction * StepSize(direction, _lastSteps[point]);
            if (direction != 0)
            {
                _lastSteps[point] = step;
            }

            var cpuW = Prices[point].CpuW;
            next[point] = TimePrice.Of(problem, cpuW * Math.Exp(step));
            isMoving |= Math.Abs(cpuW - next[point].CpuW) > ConvergedShare * cpuW;
        }

        Prices = next;
        _rounds++;
        IsFinished = !isMoving || _rounds == MaxRounds;
    }

    private static double StepSize(int direction, double lastStep)
    {
        if (lastStep == 0)
        {
            return FirstStepSize;
        }

        var factor = direction == Math.Sign(lastStep) ? StepGrowth : StepShrinkage;
        return Math.Min(MaxStepSize, Math.Abs(lastStep) * factor);
    }

    // The prices at which each CPU would just keep up with its radio, were every device at its nearest point.
    private static TimePrice[] FirstPrices(HoverProblem problem)
    {
        var loads = new (double Cycles, double RadioS)[problem.Points.Length];
        foreach (var job in problem.NearestJobs())
        {
            loads[job.Point].Cycles += job.Cycles;
            loads[job.Point].RadioS += job.RadioS;
        }

        return [.. loads.Select(load => TimePrice.Of(problem, FirstCpuPriceW(problem, load.Cycles, load.RadioS)))];
    }

    private static double FirstCpuPriceW(HoverProblem problem, double cycles, double radioS)
    {
        var isRadioBusier = cycles < problem.BalancedHz * radioS;
        if (!isRadioBusier)
        {
            return problem.HoverPriceW;
        }

        // This is the inverse of HoverProblem.ClockAt.
        var matchingHz = cycles / radioS;
        var matchingPriceW = 2 * problem.CpuPrice * Math.Pow(matchingHz, 3);
        return Math.Max(matchingPriceW, MinFirstPriceShare * problem.HoverPriceW);
    }
}
