// Problem: the best clocks for one stop's jobs in a given order, when data may wait up to its deadline.
// Idea: call the CPU work that remains when an upload ends the backlog. The next radio time drains it, the next job adds to
//       it, and that job's deadline caps it. The stop lasts for the CPU's busy and idle time, so slowing the CPU is free
//       wherever it would otherwise idle. The problem is convex, and neighbours share a clock unless the backlog between them
//       is empty or capped: a taut string. A forward pass keeps the backlog as a piecewise linear function of that shared
//       slowdown and notes where it empties and where it caps. A backward pass clamps each job's slowdown between the two.
// Cost: O(n), exact.

namespace Fleet.Planning.Hover.Search;

internal sealed class ClockSolver(HoverProblem problem)
{
    private readonly double _secondsPerCycle = 1 / problem.BalancedHz;
    private (double Least, double Most)[] _slowdowns = [];
    private JobCost[] _steps = [];

    // The backlog by slowdown from 1 up, as a double-ended queue. Times are kept relative to the two running sums.
    private Piece[] _pieces = [];
    private int _first;
    private int _last;
    private double _drainedS;
    private double _addedS;

    /// <summary>The backlog and the cost of each job of the last solve. There may be stale entries after them.</summary>
    public Span<JobCost> Steps => _steps;

    public static double BacklogAfter(in Job job, double backlogS) =>
        Math.Min(Math.Max(backlogS - job.RadioS, 0) + job.ComputeS, job.SlackS);

    /// <summary>Sets each job's compute time, and returns what the jobs add to the objective.</summary>
    /// <param name="backlogInS">For a part of a stop, the backlog that it starts with.</param>
    /// <param name="backlogOutS">The backlog that the rest of the stop counts on. Any lack is paid for as idle time.</param>
    public double Solve(Span<Job> jobs, double backlogInS = 0, double backlogOutS = 0)
    {
        if (jobs.IsEmpty)
        {
            return 0;
        }

        Reset(jobs.Length, backlogInS);
        Drain(jobs[0].RadioS);
        for (var index = 0; index < jobs.Length; index++)
        {
            _addedS += jobs[index].Cycles * _secondsPerCycle;
            var most = Cap(jobs[index].SlackS);
            _slowdowns[index] = (Drain(index + 1 < jobs.Length ? jobs[index + 1].RadioS : backlogOutS), most);
        }

        var slowdown = 1.0;
        for (var index = jobs.Length - 1; index >= 0; index--)
        {
            ref var job = ref jobs[index];
            slowdown = Math.Min(Math.Max(slowdown, _slowdowns[index].Least), _slowdowns[index].Most);

            // Only a job with next to no cycles is left with no limit, and its clock does not matter.
            var computeS = job.Cycles * _secondsPerCycle * (double.IsFinite(slowdown) ? slowdown : 1);
            job = job with { ComputeS = Math.Min(computeS, job.SlackS) };
        }

        return Price(jobs, backlogInS, backlogOutS);
    }

    private double Price(ReadOnlySpan<Job> jobs, double backlogS, double backlogOutS)
    {
        var totalJ = 0.0;
        for (var index = 0; index < jobs.Length; index++)
        {
            ref readonly var job = ref jobs[index];
            var idleS = Math.Max(job.RadioS - backlogS, 0);
            backlogS = BacklogAfter(job, backlogS);
            if (index == jobs.Length - 1)
            {
                (idleS, backlogS) = (idleS + Math.Max(backlogOutS - backlogS, 0), backlogOutS);
            }

            var costJ = problem.EnergyCostJ(job, job.ComputeS) + (problem.HoverPriceW * (idleS + job.ComputeS));
            _steps[index] = new JobCost(backlogS, costJ);
            totalJ += costJ;
        }

        return totalJ;
    }

    private void Reset(int jobCount, double backlogS)
    {
        if (_steps.Length < jobCount)
        {
            var room = jobCount + (jobCount / 8) + 8;
            (_steps, _slowdowns, _pieces) = (new JobCost[room], new (double, double)[room], new Piece[(2 * room) + 3]);
        }

        (_first, _last, _drainedS, _addedS) = (jobCount + 1, jobCount + 1, 0, 0);
        _pieces[_first] = Flat(1, backlogS);
    }

    // Returns the least slowdown at which the backlog lasts through the radio time.
    private double Drain(double radioS)
    {
        _drainedS += radioS;
        if (BacklogAtStartOf(_first) >= 0)
        {
            return 1;
        }

        while (_first < _last && BacklogAtStartOf(_first + 1) <= 0)
        {
            _first++;
        }

        var slowdown = Reach(_first, 0);
        if (double.IsFinite(slowdown))
        {
            _pieces[_first] = _pieces[_first] with { FromSlowdown = slowdown };
            _first--;
        }

        _pieces[_first] = Flat(1, 0);
        return slowdown;
    }

    // Returns the slowdown beyond which the backlog would break the deadline.
    private double Cap(double slackS)
    {
        while (_last >= _first && BacklogAtStartOf(_last) >= slackS)
        {
            _last--;
        }

        var slowdown = _last < _first ? 1 : Reach(_last, slackS);
        if (double.IsFinite(slowdown))
        {
            _pieces[++_last] = Flat(slowdown, slackS);
        }

        return slowdown;
    }

    private double BacklogAtStartOf(int piece) =>
        _pieces[piece].OffsetS - _drainedS + ((_pieces[piece].SlopeS + _addedS) * _pieces[piece].FromSlowdown);

    // The slowdown at which a piece rises to a backlog. Infinite if the last piece never does.
    private double Reach(int piece, double backlogS)
    {
        var slopeS = _pieces[piece].SlopeS + _addedS;
        var slowdown = slopeS > 0
            ? _pieces[piece].FromSlowdown + ((backlogS - BacklogAtStartOf(piece)) / slopeS)
            : double.PositiveInfinity;
        return piece < _last ? Math.Min(slowdown, _pieces[piece + 1].FromSlowdown) : slowdown;
    }

    private Piece Flat(double fromSlowdown, double backlogS) => new(fromSlowdown, backlogS + _drainedS, -_addedS);

    private readonly record struct Piece(double FromSlowdown, double OffsetS, double SlopeS);
}

/// <summary>The backlog that a job leaves, and what it adds to the objective, the CPU's idle time before it included.</summary>
internal readonly record struct JobCost(double BacklogS, double CostJ);
