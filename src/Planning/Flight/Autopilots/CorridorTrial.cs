namespace Fleet.Planning.Flight.Autopilots;

/// <summary>What comes of flying a corridor with some speed marks, on all the autopilots that it must work on.</summary>
/// <param name="EnergyJ">The mean over those autopilots.</param>
/// <param name="ShortS">The time that each node lacks on the autopilot that is worst for it.</param>
/// <param name="LateS">The sum over all nodes and autopilots.</param>
/// <param name="FixCount">A measure of the work that the trial took.</param>
internal sealed record TrialResult(double EnergyJ, double[] ShortS, double LateS, int CloseCalls, int FixCount);

/// <summary>Flies a corridor's guide line in the model autopilots, and serves its nodes on the way.</summary>
/// <param name="needs">In the plan's order.</param>
/// <param name="splitsUploads">Whether an upload may be interrupted for another.</param>
/// <param name="wayHome">The waypoints after the end of the line.</param>
internal sealed class CorridorTrial(
    GuideLine line, IReadOnlyList<UploadNeed> needs, bool splitsUploads, List<MissionWaypoint> wayHome, FlightModel model)
{
    // A deadline is brought forward by this share, to cover the models' errors.
    private const double DeadlineMarginShare = 0.02;

    private readonly Dictionary<AutopilotModel, UploadNeed[]> _safeNeeds = AutopilotModel.For(model.Conditions.Autopilot)
        .ToDictionary(autopilot => autopilot, autopilot => needs.Select(need => WithMargins(need, autopilot)).ToArray());

    public GuideLine Line => line;

    public IReadOnlyList<UploadNeed> Needs => needs;

    public FlightModel Model => model;

    public IReadOnlyList<AutopilotModel> Autopilots { get; } = AutopilotModel.For(model.Conditions.Autopilot);

    public AutopilotMission MissionFor(IReadOnlyList<SpeedMark> marks) => WithWayHome(line.WaypointsFor(marks).Waypoints);

    /// <summary>Judges the marks with the margins.</summary>
    public TrialResult Run(IReadOnlyList<SpeedMark> marks)
    {
        var (work, alongM) = line.WaypointsFor(marks);
        var waypoints = WithWayHome(work).Waypoints;
        var result = new TrialResult(EnergyJ: 0, new double[needs.Count], LateS: 0, CloseCalls: 0, FixCount: needs.Count);
        foreach (var autopilot in Autopilots)
        {
            var flight = autopilot.Fly(waypoints);
            var shortfalls = Serve(_safeNeeds[autopilot], autopilot.EdgeMarginS, flight, ProgressM(flight, work, alongM));
            for (var node = 0; node < needs.Count; node++)
            {
                result.ShortS[node] = Math.Max(result.ShortS[node], shortfalls[node].ShortS);
            }

            result = result with
            {
                EnergyJ = result.EnergyJ + (EnergyJ(flight) / Autopilots.Count),
                LateS = result.LateS + shortfalls.Sum(shortfall => shortfall.LateS),
                CloseCalls = result.CloseCalls + flight.CloseCalls,
                FixCount = result.FixCount + flight.Fixes.Count,
            };
        }

        return result;
    }

    /// <summary>What each node lacks on one autopilot, with no margin of time.</summary>
    public Shortfall[] ShortfallsOn(AutopilotModel autopilot, IReadOnlyList<SpeedMark> marks)
    {
        var (work, alongM) = line.WaypointsFor(marks);
        var flight = autopilot.Fly(WithWayHome(work).Waypoints);
        return Serve(needs, edgeMarginS: 0, flight, ProgressM(flight, work, alongM));
    }

    private static UploadNeed WithMargins(UploadNeed need, AutopilotModel autopilot) => need with
    {
        UploadS = need.UploadS + (autopilot.UploadMarginShare * (need.UploadS + need.ComputeS)),
        DeadlineS = need.DeadlineS * (1 - DeadlineMarginShare),
    };

    /// <summary>The farthest that a flight has come along the line at each of its fixes, up to the end of the work.</summary>
    private static List<double> ProgressM(ModelFlight flight, List<MissionWaypoint> work, List<double> alongM)
    {
        var progressM = new List<double>(flight.Fixes.Count);
        var farthestM = 0.0;
        foreach (var fix in flight.Fixes.TakeWhile(fix => fix.Target < work.Count))
        {
            if (fix.Target > 0)
            {
                var from = work[fix.Target - 1].Position;
                var direction = (work[fix.Target].Position - from).Unit;
                farthestM = Math.Max(farthestM, alongM[fix.Target - 1] + (fix.Position - from).Dot(direction));
            }

            progressM.Add(farthestM);
        }

        return progressM;
    }

    /// <summary>When a flight goes beyond a distance along the line. If it never does, the end of the work.</summary>
    private static double TimeBeyondS(double atM, ModelFlight flight, List<double> progressM)
    {
        var found = progressM.BinarySearch(atM);
        var beyond = found < 0 ? ~found : found;
        while (beyond < progressM.Count && progressM[beyond] <= atM)
        {
            beyond++;
        }

        if (beyond == 0 || beyond == progressM.Count)
        {
            return flight.Fixes[Math.Max(0, beyond - 1)].TimeS;
        }

        var share = (atM - progressM[beyond - 1]) / (progressM[beyond] - progressM[beyond - 1]);
        return double.Lerp(flight.Fixes[beyond - 1].TimeS, flight.Fixes[beyond].TimeS, share);
    }

    private AutopilotMission WithWayHome(List<MissionWaypoint> work)
    {
        List<MissionWaypoint> waypoints = [.. work, .. wayHome];
        AutopilotMission.SetSpeedsAhead(waypoints);
        return new AutopilotMission(waypoints, work.Count);
    }

    private Shortfall[] Serve(IReadOnlyList<UploadNeed> served, double edgeMarginS, ModelFlight flight, List<double> progressM)
    {
        RangeTimes[] times =
        [
            .. served.Select(need => new RangeTimes(
                TimeBeyondS(need.FromM, flight, progressM) + edgeMarginS,
                TimeBeyondS(need.ToM, flight, progressM) - edgeMarginS)),
        ];
        return splitsUploads ? UploadCheck.Split(served, times) : UploadCheck.InOrder(served, times);
    }

    private double EnergyJ(ModelFlight flight)
    {
        var energyJ = 0.0;
        for (var index = 1; index < flight.Fixes.Count; index++)
        {
            var (from, to) = (flight.Fixes[index - 1], flight.Fixes[index]);
            energyJ += AutopilotMission.EnergyJ(model, to.Position - from.Position, to.TimeS - from.TimeS);
        }

        return energyJ;
    }
}
