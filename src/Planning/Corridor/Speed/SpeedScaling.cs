// The least-energy speeds through nested ranges, with split uploads. With distance as the clock and seconds per metre as
// the processor's speed, this is the speed scaling of Yao, Demers and Shenker 1995. Instead of peeling off one densest
// stretch at a time, try the mean pace: the nodes that it fails, with those that compete with them, own the stretches
// that must be slower, and both sides are then solved apart (after Li, Yao and Yao 2006). A round costs O(n log n).
// The depth is near log n in practice, and n at worst.

namespace Fleet.Planning.Corridor.Speed;

/// <summary>
/// Finds the optimal speeds for <see cref="Sharing.Split"/> problems. A stretch runs from one of the problem's bounds to the
/// next, and a pace is in seconds per metre.
/// </summary>
internal static class SpeedScaling
{
    // A job with no more than this share of its upload left is finished but for rounding.
    private const double RoundingShare = 1e-12;

    public static Profile Fly(SpeedProblem problem, CancellationToken cancellation)
    {
        var boundsM = problem.BoundsM();
        var hoverS = new double[boundsM.Length];
        var jobs = new List<Job>();
        foreach (var window in problem.Windows.Where(window => window.UploadS > 0))
        {
            var first = Array.BinarySearch(boundsM, window.StartM);
            var end = Array.BinarySearch(boundsM, window.EndM);
            if (first == end)
            {
                // Only a hover can serve a range of no length.
                hoverS[first] += window.UploadS;
            }
            else
            {
                jobs.Add(new Job(first, end, window.UploadS));
            }
        }

        double[] lengthsM = [.. boundsM.Zip(boundsM.Skip(1), (fromM, toM) => toM - fromM)];
        var pacesSPerM = Paces(lengthsM, [.. jobs], cancellation);
        var profile = new Profile(problem);
        profile.Spend(boundsM[0], hoverS[0]);
        for (var stretch = 0; stretch < lengthsM.Length; stretch++)
        {
            profile.FlyTo(boundsM[stretch + 1], Math.Min(1 / pacesSPerM[stretch], problem.Airframe.CruiseSpeedMps));
            profile.Spend(boundsM[stretch + 1], hoverS[stretch + 1]);
        }

        return profile;
    }

    /// <summary>Returns the pace that the jobs need on each stretch, which is 0 where they need none.</summary>
    private static double[] Paces(double[] lengthsM, Job[] jobs, CancellationToken cancellation)
    {
        var pacesSPerM = new double[lengthsM.Length];
        var unsolved = new Stack<Subproblem>();
        unsolved.Push(new Subproblem([.. Enumerable.Range(0, lengthsM.Length)], jobs));
        while (unsolved.TryPop(out var subproblem))
        {
            cancellation.ThrowIfCancellationRequested();
            var meanPaceSPerM = subproblem.Jobs.Sum(job => job.UploadS) / subproblem.Stretches.Sum(stretch => lengthsM[stretch]);
            var offeredS = Array.ConvertAll(subproblem.Stretches, stretch => lengthsM[stretch] * meanPaceSPerM);
            var slower = FindSlowerStretches(subproblem.Jobs, offeredS);
            if (slower.Contains(true) && slower.Contains(false))
            {
                var (slow, fast) = subproblem.Split(slower);
                unsolved.Push(slow);
                unsolved.Push(fast);
                continue;
            }

            foreach (var stretch in subproblem.Stretches)
            {
                pacesSPerM[stretch] = meanPaceSPerM;
            }
        }

        return pacesSPerM;
    }

