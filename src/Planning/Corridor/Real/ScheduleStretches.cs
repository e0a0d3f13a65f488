using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Flight.Paths;

namespace Fleet.Planning.Corridor.Real;

/// <summary>An upload of a paper's schedule and the computing after it. Its times are the schedule's.</summary>
/// <param name="FinishS">When its computing ends.</param>
/// <param name="ReleaseS">The UAV may not pass the place that the schedule has at this time until the node is done.</param>
internal readonly record struct ScheduledUpload(int Window, double StartS, double UploadS, double FinishS, double ReleaseS);

/// <summary>A stretch of the path, and the times between which a paper's schedule flies it.</summary>
/// <param name="ClimbForUpload">If the stretch is a climb in place, the index of the upload whose altitude it goes to.</param>
internal readonly record struct ScheduledStretch(PlannedStretch Stretch, double FromS, double ToS, int? ClimbForUpload = null);

/// <summary>Cuts a paper's schedule into stretches, wherever its speed changes or a node begins or is done.</summary>
internal sealed class ScheduleStretches
{
    // Times that are closer than this are one cut, and speeds that differ by less than this share are the same.
    public const double SameTimeS = 1e-6;
    private const double SameSpeedShare = 1e-6;

    private readonly CorridorTrack _track;
    private readonly Schedule _schedule;

    /// <param name="hurryUntilM">Up to this distance along the route, the UAV flies as fast as it can.</param>
    public ScheduleStretches(CorridorTrack track, Schedule schedule, double hurryUntilM)
    {
        _track = track;
        _schedule = schedule;
        UploadInterval[] intervals = [.. UploadInterval.Earliest(schedule.Problem, schedule.Profile)];
        Uploads = [.. intervals.Select((_, index) => UploadOf(intervals, index))];
        Stretches = [.. Cut(hurryUntilM)];
    }

    /// <summary>In order of their starts.</summary>
    public ScheduledUpload[] Uploads { get; }

    public ScheduledStretch[] Stretches { get; }

    private Profile Profile => _schedule.Profile;

    private double CruiseMps => _schedule.Problem.Airframe.CruiseSpeedMps;

    private ScheduledUpload UploadOf(UploadInterval[] intervals, int index)
    {
        var (window, startS, endS) = intervals[index];
        var range = _schedule.Problem.Windows[window];
        var finishS = endS + range.ComputeS;

        // A node that is done at cruise, with range to spare, does not mind a UAV that is faster over the ground than planned.
        var knots = Profile.Knots;
        var next = Sorted.FirstAtLeast(knots, finishS - SameTimeS, knot => knot.TimeS);
        var releaseS = finishS;
        if (next > 0 && next < knots.Length && IsCruise(knots[next - 1].SpeedToMps(knots[next])))
        {
            var nextStartS = index + 1 < intervals.Length ? intervals[index + 1].StartS : double.PositiveInfinity;
            releaseS = Math.Max(finishS, Math.Min(Math.Min(knots[next].TimeS, nextStartS), Profile.DepartureS(range.EndM)));
        }

        return new ScheduledUpload(window, startS, endS - startS, finishS, releaseS);
    }

    private bool IsCruise(double speedMps) => Math.Abs(speedMps - CruiseMps) <= SameSpeedShare * CruiseMps;

    private List<double> CutTimesS()
    {
        var timesS = Profile.Knots.ToArray().Select(knot => knot.TimeS)
            .Concat(Uploads.SelectMany(upload => new[] { upload.StartS, upload.ReleaseS }))
            .Order();
        var cutsS = new List<double>();
        foreach (var timeS in timesS)
        {
            if (cutsS.Count == 0 || timeS > cutsS[^1] + SameTimeS)
            {
                cutsS.Add(timeS);
            }
        }

        return cutsS;
    }

    private IEnumerable<ScheduledStretch> Cut(double hurryUntilM)
    {
        var problem = _schedule.Problem;
        var cutsS = CutTimesS();
        var altitudeM = problem.From.AltitudeM;
        var routeM = problem.From.PositionM;
        var busyUntilS = double.NegativeInfinity;
        var next = 0;
        for (var cut = 0; cut < cutsS.Count; cut++)
        {
            var fromS = cutsS[cut];
            var fromM = _track.ToPathM(routeM);
            for (; next < Uploads.Length && Uploads[next].StartS <= fromS + SameTimeS; next++)
            {
                busyUntilS = Math.Max(busyUntilS, Uploads[next].FinishS);
                if (problem.AltitudesM?[Uploads[next].Window] is { } wantedM && wantedM != altitudeM)
                {
                    var climbS = Math.Abs(wantedM - altitudeM) / ClimbRateMps();
                    yield return new(new PlannedStretch(fromM, fromM, climbS, SpeedProfile.Cruise), fromS, fromS, next);
                    altitudeM = wantedM;
                }
            }

            if (cut + 1 == cutsS.Count)
            {
                yield break;
            }

            var toS = cutsS[cut + 1];
            var toRouteM = cut + 2 == cutsS.Count ? problem.Mission.LengthM : Math.Max(routeM, Profile.PositionM(toS));
            if (toRouteM < routeM + Tolerance.PlaceM && cut + 2 < cutsS.Count)
            {
                toRouteM = routeM;
            }

            var busyS = Math.Min(toS, busyUntilS) - fromS;
            busyS = busyS > SameTimeS ? busyS : 0;
            var speedMps = routeM < hurryUntilM ? double.PositiveInfinity : (toRouteM - routeM) / (toS - fromS);
            yield return new(new PlannedStretch(fromM, _track.ToPathM(toRouteM), busyS, CapFor(speedMps, busyS > 0)), fromS, toS);
            routeM = toRouteM;
        }
    }

    private double ClimbRateMps()
    {
        var plannedMps = _schedule.Problem.Mission.Altitude!.ClimbRateMps;
        return Math.Min(plannedMps, _track.Model.Conditions.ClimbRateMps ?? plannedMps);
    }

    // The schedule's cruise becomes each piece's own. Where it is slower for a node's sake, the node's time does the slowing.
    private Func<PathPiece, double> CapFor(double scheduledMps, bool isBusy)
    {
        if (IsCruise(scheduledMps) || (scheduledMps < CruiseMps && isBusy))
        {
            return SpeedProfile.Cruise;
        }

        return scheduledMps > CruiseMps ? piece => Math.Max(scheduledMps, piece.CruiseMps) : _ => scheduledMps;
    }
}
