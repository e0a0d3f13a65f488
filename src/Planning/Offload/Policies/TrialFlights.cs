// The look ahead of a multirotor that changes its velocity at once. Its targets go on at their reported velocities. A trial
// flight chases one of them at one airspeed until its work is done, then the next best, and serves the best in range all the
// way. Its value is the worth of that work less the weight of its energy, and each step counts for less than the one before.
// A plan costs targets × steps vector operations.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>One plan of a UAV that has at least one target. Within it, places are measured from the UAV's own.</summary>
internal sealed class TrialFlights
{
    private const int NoTarget = TargetLanes.NoTarget;
    private const int MaxSteps = 10;
    private const double DiscountPerStep = 0.87;

    // The horizon leaves at least this long to work after reaching the best target, however far that is.
    private const double WorkS = 3;

    // A step flown at this share of the trial's speed or more is charged that speed's power, which is worked out only once.
    private const double FullSpeedShare = 0.999;

    private readonly OffloadMission _mission;
    private readonly Uav _uav;
    private readonly Point _origin;
    private readonly TargetLanes _targets;
    private readonly int _targetCount;
    private readonly double[] _stepEndsS;
    private readonly Point _windMps;

    /// <param name="firstStepS">The time until the UAV next plans. Only that step is really flown.</param>
    public TrialFlights(OffloadMission mission, Uav uav, UavBriefing briefing, double firstStepS)
    {
        _mission = mission;
        _uav = uav;
        _origin = briefing.Place;
        _targetCount = briefing.Targets.Length;
        _windMps = mission.Wind.SpeedMps > 0 ? mission.Wind.VelocityMps : default;

        var approachM = Math.Max(0, _origin.DistanceTo(briefing.Targets[0].Place) - uav.RangeM);
        var horizonS = WorkS + (2 * approachM / (uav.MaxSpeedMps - mission.Wind.SpeedMps));
        _stepEndsS = StepEndsS(firstStepS, horizonS, Forecast.RemainingS(mission, briefing.Slot));
        _targets = new TargetLanes(mission, uav, _origin, briefing.Targets, _stepEndsS);
    }

    /// <summary>The first step of the best trial. Staying in place is tried first, and an earlier trial wins a tie.</summary>
    public Course BestCourse()
    {
        var maxMps = _uav.MaxSpeedMps;
        var cruiseMps = Math.Min(_uav.Airframe.CruiseSpeedMps, maxMps);
        var best = new Trial(NoTarget, SpeedMps: 0, ValueOf(NoTarget, speedMps: 0));
        for (var target = 0; target < _targetCount; target++)
        {
            best = BetterOf(best, target, cruiseMps);
            best = BetterOf(best, target, maxMps);
        }

        Point firstStep = default;
        if (best.Target != NoTarget)
        {
            // Only the best target is tried at further speeds.
            best = BetterOf(best, best.Target, double.Lerp(cruiseMps, maxMps, 1.0 / 3));
            best = BetterOf(best, best.Target, double.Lerp(cruiseMps, maxMps, 2.0 / 3));
            best = BetterOf(best, best.Target, Math.Min(_uav.Airframe.MinPowerSpeedMps, maxMps));
            firstStep = Chase(from: default, best.Target, step: 0, best.SpeedMps);
        }

        return new Course(_origin + firstStep, firstStep.LengthM / _stepEndsS[0]);
    }

    /// <summary>
    /// When each step ends. The ends grow geometrically from the first step to the horizon, the nth is no earlier than n first
    /// steps, and none is past the mission's end.
    /// </summary>
    public static double[] StepEndsS(double firstStepS, double horizonS, double remainingS)
    {
        var endsS = new double[MaxSteps];
        for (var step = 0; step < MaxSteps; step++)
        {
            var geometricSteps = Math.Pow(horizonS / firstStepS, step / (MaxSteps - 1.0));
            endsS[step] = Math.Min(remainingS, Math.Max(step + 1, geometricSteps) * firstStepS);
        }

        return [.. endsS.Distinct()];
    }

    private Trial BetterOf(Trial best, int target, double speedMps)
    {
        var value = ValueOf(target, speedMps);
        return value > best.Value ? new Trial(target, speedMps, value) : best;
    }

    /// <summary>Flies one trial, which chases the given target first. With <see cref="NoTarget"/> it stays in place.</summary>
    private double ValueOf(int firstTarget, double speedMps)
    {
        _targets.Restart();
        var fullSpeedW = _uav.Airframe.PowerW(speedMps);
        var target = firstTarget;
        var place = default(Point);
        var value = 0.0;
        var discount = 1.0;
        for (var step = 0; step < _stepEndsS.Length; step++)
        {
            if (target != NoTarget && _targets.IsDone(target))
            {
                target = _targets.BestFrom(place, step);
            }

            var from = place;
            if (target != NoTarget)
            {
                place = Chase(from, target, step, speedMps);
            }

            var lengthS = LengthS(step);
            var flownMps = (from + (_windMps * lengthS)).DistanceTo(place) / lengthS;
            var isFullSpeed = flownMps >= FullSpeedShare * speedMps && (target != NoTarget || _windMps == default);
            var powerW = isFullSpeed ? fullSpeedW : _uav.Airframe.PowerW(flownMps);
            var energyJ = powerW * lengthS;
            var workWorth = _targets.Serve(place, step, lengthS);
            value += discount * (workWorth - (_mission.EnergyWeightBytesPerJ * energyJ));
            discount *= DiscountPerStep;
        }

        return value;
    }

    /// <summary>Where a step ends that makes for the first place at which the target can be met, or else its last.</summary>
    private Point Chase(Point from, int target, int step, double speedMps)
    {
        var startS = _stepEndsS[step] - LengthS(step);
        var meetingStep = step;
        while (meetingStep + 1 < _stepEndsS.Length)
        {
            var flightS = _stepEndsS[meetingStep] - startS;
            var reachM = speedMps * flightS;
            var drifted = from + (_windMps * flightS);
            var isOutOfReach = drifted.SquaredDistanceTo(_targets.PlaceOf(target, meetingStep)) > reachM * reachM;
            if (!isOutOfReach)
            {
                break;
            }

            meetingStep++;
        }

        // It aims through the air, so it heads upwind of the meeting place by all the drift that follows this step.
        var aim = _targets.PlaceOf(target, meetingStep) - (_windMps * (_stepEndsS[meetingStep] - _stepEndsS[step]));
        return (from + (_windMps * LengthS(step))).Toward(aim, speedMps * LengthS(step));
    }

    private double LengthS(int step) => _stepEndsS[step] - (step == 0 ? 0 : _stepEndsS[step - 1]);

    /// <summary>A trial flight's first target and speed, and its value in weighted bytes.</summary>
    private readonly record struct Trial(int Target, double SpeedMps, double Value);
}
