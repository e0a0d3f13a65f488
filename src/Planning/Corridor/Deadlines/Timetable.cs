using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>
/// A timed problem as events, and limits on the time between them. The first events are passing the stations, where ranges
/// start and end, and the rest are the starts of the uploads. Event 0 is the start of the flight, at time 0.
/// A stretch runs from the station of the same index to the next.
/// </summary>
internal sealed class Timetable
{
    private const int StartEvent = 0;

    private readonly SpeedProblem _problem;

    /// <param name="problem">A problem without an <see cref="Infeasibility"/>.</param>
    public Timetable(SpeedProblem problem)
    {
        _problem = problem;
        var (entryStations, exitStations) = PlaceStations();

        // The limits give way by whatever rounding the feasibility check forgave, so that they can all be met.
        var earliestFinishS = EarliestFinish.Of(problem);
        var forgivenS = StallDeficitS(problem);
        for (var index = 0; index < problem.Windows.Length; index++)
        {
            var window = problem.Windows[index];
            var uploadEvent = StationsM.Count + index;

            // The upload starts once the UAV is in range and the previous upload is over.
            NodeLags.Add(new TimeLag(entryStations[index], uploadEvent, 0));
            if (index > 0)
            {
                NodeLags.Add(new TimeLag(uploadEvent - 1, uploadEvent, problem.Windows[index - 1].UploadS));
            }

            // The work ends before the UAV leaves the range.
            if (exitStations[index] is { } exitStation)
            {
                NodeLags.Add(new TimeLag(uploadEvent, exitStation, window.WorkS - forgivenS));
            }

            // The work ends by the deadline. That is a least lag, usually negative, from the upload back to the start.
            if (double.IsFinite(problem.DeadlineS(index)))
            {
                var deadlineS = Math.Max(problem.DeadlineS(index), earliestFinishS[index]);
                NodeLags.Add(new TimeLag(uploadEvent, StartEvent, problem.From.TimeS + window.WorkS - deadlineS));
            }
        }
    }

    /// <summary>The stations in order. A place appears twice where a hover there could matter: to arrive and to leave.</summary>
    public List<double> StationsM { get; } = [];

    /// <summary>The limits that the nodes set. <see cref="StretchLag"/> gives those that the airframe sets.</summary>
    public List<TimeLag> NodeLags { get; } = [];

    public int EventCount => StationsM.Count + _problem.Windows.Length;

    public int StretchCount => StationsM.Count - 1;

    public double LengthM(int stretch) => StationsM[stretch + 1] - StationsM[stretch];

    /// <summary>Returns the position of a station, or for an upload, the start of its range.</summary>
    public double PositionM(int eventIndex) =>
        eventIndex < StationsM.Count ? StationsM[eventIndex] : _problem.Windows[eventIndex - StationsM.Count].StartM;

    /// <summary>Returns the times that top and stall speed allow from a station to the next.</summary>
    public TimeLag StretchLag(int stretch)
    {
        var airframe = _problem.Airframe;
        var minS = LengthM(stretch) / airframe.MaxSpeedMps;
        var maxS = airframe.CanHover ? double.PositiveInfinity : LengthM(stretch) / airframe.MinSpeedMps;
        return new TimeLag(stretch, stretch + 1, minS, maxS);
    }

    /// <summary>Returns the profile that passes each station at its event's time, and cruises on from the last.</summary>
    public Profile ToProfile(double[] timesS)
    {
        var profile = new Profile(_problem);
        for (var station = 1; station < StationsM.Count; station++)
        {
            profile.ArriveAt(StationsM[station], _problem.From.TimeS + timesS[station]);
        }

        return profile.CruiseToEnd();
    }

    // Returns the time that the worst bottleneck lacks at stall speed, or 0 if none lacks any.
    private static double StallDeficitS(SpeedProblem problem)
    {
        var stallMps = problem.Airframe.MinSpeedMps;
        if (stallMps > 0 && Bottleneck.Worst(problem, stallMps) is { } bottleneck)
        {
            return bottleneck.DeficitS(stallMps);
        }

        return 0;
    }

    /// <summary>
    /// Fills <see cref="StationsM"/>, and returns the stations at which each window is entered and left. A window whose end
    /// limits nothing has no exit station.
    /// </summary>
    private (int[] EntryStations, int?[] ExitStations) PlaceStations()
    {
        var windows = _problem.Windows;
        var entries = Enumerable.Range(0, windows.Length)
            .Select(window => (PositionM: windows[window].StartM, IsExit: false, Window: window));
        var exits = BindingExits().Select(window => (PositionM: windows[window].EndM, IsExit: true, Window: window));
        var entryStations = new int[windows.Length];
        var exitStations = new int?[windows.Length];

        // These describe the place that is being filled. The start of the flight counts as an entry.
        StationsM.Add(_problem.From.PositionM);
        var arrivalStation = 0;
        var hasEntry = true;
        var exitingWindows = new List<int>();
        foreach (var (positionM, isExit, window) in entries.Concat(exits).OrderBy(bound => bound.PositionM))
        {
            if (positionM > StationsM[arrivalStation] + (Tolerance.PlaceM / 2))
            {
                FinishPlace();
                arrivalStation = StationsM.Count;
                hasEntry = false;
                StationsM.Add(positionM);
            }

            if (isExit)
            {
                exitingWindows.Add(window);
            }
            else
            {
                entryStations[window] = arrivalStation;
                hasEntry = true;
            }
        }

        FinishPlace();
        return (entryStations, exitStations);

        // A hover can matter only where one range starts and another ends, so only there is leaving a station of its own.
        void FinishPlace()
        {
            if (hasEntry && exitingWindows.Count > 0 && _problem.Airframe.CanHover)
            {
                StationsM.Add(StationsM[arrivalStation]);
            }

            foreach (var window in exitingWindows)
            {
                exitStations[window] = StationsM.Count - 1;
            }

            exitingWindows.Clear();
        }
    }

    // A range's end is no limit if a later node must finish after it and sooner along the way. Leaving such ends out
    // keeps the graph narrow when ranges nest.
    private IEnumerable<int> BindingExits()
    {
        // Of the later windows, take the one that ends nearest: where it ends, and how long after this upload it can finish.
        var nearestEndM = double.PositiveInfinity;
        var nearestFinishS = 0.0;
        for (var index = _problem.Windows.Length - 1; index >= 0; index--)
        {
            var window = _problem.Windows[index];
            if (window.EndM < nearestEndM || window.ComputeS > nearestFinishS)
            {
                yield return index;
                if (window.EndM <= nearestEndM)
                {
                    nearestEndM = window.EndM;
                    nearestFinishS = window.ComputeS;
                }
            }

            nearestFinishS += window.UploadS;
        }
    }
}
