// Problem: improve the association and the orders of a schedule.
// Idea: trade a short run of jobs for another, possibly empty, in the same stop or at a near point, and solve the clocks again.
//       Early rounds accept small losses to leave local optima (threshold accepting, Dueck and Scheuer 1990). In a long stop
//       only a window round the change is solved, with the backlog at its edges held, so a trial costs the same at any size.
// Cost: a fixed number of solved jobs per device. Trials come from a fixed seed, so the result is repeatable.

using System.Runtime.InteropServices;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover.Search;

/// <summary>One attempt at improving a schedule by small random changes.</summary>
internal sealed class LocalSearch
{
    // A gap to the bound below this share is not worth more work.
    private const double TargetGap = 1e-4;

    // Work is counted in trials made and jobs solved.
    private const long BaseWork = 500_000;
    private const long WorkPerDevice = 500;
    private const int Rounds = 24;
    private const int MaxRunLength = 3;

    // A mission gets as many attempts as search about this many devices in all.
    private const int DeviceBudget = 200;
    private const int MaxAttempts = 8;

    // The first round of the first attempt accepts losses up to this share of the gap per device.
    private const double FirstThresholdShare = 0.5;

    private readonly HoverProblem _problem;

    // One for each point, including those that serve no device.
    private readonly StopDraft[] _stops;
    private readonly int[] _pointOfDevice;

    // A trial changes two runs. The second window is used only when they are too far apart to share the first.
    private readonly StopWindow _window;
    private readonly StopWindow _secondWindow;

    // Buffers for the jobs of a trial's two runs, each as it would be at the other run's point.
    private readonly Job[] _outgoing = new Job[MaxRunLength];
    private readonly Job[] _incoming = new Job[MaxRunLength];
    private SeededRandom _random;

    private LocalSearch(HoverProblem problem, HoverSchedule start, int attempt)
    {
        _problem = problem;
        _random = new SeededRandom(seed: 0, stream: attempt);
        _window = new StopWindow(problem);
        _secondWindow = new StopWindow(problem);
        _stops = [.. problem.Points.Select(_ => new StopDraft([], []))];
        _pointOfDevice = new int[problem.DeviceCount];
        foreach (var jobs in start.Stops)
        {
            _stops[jobs[0].Point].Jobs.AddRange(jobs);
            foreach (var job in jobs)
            {
                _pointOfDevice[job.Device] = job.Point;
            }
        }
    }

    /// <summary>How many attempts to make. A small mission converges early, so several attempts gain more than one.</summary>
    public static int AttemptCount(HoverProblem problem) =>
        Math.Clamp(DeviceBudget / (problem.DeviceCount + 1), 1, MaxAttempts);

    /// <summary>Returns the best schedule found, which never costs more than the start.</summary>
    /// <param name="attempt">Counts from 0. Later attempts make other trials, and accept larger losses.</param>
    public static HoverSchedule Improve(HoverProblem problem, HoverSchedule start, int attempt)
    {
        if (IsWithinTargetGap(problem, start.ObjectiveJ(problem)))
        {
            return start;
        }

        var thresholdShare = FirstThresholdShare * (1 + (attempt * attempt / 2.0));
        return new LocalSearch(problem, start, attempt).Search(start, thresholdShare);
    }

    private static bool IsWithinTargetGap(HoverProblem problem, double costJ) =>
        costJ - problem.Bound.LowerBoundJ <= TargetGap * costJ;

    private HoverSchedule Search(HoverSchedule start, double thresholdShare)
    {
        var best = start;
        var bestJ = SolveAllStops();
        var boundJ = _problem.Bound.LowerBoundJ;
        var workPerRound = (BaseWork + (WorkPerDevice * _problem.DeviceCount)) / Rounds / Math.Sqrt(AttemptCount(_problem));
        for (var round = 1; round <= Rounds && !IsWithinTargetGap(_problem, bestJ); round++)
        {
            _problem.Cancellation.ThrowIfCancellationRequested();

            // The threshold falls to 0 in the last round, which accepts no losses.
            var cooling = Math.Pow(1 - ((double)round / Rounds), 3);
            var thresholdJ = thresholdShare * (bestJ - boundJ) / _problem.DeviceCount * cooling;
            var work = 0L;
            while (work < workPerRound)
            {
                var solvedJobs = MakeRandomTrial(thresholdJ);
                work += 1 + solvedJobs;
            }

            var costJ = SolveAllStops();
            if (costJ < bestJ)
            {
                best = CurrentSchedule();
                bestJ = costJ;
            }
        }

        return best;
    }