    /// <summary>Serves the jobs earliest end first in the time that each stretch offers, and marks those too short.</summary>
    private static bool[] FindSlowerStretches(Job[] jobs, double[] offeredS)
    {
        var remainingS = Array.ConvertAll(jobs, job => job.UploadS);

        // For each stretch, the earliest stretch of any job that was served in it.
        var servedFrom = new int[offeredS.Length];
        var open = new PriorityQueue<int, long>();
        var nextJob = 0;
        for (var stretch = 0; stretch < offeredS.Length; stretch++)
        {
            while (nextJob < jobs.Length && jobs[nextJob].First == stretch)
            {
                var byEndThenIndex = ((long)jobs[nextJob].End << 32) + nextJob;
                open.Enqueue(nextJob, byEndThenIndex);
                nextJob++;
            }

            servedFrom[stretch] = stretch;
            var freeS = offeredS[stretch];
            while (freeS > 0 && open.TryPeek(out var job, out _))
            {
                var isInRange = jobs[job].End > stretch;
                if (isInRange)
                {
                    var usedS = Math.Min(freeS, remainingS[job]);
                    freeS -= usedS;
                    remainingS[job] -= usedS;
                    servedFrom[stretch] = Math.Min(servedFrom[stretch], jobs[job].First);
                }

                if (!isInRange || remainingS[job] == 0)
                {
                    open.Dequeue();
                }
            }
        }

        return MarkSlower(jobs, remainingS, servedFrom);
    }

    // A job left unfinished needs its whole range slower, and so does every job that was served inside a slower stretch.
    // Such jobs end no later, so one pass back finds them all.
    private static bool[] MarkSlower(Job[] jobs, double[] remainingS, int[] servedFrom)
    {
        // For each stretch, the earliest stretch of any unfinished job that ends with it.
        var failedFrom = new int[servedFrom.Length];
        Array.Fill(failedFrom, int.MaxValue);
        for (var job = jobs.Length - 1; job >= 0; job--)
        {
            if (remainingS[job] > RoundingShare * jobs[job].UploadS)
            {
                failedFrom[jobs[job].End - 1] = jobs[job].First;
            }
        }

        var slower = new bool[servedFrom.Length];
        var slowerFrom = int.MaxValue;
        for (var stretch = slower.Length - 1; stretch >= 0; stretch--)
        {
            slowerFrom = Math.Min(slowerFrom, failedFrom[stretch]);
            if (slowerFrom <= stretch)
            {
                slower[stretch] = true;
                slowerFrom = Math.Min(slowerFrom, servedFrom[stretch]);
            }
        }

        return slower;
    }

    /// <summary>An upload that may use its subproblem's stretches from <c>First</c> up to but not including <c>End</c>.</summary>
    private readonly record struct Job(int First, int End, double UploadS);

    /// <summary>Some of the corridor's stretches, and the jobs that are served in those alone, in order of start.</summary>
    private sealed record Subproblem(int[] Stretches, Job[] Jobs)
    {
        /// <summary>Splits off the slower stretches. A job with any faster stretch in its range uses those only.</summary>
        public (Subproblem Slow, Subproblem Fast) Split(bool[] slower)
        {
            // For each stretch, how many faster ones come before it. This renumbers the stretches on both sides.
            var fastBefore = new int[slower.Length + 1];
            var slowStretches = new List<int>();
            var fastStretches = new List<int>();
            for (var stretch = 0; stretch < slower.Length; stretch++)
            {
                var side = slower[stretch] ? slowStretches : fastStretches;
                side.Add(Stretches[stretch]);
                fastBefore[stretch + 1] = fastStretches.Count;
            }

            var slowJobs = new List<Job>();
            var fastJobs = new List<Job>();
            foreach (var (first, end, uploadS) in Jobs)
            {
                if (fastBefore[first] == fastBefore[end])
                {
                    slowJobs.Add(new Job(first - fastBefore[first], end - fastBefore[end], uploadS));
                }
                else
                {
                    fastJobs.Add(new Job(fastBefore[first], fastBefore[end], uploadS));
                }
            }

            return (new Subproblem([.. slowStretches], [.. slowJobs]), new Subproblem([.. fastStretches], [.. fastJobs]));
        }
    }
}
