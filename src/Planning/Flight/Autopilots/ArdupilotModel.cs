// ArduCopter 4.6 in AUTO. It shapes every leg from rest to rest, and passes a waypoint by starting the next leg early and
// adding the two motions. So a short leg is slow, whatever its heading. The waypoint counts as reached halfway through that
// overlap, and only then does a change of speed act, on a leg that is already under way. O(1) for each leg and each fix.

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>How ArduCopter flies a mission with its default settings.</summary>
internal sealed class ArdupilotModel : AutopilotModel
{
    // An overlap may cut a corner by this much, with this acceleration.
    private const double WaypointRadiusM = 2;
    private const double CornerAccelerationMps2 = 5;

    // The square of the speed falls by about this for each metre after a change of speed, the delay included.
    private const double SlowDownMps2 = 2.8;

    private const double FixPeriodS = 0.4;
    private const double OverlapStepS = 0.25;
    private const double DifferenceS = 0.01;
    private const int Halvings = 5;

    // Take-off: the motors spool up, and the climb starts and ends gently.
    private const double TakeOffDelayS = 9.3;
    private const double ClimbMps = 2.5;

    // Landing: a pause above home, a descent, a slow last part, and the time to notice the ground. Fitted to flights.
    private const double LandingDelayS = 7;
    private const double DescentMps = 1.5;
    private const double FinalHeightM = 10;
    private const double FinalDescentMps = 0.4;

    public override string Name => "ArduPilot";

    public override int MaxItems => 649;

    public override double EdgeMarginS => 0.15;

    public override double UploadMarginShare => 0.008;

    public override double SlowDownM(double fromMps, double toMps) => ((fromMps * fromMps) - (toMps * toMps)) / SlowDownMps2;

    public override double TakeOffS(double heightM) => TakeOffDelayS + (heightM / ClimbMps);

    public override double LandingS(double heightM) =>
        LandingDelayS + (Math.Max(0, heightM - FinalHeightM) / DescentMps) + (Math.Min(heightM, FinalHeightM) / FinalDescentMps);

    public override ModelFlight Fly(IReadOnlyList<MissionWaypoint> waypoints)
    {
        var legs = TimeLegs(waypoints);
        List<ModelFix> fixes = [new(0, waypoints[0].Position, 0)];
        AddHold(fixes, waypoints[0]);
        for (var target = 1; target < waypoints.Count; target++)
        {
            AddFixes(fixes, legs, target, waypoints[target - 1].Position);
            AddHold(fixes, waypoints[target]);
        }

        return new ModelFlight(fixes, legs.Count(timed => timed.Leg.IsCloseCall));
    }

    /// <returns>The leg to each waypoint, with an empty one at either end.</returns>
    private static TimedLeg[] TimeLegs(IReadOnlyList<MissionWaypoint> waypoints)
    {
        var empty = new ArdupilotLeg(default, waypoints[0].SpeedMps);
        var legs = new TimedLeg[waypoints.Count + 1];
        legs[0] = new TimedLeg(empty, StartS: 0);
        for (var target = 1; target < waypoints.Count; target++)
        {
            var from = waypoints[target - 1];
            var before = legs[target - 1];
            var leg = new ArdupilotLeg(waypoints[target].Position - from.Position, from.SpeedMps);
            var overlapS = from.HoldS > 0 || before.Leg.LengthM == 0 ? 0 : OverlapS(before.Leg, leg);
            leg.ChangeSpeed(waypoints[target].SpeedMps, overlapS / 2);
            legs[target] = new TimedLeg(leg, before.EndS + from.HoldS - overlapS);
        }

        legs[^1] = new TimedLeg(empty, legs[^2].EndS);
        return legs;
    }

    /// <summary>How long before the end of a leg the next one starts: as early as its corner allows.</summary>
    private static double OverlapS(ArdupilotLeg leg, ArdupilotLeg next)
    {
        var longestS = Math.Min(leg.DurationS - leg.StopStartS + next.TurnInS, next.DurationS / 2);
        var allowedS = longestS;
        while (allowedS > 0 && !Allows(leg, next, allowedS))
        {
            allowedS -= OverlapStepS;
        }

        var refusedS = Math.Min(longestS, allowedS + OverlapStepS);
        allowedS = Math.Max(0, allowedS);
        for (var halving = 0; halving < Halvings && allowedS < refusedS; halving++)
        {
            var middleS = (allowedS + refusedS) / 2;
            if (Allows(leg, next, middleS))
            {
                allowedS = middleS;
            }
            else
            {
                refusedS = middleS;
            }
        }

        return allowedS;
    }

    // ArduPilot judges an overlap by its middle.
    private static bool Allows(ArdupilotLeg leg, ArdupilotLeg next, double overlapS)
    {
        var middle = OffsetAt(0);
        if (middle.Length >= WaypointRadiusM || leg.DistanceM(leg.DurationS - overlapS) < leg.LengthM / 2)
        {
            return false;
        }

        var before = OffsetAt(-DifferenceS);
        var after = OffsetAt(DifferenceS);
        var speedMps = (after - before).LevelLength / (2 * DifferenceS);
        var accelerationMps2 = (after + before - (middle * 2)).LevelLength / (DifferenceS * DifferenceS);
        return speedMps < Math.Min(leg.LimitMps, next.LimitMps) && accelerationMps2 < CornerAccelerationMps2;

        // The position relative to the waypoint, at a time after the middle.
        SpaceVector OffsetAt(double timeS) =>
            (leg.Direction * (leg.DistanceM(leg.DurationS - (overlapS / 2) + timeS) - leg.LengthM))
            + (next.Direction * next.DistanceM((overlapS / 2) + timeS));
    }

    // Adds the fixes up to the moment when a waypoint counts as reached. A steady part needs only its ends.
    private static void AddFixes(List<ModelFix> fixes, TimedLeg[] legs, int target, SpaceVector from)
    {
        var (before, leg, next) = (legs[target - 1], legs[target], legs[target + 1]);
        var reachedS = Math.Min(leg.EndS, (leg.EndS + next.StartS) / 2);
        var steadyStartS = Math.Max(before.EndS, leg.StartS + leg.Leg.SteadyStartS);
        var steadyEndS = Math.Min(next.StartS, leg.StartS + leg.Leg.StopStartS);
        var origin = from - (before.Leg.Direction * before.Leg.LengthM);
        var timeS = fixes[^1].TimeS;
        while (timeS < reachedS)
        {
            var nextS = timeS >= steadyStartS ? Math.Max(steadyEndS, timeS + FixPeriodS) : timeS + FixPeriodS;
            timeS = nextS > reachedS - (FixPeriodS / 2) ? reachedS : nextS;
            fixes.Add(new ModelFix(timeS, origin + before.MoveAt(timeS) + leg.MoveAt(timeS) + next.MoveAt(timeS), target));
        }
    }

    private static void AddHold(List<ModelFix> fixes, MissionWaypoint waypoint)
    {
        if (waypoint.HoldS > 0)
        {
            fixes.Add(fixes[^1] with { TimeS = fixes[^1].TimeS + waypoint.HoldS });
        }
    }

    /// <summary>A leg, and when in the flight it starts.</summary>
    private readonly record struct TimedLeg(ArdupilotLeg Leg, double StartS)
    {
        public double EndS => StartS + Leg.DurationS;

        public SpaceVector MoveAt(double timeS) => Leg.Direction * Leg.DistanceM(timeS - StartS);
    }
}