    // Returns the objective. Solving whole stops frees the backlogs that the windows held fixed.
    private double SolveAllStops() => _stops.Sum(_window.SolveWhole);

    private HoverSchedule CurrentSchedule()
    {
        var used = _stops.Where(stop => stop.Jobs.Count > 0);
        return new HoverSchedule([.. used.Select(stop => stop.Jobs.ToArray())], Overlap.Waiting);
    }

    // Draws two runs, exchanges them if that loses no more than the threshold, and returns how many jobs it solved.
    private int MakeRandomTrial(double thresholdJ)
    {
        var sourcePoint = _pointOfDevice[_random.NextIndex(_pointOfDevice.Length)];
        var sourceLength = 1 + DrawGeometric(MaxRunLength - 1);
        var sourceRun = DrawRun(_stops[sourcePoint], sourceLength);

        var nearJobs = _problem.NearJobs(_stops[sourcePoint].Jobs[sourceRun.Start].Device);
        var targetPoint = nearJobs[DrawGeometric(nearJobs.Length - 1)].Point;
        var targetLength = DrawGeometric(MaxRunLength);
        var targetRun = DrawRun(_stops[targetPoint], targetLength);

        var runsOverlap = sourcePoint == targetPoint && sourceRun.Start < targetRun.End && targetRun.Start < sourceRun.End;
        if (runsOverlap)
        {
            return 0;
        }

        if (!TryFindJobsAt(targetPoint, sourceRun, _outgoing) || !TryFindJobsAt(sourcePoint, targetRun, _incoming))
        {
            return 0;
        }

        var atSource = new Replacement(sourceRun, _incoming, targetRun.Length);
        var atTarget = new Replacement(targetRun, _outgoing, sourceRun.Length);
        return targetRun.End > sourceRun.Start
            ? MakeTrial(later: atTarget, earlier: atSource, thresholdJ)
            : MakeTrial(later: atSource, earlier: atTarget, thresholdJ);
    }

    // Within one stop the later run is replaced and written back first, so that the earlier one is still where it was drawn.
    private int MakeTrial(Replacement later, Replacement earlier, double thresholdJ)
    {
        if (_window.TryOpenBoth(later.Run, earlier.Run))
        {
            _window.Replace(later.Run, later.Jobs);
            _window.Replace(earlier.Run, earlier.Jobs);
            if (_window.SolveLossJ() <= thresholdJ)
            {
                _window.Commit(_pointOfDevice);
            }

            return _window.Length;
        }

        _window.Open(later.Run);
        _secondWindow.Open(earlier.Run);
        _window.Replace(later.Run, later.Jobs);
        _secondWindow.Replace(earlier.Run, earlier.Jobs);
        if (_window.SolveLossJ() + _secondWindow.SolveLossJ() <= thresholdJ)
        {
            _window.Commit(_pointOfDevice);
            _secondWindow.Commit(_pointOfDevice);
        }

        return _window.Length + _secondWindow.Length;
    }

    // A number from 0 to the maximum, each half as likely as the one before. The maximum also takes all larger draws.
    private int DrawGeometric(int max) => Math.Min(max, int.TrailingZeroCount(_random.NextIndex(1 << 16)));

    // A run at a random position. It is shorter than asked if the stop has fewer jobs.
    private JobRun DrawRun(StopDraft stop, int maxLength)
    {
        var length = Math.Min(maxLength, stop.Jobs.Count);
        var start = _random.NextIndex(stop.Jobs.Count - length + 1);
        return new JobRun(stop, start, length);
    }

    // Fills the buffer with the jobs that the run's devices would have at the point.
    // Fails if a device would miss its deadline there, or if the point is not among its nearest.
    private bool TryFindJobsAt(int point, JobRun run, Job[] buffer)
    {
        var found = 0;
        foreach (ref readonly var job in CollectionsMarshal.AsSpan(run.Stop.Jobs).Slice(run.Start, run.Length))
        {
            foreach (ref readonly var nearJob in _problem.NearJobs(job.Device))
            {
                if (nearJob.Point == point)
                {
                    buffer[found] = nearJob;
                    found++;
                    break;
                }
            }
        }

        return found == run.Length;
    }

    /// <summary>A run, and the jobs to put in its place.</summary>
    private readonly record struct Replacement(JobRun Run, Job[] Buffer, int Count)
    {
        public ReadOnlySpan<Job> Jobs => Buffer.AsSpan(0, Count);
    }
}
