using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>A limit on the time from one event to another.</summary>
internal readonly record struct Gap(int From, int To, double MinS, double MaxS = double.PositiveInfinity);

/// <summary>
/// A timed course as events, and limits on the time between them. The first events are passing the stations, where ranges
/// start and end, and the rest are the starts of the uploads. Event 0 is the start of the flight, at time 0.
/// </summary>
internal sealed class Timetable
{
    private readonly SpeedProblem _course;

    /// <param name="course">A course without an <see cref="Infeasibility"/>.</param>
    public Timetable(SpeedProblem course)
    {
        _course = course;
        var (entries, exits) = PlaceStations();
        var (finishS, stallMps) = (EarliestFinish.Of(course), course.Airframe.MinSpeedMps);

        // The limits give way by whatever rounding the check for obstacles forgave, so that they can all be met.
        var forgivenS = stallMps > 0 ? Bottleneck.Worst(course, stallMps)?.ShortS(stallMps) ?? 0 : 0;
        for (var next = 0; next < course.Windows.Length; next++)
        {
            var (window, upload) = (course.Windows[next], StationsM.Count + next);
            Rules.Add(new Gap(entries[next], upload, 0));
            if (next > 0)
            {
                Rules.Add(new Gap(upload - 1, upload, course.Windows[next - 1].UploadS));
            }

            if (exits[next] is { } exit)
            {
                Rules.Add(new Gap(upload, exit, window.WorkS - forgivenS));
            }

            if (double.IsFinite(course.DeadlineS(next)))
            {
                Rules.Add(new Gap(upload, 0, course.From.TimeS + window.WorkS - Math.Max(course.DeadlineS(next), finishS[next])));
            }
        }
    }

    /// <summary>Rising. A place appears twice where a hover there could matter: once to arrive and once to leave.</summary>
    public List<double> StationsM { get; } = [];

    /// <summary>What the nodes demand. The airframe's demands are the <see cref="Stretch"/>es.</summary>
    public List<Gap> Rules { get; } = [];

    public int EventCount => StationsM.Count + _course.Windows.Length;

    public double LengthM(int stretch) => StationsM[stretch + 1] - StationsM[stretch];

    /// <summary>The times that stall and top speed allow from a station to the next.</summary>
    public Gap Stretch(int stretch) => new(
        stretch,
        stretch + 1,
        LengthM(stretch) / _course.Airframe.MaxSpeedMps,
        _course.Airframe.CanHover ? double.PositiveInfinity : LengthM(stretch) / _course.Airframe.MinSpeedMps);

    public Profile ToProfile(double[] timesS)
    {
        var profile = new Profile(_course);
        for (var station = 1; station < StationsM.Count; station++)
        {
            profile.Reach(StationsM[station], _course.From.TimeS + timesS[station]);
        }

        return profile.CruiseToEnd();
    }

    private (int[] Entries, int?[] Exits) PlaceStations()
    {
        var windows = _course.Windows;
        var (entries, exits) = (new int[windows.Length], new int?[windows.Length]);
        var marks = Enumerable.Range(0, windows.Length)
            .Select(window => (AtM: windows[window].StartM, IsExit: false, Window: window))
            .Concat(BindingExits().Select(window => (AtM: windows[window].EndM, IsExit: true, Window: window)))
            .OrderBy(mark => mark.AtM);
        StationsM.Add(_course.From.PositionM);
        var (arrival, hasEntry, leaving) = (0, true, new List<int>());
        foreach (var (atM, isExit, window) in marks)
        {
            if (atM > StationsM[arrival] + (Tolerance.PlaceM / 2))
            {
                Leave();
                (arrival, hasEntry) = (StationsM.Count, false);
                StationsM.Add(atM);
            }

            if (isExit)
            {
                leaving.Add(window);
            }
            else
            {
                (entries[window], hasEntry) = (arrival, true);
            }
        }

        Leave();
        return (entries, exits);

        void Leave()
        {
            if (hasEntry && leaving.Count > 0 && _course.Airframe.CanHover)
            {
                StationsM.Add(StationsM[arrival]);
            }

            leaving.ForEach(window => exits[window] = StationsM.Count - 1);
            leaving.Clear();
        }
    }

    // A range's end is no limit if a later node must finish after it and sooner along the way. Leaving such ends out
    // keeps the graph narrow when ranges nest.
    private IEnumerable<int> BindingExits()
    {
        var (nearestEndM, untilItFinishesS) = (double.PositiveInfinity, 0.0);
        for (var next = _course.Windows.Length - 1; next >= 0; next--)
        {
            var window = _course.Windows[next];
            if (window.EndM < nearestEndM || window.ComputeS > untilItFinishesS)
            {
                yield return next;
                if (window.EndM <= nearestEndM)
                {
                    (nearestEndM, untilItFinishesS) = (window.EndM, window.ComputeS);
                }
            }

            untilItFinishesS += window.UploadS;
        }
    }
}
