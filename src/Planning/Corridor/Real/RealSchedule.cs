using Fleet.Planning.Flight.Paths;

namespace Fleet.Planning.Corridor.Real;

/// <summary>A node that a real flight fails: it would finish after the UAV has left its range, or after its deadline.</summary>
internal readonly record struct LateNode(int NodeIndex, double RangeEndM, double FinishS, double LateS, bool MissesDeadline);

/// <summary>
/// Flies a paper's schedule on the real track. The uploads keep their order. Each starts as soon as the UAV is in range and the
/// radio is free, and the UAV does not pass the place where the schedule finished it until it really is finished.
/// </summary>
internal sealed class RealSchedule
{
    // The UAV leaves this much after a node is done, so that rounding never takes it out of range first.
    private const double MarginS = 1e-8;
    private const double AtRestMps = 1e-3;

    private readonly Schedule _schedule;
    private readonly ScheduleStretches _cuts;
    private readonly TrackFlight _flight;
    private readonly List<Service> _services = [];

    // The uploads that have begun and that still hold the UAV back, each with the time at which it really finishes.
    private readonly List<(ScheduledUpload Upload, double FinishS)> _open = [];

    private double _radioFreeS;

    // The first node for which the UAV had to climb at a place where it could not stop.
    private int? _overshotNode;

    /// <param name="startMps">The UAV's ground speed at the start. Null if it is free to choose.</param>
    /// <param name="hurryUntilM">Up to this distance along the route, time counts and energy does not.</param>
    public RealSchedule(CorridorTrack track, Schedule schedule, double? startMps, double hurryUntilM)
    {
        _schedule = schedule;
        _cuts = new ScheduleStretches(track, schedule, hurryUntilM);
        _flight = new TrackFlight(track, schedule.Problem.From);
        _radioFreeS = schedule.Problem.From.TimeS;

        PlannedStretch[] stretches = [.. _cuts.Stretches.Select(cut => cut.Stretch)];
        var hurries = hurryUntilM > schedule.Problem.From.PositionM;
        Fly(new StretchFlight(track.Path, stretches, startMps, schedule.MixesSpeeds, hurries));
        Plan = _flight.ToPlan(_services);
    }

    public FlightPlan Plan { get; }

    /// <summary>The nodes that the flight fails, in the order served.</summary>
    /// <param name="mission">Has the true deadlines.</param>
    public IEnumerable<LateNode> LateNodes(CorridorMission mission)
    {
        foreach (var (upload, service) in _cuts.Uploads.Zip(_services))
        {
            var window = _schedule.Problem.Windows[upload.Window];
            var finishS = service.EndS + window.ComputeS;
            var leaveS = Math.Min(_flight.DepartureS(window.EndM), _flight.Now.TimeS);
            var deadlineS = mission.Nodes[window.NodeIndex].DeadlineS ?? double.PositiveInfinity;
            if (finishS > leaveS + Tolerance.LateS || window.NodeIndex == _overshotNode)
            {
                yield return new LateNode(window.NodeIndex, window.EndM, finishS, Math.Max(0, finishS - leaveS), false);
            }
            else if (finishS > deadlineS + Tolerance.LateS)
            {
                yield return new LateNode(window.NodeIndex, window.EndM, finishS, finishS - deadlineS, true);
            }
        }
    }

    private void Fly(StretchFlight stretches)
    {
        foreach (var (index, cut) in _cuts.Stretches.Index())
        {
            if (cut.ClimbForUpload is { } upload)
            {
                Climb(upload, cut.Stretch.DurationS, stretches);
                continue;
            }

            BeginUploads(untilS: cut.FromS + ScheduleStretches.SameTimeS);
            var durationS = NeededS(cut);
            if (cut.Stretch.ToM == cut.Stretch.FromM && ContinuesUploadAfter(index))
            {
                // The slow start after a stop gives the node some of the time that the schedule spent in the stop.
                var following = _cuts.Stretches[index + 1];
                durationS -= Math.Max(0, stretches.FollowingDurationFromRestS() - (following.ToS - following.FromS));
            }

            _flight.Fly(stretches.FlyNext(durationS));
            _open.RemoveAll(open => open.Upload.ReleaseS <= cut.ToS + ScheduleStretches.SameTimeS);
        }

        BeginUploads(untilS: double.PositiveInfinity);
    }

    private void Climb(int upload, double durationS, StretchFlight stretches)
    {
        // Uploads that take no time may still be due at the present altitude.
        while (_services.Count < upload)
        {
            BeginNextUpload();
        }

        var window = _cuts.Uploads[upload].Window;
        if (stretches.SpeedMps > AtRestMps)
        {
            _overshotNode ??= _schedule.Problem.Windows[window].NodeIndex;
        }

        stretches.FlyNext(durationS: 0);
        _flight.Climb(_schedule.Problem.AltitudesM![window], durationS);
        _radioFreeS = Math.Max(_radioFreeS, _flight.Now.TimeS);
    }

    private bool ContinuesUploadAfter(int index) =>
        index + 1 < _cuts.Stretches.Length
        && _cuts.Stretches[index + 1].ClimbForUpload is null
        && _open.TrueForAll(open => open.Upload.ReleaseS >= _cuts.Stretches[index + 1].ToS - ScheduleStretches.SameTimeS);

    // Gives real times to the uploads that the schedule starts by a time.
    private void BeginUploads(double untilS)
    {
        while (_services.Count < _cuts.Uploads.Length && _cuts.Uploads[_services.Count].StartS <= untilS)
        {
            BeginNextUpload();
        }
    }

    private void BeginNextUpload()
    {
        var upload = _cuts.Uploads[_services.Count];
        var window = _schedule.Problem.Windows[upload.Window];
        var startS = Math.Max(_radioFreeS, _flight.ArrivalS(window.StartM));
        _radioFreeS = startS + upload.UploadS;
        _services.Add(new Service(_schedule.Problem.IdOf(upload.Window), startS, _radioFreeS, window.NodeIndex));
        _open.Add((upload, _radioFreeS + window.ComputeS));
    }

    // At the end of a stretch, no node may have more left to do than it has there in the schedule.
    private double NeededS(ScheduledStretch cut)
    {
        var neededS = 0.0;
        foreach (var (upload, finishS) in _open)
        {
            var leftS = upload.FinishS > cut.ToS + ScheduleStretches.SameTimeS ? upload.FinishS - cut.ToS : 0;
            var waitS = finishS - leftS - _flight.Now.TimeS;
            neededS = Math.Max(neededS, waitS > 0 ? waitS + MarginS : 0);
        }

        return neededS;
    }
}
