// How long a UAV with given speeds must stand still to take every upload. The radio works on the way, and the UAV waits at
// the last place of a range for whatever is left there. No flight that is nowhere slower waits less in all, or finishes
// any upload sooner. O(n log n) to set up, and O(n) for each set of speeds, or O(n log n) where uploads may be split.

namespace Fleet.Planning.Corridor.Speed;

/// <summary>Finds the waits that a problem's uploads need, for one set of speeds after another.</summary>
internal sealed class Waiting
{
    private readonly SpeedProblem _problem;
    private readonly Window[] _windows;

    // The windows' indices, in the order in which the UAV leaves them.
    private readonly int[] _byEnd;

    public Waiting(SpeedProblem problem)
    {
        _problem = problem;
        _windows = problem.Windows;
        var indices = Enumerable.Range(0, _windows.Length);
        _byEnd = [.. problem.Sharing == Sharing.Aligned ? indices : indices.OrderBy(window => _windows[window].EndM)];
        WaitsS = new double[_windows.Length];
    }

    /// <summary>The wait at the end of each window, in the latest flight.</summary>
    public double[] WaitsS { get; }

    public double TotalS { get; private set; }

    /// <summary>The most by which the latest flight misses a deadline, or 0.</summary>
    public double LatenessS { get; private set; }

    /// <summary>The last window whose deadline the latest flight misses, or null.</summary>
    public int? LastLateWindow { get; private set; }

    /// <summary>Flies the problem at speeds that are given by when each window would be entered and left with no wait.</summary>
    public void Fly(Func<int, double> enterS, Func<int, double> leaveS)
    {
        TotalS = 0;
        LatenessS = 0;
        LastLateWindow = null;
        if (_problem.Sharing == Sharing.Split)
        {
            ServeEarliestEndFirst(enterS, leaveS);
        }
        else
        {
            ServeInOrder(enterS, leaveS);
        }
    }

    private void ServeInOrder(Func<int, double> enterS, Func<int, double> leaveS)
    {
        // Each entry holds its window's finishing time until the UAV leaves the window, and then its wait.
        var finishesS = WaitsS;
        var next = 0;
        var radioFreeS = 0.0;
        foreach (var leaving in _byEnd)
        {
            while (next < _windows.Length && (next <= leaving || _windows[next].StartM <= _windows[leaving].EndM))
            {
                radioFreeS = Math.Max(radioFreeS, enterS(next) + TotalS) + _windows[next].UploadS;
                finishesS[next] = radioFreeS + _windows[next].ComputeS;
                CheckDeadline(next, finishesS[next]);
                next++;
            }

            WaitsS[leaving] = Math.Max(0, finishesS[leaving] - (leaveS(leaving) + TotalS));
            TotalS += WaitsS[leaving];
        }
    }

    private void CheckDeadline(int window, double finishS)
    {
        var lateS = _problem.Sharing == Sharing.Timed ? finishS - _problem.DeadlineS(window) : 0;
        if (lateS > Tolerance.SliverS(finishS))
        {
            LatenessS = Math.Max(LatenessS, lateS);
            LastLateWindow = window;
        }
    }

    // The clock here stands still during a wait. Each entry of WaitsS is what its window still has to upload.
    private void ServeEarliestEndFirst(Func<int, double> enterS, Func<int, double> leaveS)
    {
        var open = new PriorityQueue<int, double>();
        var nowS = 0.0;
        for (var window = 0; window < _windows.Length; window++)
        {
            ServeUntil(enterS(window));
            WaitsS[window] = _windows[window].UploadS;
            open.Enqueue(window, leaveS(window));
        }

        ServeUntil(double.PositiveInfinity);
        TotalS = WaitsS.Sum();

        void ServeUntil(double untilS)
        {
            while (nowS < untilS && open.TryPeek(out var window, out var closesS))
            {
                var servedS = Math.Clamp(Math.Min(closesS, untilS) - nowS, 0, WaitsS[window]);
                WaitsS[window] -= servedS;
                nowS += servedS;
                if (WaitsS[window] > 0 && closesS > untilS)
                {
                    break;
                }

                open.Dequeue();
            }

            nowS = untilS;
        }
    }
}
