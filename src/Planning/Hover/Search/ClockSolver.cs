// Problem: the best clocks for one stop's jobs in a given order, when data may wait up to its deadline.
// Idea: call the CPU work that remains when an upload ends the backlog. The next radio time drains it, the next job adds to
//       it, and that job's deadline caps it. The stop lasts for the CPU's busy and idle time, so slowing the CPU is free
//       wherever it would otherwise idle. The problem is convex, and neighbours share a clock unless the backlog between them
//       is empty or capped: a taut string. A forward pass keeps the backlog as a piecewise linear function of that shared
//       slowdown and notes where it empties and where it caps. A backward pass clamps each job's slowdown between the two.
// Cost: O(n), exact.

namespace Fleet.Planning.Hover.Search;

/// <summary>Finds the best clocks for jobs in a fixed order. It reuses its buffers, so one solve runs at a time.</summary>
internal sealed class ClockSolver(HoverProblem problem)
{
    // A slowdown is a job's compute time over its time at the balanced clock.
    private const double NoSlowdown = 1;

    private readonly double _secondsPerCycle = 1 / problem.BalancedHz;

    // For each job, the slowdown below which the CPU idles after it, and the one above which it misses its deadline.
    private (double Min, double Max)[] _slowdownLimits = [];
    private JobCost[] _jobCosts = [];

    // The backlog as a function of the slowdown from 1 up: a double-ended queue of pieces, from _first to _last inclusive.
    private Piece[] _pieces = [];
    private int _first;
    private int _last;

    // All the radio time and all the balanced CPU time so far. Pieces are stored relative to these sums, so that adding to a
    // sum changes every piece at once.
    private double _drainedS;
    private double _addedS;

    /// <summary>The backlog and the cost of each job of the last solve. There may be stale entries after them.</summary>
    public Span<JobCost> JobCosts => _jobCosts;

    /// <summary>The backlog when a job's upload ends, given the backlog when the previous upload ended.</summary>
    public static double BacklogAfter(in Job job, double backlogS)
    {
        var waitS = Math.Max(backlogS - job.RadioS, 0);
        return Math.Min(waitS + job.ComputeS, job.SlackS);
    }

    /// <summary>Sets each job's compute time, and returns what the jobs add to the objective.</summary>
    /// <param name="backlogInS">For a part of a stop, the backlog that it starts with.</param>
    /// <param name="backlogOutS">The backlog that the rest of the stop counts on. Any lack is paid for as idle time.</param>
    public double Solve(Span<Job> jobs, double backlogInS = 0, double backlogOutS = 0)
    {
        if (jobs.IsEmpty)
        {
            return 0;
        }

        // The forward pass finds each job's limits.
        Reset(jobs.Length, backlogInS);
        Drain(jobs[0].RadioS);
        for (var index = 0; index < jobs.Length; index++)
        {
            _addedS += jobs[index].Cycles * _secondsPerCycle;
            var maxSlowdown = Cap(jobs[index].SlackS);
            var nextRadioS = index + 1 < jobs.Length ? jobs[index + 1].RadioS : backlogOutS;
            var minSlowdown = Drain(nextRadioS);
            _slowdownLimits[index] = (minSlowdown, maxSlowdown);
        }

        // The backward pass gives each job the slowdown of the next, as far as its limits allow. The deadline's limit wins.
        var slowdown = NoSlowdown;
        for (var index = jobs.Length - 1; index >= 0; index--)
        {
            ref var job = ref jobs[index];
            slowdown = Math.Max(slowdown, _slowdownLimits[index].Min);
            slowdown = Math.Min(slowdown, _slowdownLimits[index].Max);

            // Only a job with next to no cycles is left with no limit, and its clock does not matter.
            var computeS = job.Cycles * _secondsPerCycle * (double.IsFinite(slowdown) ? slowdown : NoSlowdown);
            job = job with { ComputeS = Math.Min(computeS, job.SlackS) };
        }

        return RecordCosts(jobs, backlogInS, backlogOutS);
    }

