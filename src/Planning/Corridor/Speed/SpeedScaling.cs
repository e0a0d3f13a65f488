// The least-energy speeds through nested ranges, with split uploads. With distance as the clock and seconds per metre as
// the processor's speed, this is the speed scaling of Yao, Demers and Shenker 1995. Instead of peeling off one densest
// stretch at a time, try the mean pace: the nodes that it fails, with those that compete with them, own the stretches
// that must be slower, and both sides are then solved apart (after Li, Yao and Yao 2006). A round costs O(n log n).
// The depth is near log n in practice, and n at worst.

namespace Fleet.Planning.Corridor.Speed;

internal static class SpeedScaling
{
    public static Profile Fly(SpeedProblem course, CancellationToken cancellation)
    {
        var boundsM = course.BoundsM();
        var hoverS = new double[boundsM.Length];
        var jobs = new List<Job>();
        foreach (var window in course.Windows.Where(window => window.UploadS > 0))
        {
            var job = new Job(
                Array.BinarySearch(boundsM, window.StartM), Array.BinarySearch(boundsM, window.EndM), window.UploadS);
            if (job.First == job.End)
            {
                hoverS[job.First] += job.UploadS;
            }
            else
            {
                jobs.Add(job);
            }
        }

        double[] lengthsM = [.. boundsM.Zip(boundsM.Skip(1), (fromM, toM) => toM - fromM)];
        var pacesSPerM = Paces(lengthsM, [.. jobs], cancellation);
        var profile = new Profile(course);
        profile.Spend(boundsM[0], hoverS[0]);
        for (var stretch = 0; stretch < lengthsM.Length; stretch++)
        {
            profile.FlyTo(boundsM[stretch + 1], Math.Min(1 / pacesSPerM[stretch], course.Airframe.CruiseSpeedMps));
            profile.Spend(boundsM[stretch + 1], hoverS[stretch + 1]);
        }

        return profile;
    }

    private static double[] Paces(double[] lengthsM, Job[] jobs, CancellationToken cancellation)
    {
        var pacesSPerM = new double[lengthsM.Length];
        var parts = new Stack<Subproblem>([new Subproblem([.. Enumerable.Range(0, lengthsM.Length)], jobs)]);
        while (parts.TryPop(out var part))
        {
            cancellation.ThrowIfCancellationRequested();
            var paceSPerM = part.Jobs.Sum(job => job.UploadS) / part.Stretches.Sum(stretch => lengthsM[stretch]);
            var slower = SlowerThan(part.Jobs, Array.ConvertAll(part.Stretches, stretch => lengthsM[stretch] * paceSPerM));
            if (slower.Contains(true) && slower.Contains(false))
            {
                var (slow, fast) = part.Split(slower);
                parts.Push(slow);
                parts.Push(fast);
            }
            else
            {
                Array.ForEach(part.Stretches, stretch => pacesSPerM[stretch] = paceSPerM);
            }
        }

        return pacesSPerM;
    }

    // Serves earliest end first in the time that each stretch offers. A job left unfinished needs its whole range slower,
    // and so does every job that was served inside a slower stretch. Such jobs end no later, so one pass back finds all.
    private static bool[] SlowerThan(Job[] jobs, double[] offeredS)
    {
        var leftS = Array.ConvertAll(jobs, job => job.UploadS);
        var servedFrom = new int[offeredS.Length];
        var open = new PriorityQueue<int, long>();
        for (int stretch = 0, next = 0; stretch < offeredS.Length; stretch++)
        {
            for (; next < jobs.Length && jobs[next].First == stretch; next++)
            {
                open.Enqueue(next, ((long)jobs[next].End << 32) + next);
            }

            servedFrom[stretch] = stretch;
            for (var freeS = offeredS[stretch]; freeS > 0 && open.TryPeek(out var job, out _);)
            {
                if (jobs[job].End > stretch)
                {
                    var usedS = Math.Min(freeS, leftS[job]);
                    (freeS, leftS[job]) = (freeS - usedS, leftS[job] - usedS);
                    servedFrom[stretch] = Math.Min(servedFrom[stretch], jobs[job].First);
                }

                if (jobs[job].End <= stretch || leftS[job] == 0)
                {
                    open.Dequeue();
                }
            }
        }

        return Spread(jobs, leftS, servedFrom);
    }

    private static bool[] Spread(Job[] jobs, double[] leftS, int[] servedFrom)
    {
        var failedFrom = new int[servedFrom.Length];
        Array.Fill(failedFrom, int.MaxValue);
        for (var job = jobs.Length - 1; job >= 0; job--)
        {
            if (leftS[job] > 1e-12 * jobs[job].UploadS)
            {
                failedFrom[jobs[job].End - 1] = jobs[job].First;
            }
        }

        var slower = new bool[servedFrom.Length];
        for (int stretch = slower.Length - 1, from = int.MaxValue; stretch >= 0; stretch--)
        {
            from = Math.Min(from, failedFrom[stretch]);
            slower[stretch] = from <= stretch;
            from = slower[stretch] ? Math.Min(from, servedFrom[stretch]) : from;
        }

        return slower;
    }

    /// <summary>An upload that may use its part's stretches from <c>First</c> up to but not including <c>End</c>.</summary>
    private readonly record struct Job(int First, int End, double UploadS);

    private sealed record Subproblem(int[] Stretches, Job[] Jobs)
    {
        /// <summary>A job with any faster stretch in its range uses those only.</summary>
        public (Subproblem Slow, Subproblem Fast) Split(bool[] slower)
        {
            var fastBefore = new int[slower.Length + 1];
            List<int> slowStretches = [], fastStretches = [];
            for (var stretch = 0; stretch < slower.Length; stretch++)
            {
                (slower[stretch] ? slowStretches : fastStretches).Add(Stretches[stretch]);
                fastBefore[stretch + 1] = fastStretches.Count;
            }

            List<Job> slowJobs = [], fastJobs = [];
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
