// The look ahead of a multirotor that cannot change its velocity at once. A trial flight either makes for one velocity and holds
// it, or closes on one target and matches its velocity. It accelerates no harder than the UAV can, pays for its airspeed, and
// serves the best target in range all the way. A plan costs (targets + directions) × steps vector operations.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>One plan of a UAV that has at least one target. Within it, places are measured from the UAV's own.</summary>
internal sealed class MomentumTrials
{
    private const int NoTarget = TargetLanes.NoTarget;
    private const double DiscountPerStep = 0.87;

    // The horizon leaves at least this long to work after reaching the best target, however far that is.
    private const double WorkS = 5;

    // A chase plans to shed its closing speed with this share of the acceleration, and keeps the rest for steering.
    private const double ClosingShare = 0.6;

    // The velocities to hold are those that full acceleration gives in so many directions, after each of two times.
    private const int Directions = 12;
    private const double ShortBurnS = 1;
    private const double LongBurnS = 3;

    private readonly OffloadMission _mission;
    private readonly UavLimits _limits;
    private readonly Point _origin;
    private readonly Point _velocityMps;
    private readonly TargetLanes _targets;
    private readonly int _targetCount;
    private readonly double[] _stepEndsS;

    /// <param name="firstStepS">The time until the UAV next plans. Only that step is really flown.</param>
    public MomentumTrials(OffloadMission mission, Uav uav, UavBriefing briefing, double firstStepS)
    {
        _mission = mission;
        _limits = UavLimits.Of(mission, uav);
        _origin = briefing.Place;
        _velocityMps = briefing.VelocityMps;
        _targetCount = briefing.Targets.Length;

        var approachM = Math.Max(0, _origin.DistanceTo(briefing.Targets[0].Place) - uav.RangeM);
        var approachS = (approachM / (uav.MaxSpeedMps - _limits.WindSpeedMps)) + Math.Sqrt(approachM / _limits.AccelerationMps2);
        _stepEndsS = TrialFlights.StepEndsS(firstStepS, WorkS + (2 * approachS), Forecast.RemainingS(mission, briefing.Slot));
        _targets = new TargetLanes(mission, uav, _origin, briefing.Targets, _stepEndsS);
    }

    /// <summary>The start of the best trial. Braking is tried first, and an earlier trial wins a tie.</summary>
    public Course BestCourse()
    {
        var best = Fly(NoTarget, heldMps: default);
        best = BetterOf(best, Fly(NoTarget, _velocityMps));
        for (var target = 0; target < _targetCount; target++)
        {
            best = BetterOf(best, Fly(target, heldMps: default));
        }

        for (var direction = 0; direction < Directions; direction++)
        {
            var pushMps2 = Steering.RotateLeft(new Point(_limits.AccelerationMps2, 0), 360.0 * direction / Directions);
            best = BetterOf(best, Fly(NoTarget, _limits.Capped(_velocityMps + (pushMps2 * ShortBurnS))));
            best = BetterOf(best, Fly(NoTarget, _limits.Capped(_velocityMps + (pushMps2 * LongBurnS))));
        }

        return Course.Along(_origin, best.FirstMps);
    }

    private static Trial BetterOf(Trial best, Trial other) => other.Value > best.Value ? other : best;

    /// <summary>Flies one trial, which chases targets from the given one on. With no target it holds a velocity.</summary>
    private Trial Fly(int firstTarget, Point heldMps)
    {
        _targets.Restart();
        var target = firstTarget;
        var place = default(Point);
        var velocityMps = _velocityMps;
        var firstMps = heldMps;
        var value = 0.0;
        var discount = 1.0;
        for (var step = 0; step < _stepEndsS.Length; step++)
        {
            if (target != NoTarget && _targets.IsDone(target))
            {
                target = _targets.BestFrom(place, step);
            }

            var lengthS = LengthS(step);
            var wantedMps = target == NoTarget ? heldMps : ChaseMps(place, target, step);
            if (step == 0)
            {
                firstMps = wantedMps;
            }

            // It reaches the new velocity as soon as it can, and then holds it.
            var endMps = velocityMps.Toward(wantedMps, _limits.AccelerationMps2 * lengthS);
            var rampShare = velocityMps.DistanceTo(endMps) / (_limits.AccelerationMps2 * lengthS);
            var meanMps = endMps + ((velocityMps - endMps) * (rampShare / 2));
            place += meanMps * lengthS;
            velocityMps = endMps;

            var energyJ = _limits.Uav.Airframe.PowerW(_limits.AirspeedMps(meanMps)) * lengthS;
            value += discount * (_targets.Serve(place, step, lengthS) - (_mission.EnergyWeightBytesPerJ * energyJ));
            discount *= DiscountPerStep;
        }

        return new Trial(firstMps, value);
    }

    /// <summary>A target's own velocity, plus the fastest closing speed that the UAV can shed before it gets there.</summary>
    private Point ChaseMps(Point place, int target, int step)
    {
        var lengthS = LengthS(step);
        var targetStart = step == 0 ? _targets.StartOf(target) : _targets.PlaceOf(target, step - 1);
        var targetMps = (_targets.PlaceOf(target, step) - targetStart) * (1 / lengthS);
        var way = targetStart - place;
        var closingMps = Math.Min(way.LengthM / lengthS, Math.Sqrt(2 * ClosingShare * _limits.AccelerationMps2 * way.LengthM));
        return _limits.Capped(targetMps + (Steering.DirectionOf(way) * closingMps));
    }

    private double LengthS(int step) => _stepEndsS[step] - (step == 0 ? 0 : _stepEndsS[step - 1]);

    /// <summary>The velocity that a trial flight makes for first, and its value in weighted bytes.</summary>
    private readonly record struct Trial(Point FirstMps, double Value);
}
