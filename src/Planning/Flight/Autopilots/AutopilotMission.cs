using Fleet.Planning.Flight.Sorties;

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>A model autopilot's whole flight of a mission, from arming to landing.</summary>
internal sealed record AutopilotFlight(AutopilotModel Autopilot, Sortie Sortie);

/// <summary>
/// The waypoints that a multirotor is given. It takes off below the first, and lands below the last, which is at the same place.
/// </summary>
/// <param name="WorkCount">How many of them belong to the work. The rest are the way home.</param>
internal sealed record AutopilotMission(IReadOnlyList<MissionWaypoint> Waypoints, int WorkCount)
{
    /// <summary>No leg is flown slower. A slower stretch gets a hold instead.</summary>
    public const double MinSpeedMps = 1;

    // A move that is steeper and faster than this is a climb in place.
    private const double VerticalSlope = 3;
    private const double MinClimbMps = 0.1;

    /// <summary>By the index of its waypoint, what a hold takes beyond the airframe's own power, as for charging.</summary>
    public IReadOnlyDictionary<int, double> HoldExtrasJ { get; init; } = new Dictionary<int, double>();

    /// <summary>
    /// Gives the first waypoint and each climb in place the speed of the next leg that covers ground. An autopilot then knows
    /// that speed before it shapes the leg.
    /// </summary>
    public static void SetSpeedsAhead(List<MissionWaypoint> waypoints)
    {
        var speedMps = waypoints[^1].SpeedMps;
        for (var index = waypoints.Count - 1; index >= 0; index--)
        {
            if (index > 0 && waypoints[index].Position.Level != waypoints[index - 1].Position.Level)
            {
                speedMps = waypoints[index].SpeedMps;
            }

            waypoints[index] = waypoints[index] with { SpeedMps = speedMps };
        }
    }

    /// <summary>
    /// The energy of a straight move: level power for its time, and the work against gravity. A climb in place costs what the
    /// scenario says, if it does.
    /// </summary>
    public static double EnergyJ(FlightModel model, SpaceVector move, double durationS)
    {
        var isVertical = Math.Abs(move.Up) > Math.Max(VerticalSlope * move.LevelLength, MinClimbMps * durationS);
        if (isVertical && model.Conditions.ClimbJPerM is { } climbJPerM)
        {
            return climbJPerM * Math.Abs(move.Up);
        }

        return (model.PowerW(move.Level * (1 / durationS)) * durationS) + (model.WeightN * Math.Max(0, move.Up));
    }

    /// <summary>Flies the mission on each autopilot that it must work on.</summary>
    public List<AutopilotFlight> Fly(FlightModel model)
    {
        var autopilots = AutopilotModel.For(model.Conditions.Autopilot);
        return [.. autopilots.Select(autopilot => new AutopilotFlight(autopilot, SortieOn(autopilot, model)))];
    }

    private Sortie SortieOn(AutopilotModel autopilot, FlightModel model)
    {
        var fixes = autopilot.Fly(Waypoints).Fixes;
        var first = fixes[0].Position;
        var last = fixes[^1];
        var point = new SortiePoint(-autopilot.TakeOffS(first.Up), first.Level, AltitudeM: 0, EnergyJ: 0, DistanceM: 0);
        var segments = new List<SortieSegment>();

        Add(SortiePhase.TakeOff, 0, first, extraJ: 0);
        for (var index = 1; index < fixes.Count; index++)
        {
            var fix = fixes[index];
            var leavesWaypoint = index == fixes.Count - 1 || fixes[index + 1].Target != fix.Target;
            var phase = fix.Target < WorkCount ? SortiePhase.Work : SortiePhase.Return;
            Add(phase, fix.TimeS, fix.Position, leavesWaypoint ? HoldExtrasJ.GetValueOrDefault(fix.Target) : 0);
        }

        var landedS = last.TimeS + autopilot.LandingS(Waypoints[^1].Position.Up);
        Add(SortiePhase.Landing, landedS, last.Position with { Up = 0 }, extraJ: 0);
        return new Sortie([.. segments]);

        void Add(SortiePhase phase, double timeS, SpaceVector position, double extraJ)
        {
            var move = position - new SpaceVector(point.Place, point.AltitudeM);
            var durationS = timeS - point.TimeS;
            var energyJ = point.EnergyJ + EnergyJ(model, move, durationS) + extraJ;
            var next = new SortiePoint(timeS, position.Level, position.Up, energyJ, point.DistanceM + move.LevelLength);
            var direction = (move with { Up = 0 }).Unit.Level;
            segments.Add(new SortieSegment(phase, point, next, direction, CurvaturePerM: 0, move.LevelLength / durationS));
            point = next;
        }
    }
}
