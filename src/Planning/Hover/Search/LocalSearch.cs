// Problem: improve the association and the orders of a schedule.
// Idea: trade a short run of jobs for another, possibly empty, in the same stop or at a near point, and solve the clocks again.
//       Early rounds accept small losses to leave local optima (threshold accepting, Dueck and Scheuer 1990). In a long stop
//       only a window round the change is solved, with the backlog at its edges held, so a trial costs the same at any size.
// Cost: a fixed number of solved jobs per device. Trials come from a fixed seed, so the result is repeatable.

using System.Runtime.InteropServices;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover.Search;

internal sealed class LocalSearch
{
    // A gap to the bound below this share is not worth more work.
    private const double CloseEnough = 1e-4;
    private const long BaseWork = 500_000;
    private const long WorkPerDevice = 500;
    private const int Rounds = 24;
    private const int LongestRun = 3;

    // The first round accepts losses up to this share of the gap per device. Later attempts are bolder.
    private const double FirstThreshold = 0.5;

    private readonly HoverProblem _problem;
    private readonly StopDraft[] _stops;
    private readonly int[] _pointOf;
    private readonly StopWindow _window;
    private readonly StopWindow _otherWindow;
    private readonly Job[] _leaving = new Job[LongestRun];
    private readonly Job[] _coming = new Job[LongestRun];
    private SeededRandom _random;

    private LocalSearch(HoverProblem problem, HoverSchedule start, int attempt)
    {
        _random = new SeededRandom(0, attempt);
        (_problem, _window, _otherWindow) = (problem, new StopWindow(problem), new StopWindow(problem));
        _stops = [.. problem.Points.Select(_ => new StopDraft([], []))];
        _pointOf = new int[problem.DeviceCount];
        foreach (var jobs in start.Stops)
        {
            _stops[jobs[0].Point].Jobs.AddRange(jobs);
            Array.ForEach(jobs, job => _pointOf[job.Device] = job.Point);
        }
    }

    /// <summary>A small mission settles early, so its work goes further in several attempts than in one.</summary>
    public static int Attempts(HoverProblem problem) => Math.Clamp(200 / (problem.DeviceCount + 1), 1, 8);

    /// <summary>Never costs more than the start.</summary>
    public static HoverSchedule Improve(HoverProblem problem, HoverSchedule start, int attempt) =>
        IsCloseEnough(problem, start.ObjectiveJ(problem))
            ? start
            : new LocalSearch(problem, start, attempt).Run(start, FirstThreshold * (1 + (attempt * attempt / 2.0)));

    private static bool IsCloseEnough(HoverProblem problem, double costJ) =>
        costJ - problem.Bound.LowerBoundJ <= CloseEnough * costJ;

    private HoverSchedule Run(HoverSchedule best, double threshold)
    {
        var (bestJ, boundJ) = (SolveAll(), _problem.Bound.LowerBoundJ);
        var workPerRound = (BaseWork + (WorkPerDevice * _problem.DeviceCount)) / Rounds / Math.Sqrt(Attempts(_problem));
        for (var round = 1; round <= Rounds && !IsCloseEnough(_problem, bestJ); round++)
        {
            _problem.Cancellation.ThrowIfCancellationRequested();
            var thresholdJ = threshold * (bestJ - boundJ) / _problem.DeviceCount * Math.Pow(1 - ((double)round / Rounds), 3);
            for (var work = 0L; work < workPerRound;)
            {
                work += 1 + Try(thresholdJ);
            }

            if (SolveAll() is var costJ && costJ < bestJ)
            {
                var used = _stops.Where(stop => stop.Jobs.Count > 0);
                (best, bestJ) = (new HoverSchedule([.. used.Select(stop => stop.Jobs.ToArray())], Overlap.Waiting), costJ);
            }
        }

        return best;
    }

    // Solving whole stops frees the backlogs that the windows held.
    private double SolveAll() => _stops.Sum(_window.SolveWhole);

    // Makes one random trial, keeps it if it loses less than the threshold, and returns how many jobs it solved.
    private int Try(double thresholdJ)
    {
        var from = _pointOf[_random.NextIndex(_pointOf.Length)];
        var leaving = DrawRun(_stops[from], 1 + DrawSmall(LongestRun - 1));
        var near = _problem.Near(_stops[from].Jobs[leaving.Start].Device);
        var to = near[DrawSmall(near.Length - 1)].Point;
        var coming = DrawRun(_stops[to], DrawSmall(LongestRun));
        if ((from == to && leaving.Start < coming.End && coming.Start < leaving.End)
            || !TryMove(leaving, to, _leaving)
            || !TryMove(coming, from, _coming))
        {
            return 0;
        }

        var (source, target) = (new Trade(leaving, _coming, coming.Length), new Trade(coming, _leaving, leaving.Length));
        return coming.End > leaving.Start ? Try(target, source, thresholdJ) : Try(source, target, thresholdJ);
    }

    // Within one stop the later run is replaced first, so that the earlier one is still where it was drawn.
    private int Try(Trade later, Trade earlier, double thresholdJ)
    {
        var shared = _window.Open(later.Run, earlier.Run);
        if (!shared)
        {
            _otherWindow.Open(earlier.Run);
        }

        _window.Replace(later.Run, later.Jobs);
        (shared ? _window : _otherWindow).Replace(earlier.Run, earlier.Jobs);
        if (_window.LossJ() + (shared ? 0 : _otherWindow.LossJ()) <= thresholdJ)
        {
            _window.Keep(_pointOf);
            if (!shared)
            {
                _otherWindow.Keep(_pointOf);
            }
        }

        return _window.Length + (shared ? 0 : _otherWindow.Length);
    }

    // From 0 to the limit, each half as likely as the one before.
    private int DrawSmall(int limit) => Math.Min(limit, int.TrailingZeroCount(_random.NextIndex(1 << 16)));

    private JobRun DrawRun(StopDraft stop, int length)
    {
        length = Math.Min(length, stop.Jobs.Count);
        return new JobRun(stop, _random.NextIndex(stop.Jobs.Count - length + 1), length);
    }

    // Fails if a device would miss its deadline at the point, or if the point is not among its nearest.
    private bool TryMove(JobRun run, int point, Job[] moved)
    {
        var found = 0;
        foreach (ref readonly var job in CollectionsMarshal.AsSpan(run.Stop.Jobs).Slice(run.Start, run.Length))
        {
            foreach (ref readonly var option in _problem.Near(job.Device))
            {
                if (option.Point == point)
                {
                    moved[found++] = option;
                    break;
                }
            }
        }

        return found == run.Length;
    }

    /// <summary>A run, and the jobs to put in its place.</summary>
    private readonly record struct Trade(JobRun Run, Job[] Buffer, int Count)
    {
        public ReadOnlySpan<Job> Jobs => Buffer.AsSpan(0, Count);
    }
}