    // Fills in JobCosts, and returns their sum.
    private double RecordCosts(ReadOnlySpan<Job> jobs, double backlogInS, double backlogOutS)
    {
        var totalJ = 0.0;
        var backlogS = backlogInS;
        for (var index = 0; index < jobs.Length; index++)
        {
            ref readonly var job = ref jobs[index];
            var idleS = Math.Max(job.RadioS - backlogS, 0);
            backlogS = BacklogAfter(job, backlogS);
            if (index == jobs.Length - 1)
            {
                idleS += Math.Max(backlogOutS - backlogS, 0);
                backlogS = backlogOutS;
            }

            var costJ = problem.EnergyCostJ(job, job.ComputeS) + (problem.HoverPriceW * (idleS + job.ComputeS));
            _jobCosts[index] = new JobCost(backlogS, costJ);
            totalJ += costJ;
        }

        return totalJ;
    }

    // Makes the backlog the same at every slowdown. Each job adds at most one piece at each end, so the queue starts mid-array.
    private void Reset(int jobCount, double backlogS)
    {
        if (_jobCosts.Length < jobCount)
        {
            // The spare room lets a stop grow a little without new buffers.
            var capacity = jobCount + (jobCount / 8) + 8;
            _jobCosts = new JobCost[capacity];
            _slowdownLimits = new (double, double)[capacity];
            _pieces = new Piece[(2 * capacity) + 3];
        }

        _first = jobCount + 1;
        _last = _first;
        _drainedS = 0;
        _addedS = 0;
        _pieces[_first] = FlatPiece(NoSlowdown, backlogS);
    }

    // Takes a radio time off the backlog, down to 0. Returns the least slowdown at which the backlog lasts through that time.
    private double Drain(double radioS)
    {
        _drainedS += radioS;
        if (BacklogAtStartOf(_first) >= 0)
        {
            return NoSlowdown;
        }

        while (_first < _last && BacklogAtStartOf(_first + 1) <= 0)
        {
            _first++;
        }

        var slowdown = SlowdownAt(_first, backlogS: 0);
        if (double.IsFinite(slowdown))
        {
            _pieces[_first] = _pieces[_first] with { FromSlowdown = slowdown };
            _first--;
        }

        _pieces[_first] = FlatPiece(NoSlowdown, backlogS: 0);
        return slowdown;
    }

    // Limits the backlog to a job's slack. Returns the slowdown beyond which the backlog would break the deadline.
    private double Cap(double slackS)
    {
        while (_last >= _first && BacklogAtStartOf(_last) >= slackS)
        {
            _last--;
        }

        var slowdown = _last < _first ? NoSlowdown : SlowdownAt(_last, slackS);
        if (double.IsFinite(slowdown))
        {
            _last++;
            _pieces[_last] = FlatPiece(slowdown, slackS);
        }

        return slowdown;
    }

    private double BacklogAtStartOf(int piece) =>
        _pieces[piece].OffsetS - _drainedS + ((_pieces[piece].SlopeS + _addedS) * _pieces[piece].FromSlowdown);

    // The slowdown at which a piece rises to a backlog, or else the piece's end. Infinite if the last piece never rises to it.
    private double SlowdownAt(int piece, double backlogS)
    {
        var slopeS = _pieces[piece].SlopeS + _addedS;
        var slowdown = slopeS > 0
            ? _pieces[piece].FromSlowdown + ((backlogS - BacklogAtStartOf(piece)) / slopeS)
            : double.PositiveInfinity;
        return piece < _last ? Math.Min(slowdown, _pieces[piece + 1].FromSlowdown) : slowdown;
    }

    private Piece FlatPiece(double fromSlowdown, double backlogS) => new(fromSlowdown, backlogS + _drainedS, -_addedS);

    /// <summary>
    /// From its slowdown up to that of the next piece, the backlog is (offset − drained) + (slope + added) · slowdown.
    /// </summary>
    private readonly record struct Piece(double FromSlowdown, double OffsetS, double SlopeS);
}

/// <summary>The backlog that a job leaves, and what it adds to the objective, the CPU's idle time before it included.</summary>
internal readonly record struct JobCost(double BacklogS, double CostJ);
