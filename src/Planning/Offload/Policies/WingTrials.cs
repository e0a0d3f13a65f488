// The look ahead of a fixed wing, over about one lap of its circle. A trial flight circles, or makes passes over one target until
// its work is done and then over the next best. It is steered as the UAV itself is, in longer steps, and serves the best target
// in range all the way. A plan costs targets × steps vector operations.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>One plan of a UAV that has at least one target. Within it, places are measured from the UAV's own.</summary>
internal sealed class WingTrials
{
    private const int NoTarget = TargetLanes.NoTarget;
    private const int Steps = 24;
    private const double DiscountPerStep = 0.93;

    // A step is this many radii of the UAV's circle long, so that the steps cover a lap and the line-up after it.
    private const double StepRadii = 0.33;

    private readonly OffloadMission _mission;
    private readonly UavLimits _limits;
    private readonly UavBriefing _briefing;
    private readonly TargetLanes _targets;
    private readonly int _stepCount;

    public WingTrials(OffloadMission mission, Uav uav, UavBriefing briefing)
    {
        var slotLimits = UavLimits.Of(mission, uav);
        var stepS = StepRadii * slotLimits.CircleRadiusM(slotLimits.LoiterMps) / (slotLimits.LoiterMps + slotLimits.WindSpeedMps);
        _mission = mission;
        _limits = new UavLimits(uav, mission.Wind, stepS);
        _briefing = briefing;
        _stepCount = (int)Math.Clamp(Forecast.RemainingS(mission, briefing.Slot) / stepS, 1, Steps);
        double[] stepEndsS = [.. Enumerable.Range(1, _stepCount).Select(step => step * stepS)];
        _targets = new TargetLanes(mission, uav, briefing.Place, briefing.Targets, stepEndsS);
    }

    /// <summary>The course of the best trial. If none reaches a target in time, it makes for the first at cruise speed.</summary>
    public Course BestCourse()
    {
        var bestTarget = 0;
        var bestWorth = 0.0;

        // A fixed wing that was lost has no velocity to plan from until it is cleared again.
        for (var target = 0; target < _briefing.Targets.Length && _briefing.VelocityMps != default; target++)
        {
            var worth = WorthOf(target);
            if (worth > bestWorth)
            {
                bestTarget = target;
                bestWorth = worth;
            }
        }

        var way = MeetingPlace(from: default, bestTarget, step: 0);
        var airspeedMps = bestWorth > 0 ? _limits.LoiterMps : Math.Max(_limits.LoiterMps, _limits.Uav.Airframe.CruiseSpeedMps);
        return new Course(_briefing.Place + way, _limits.GroundSpeedMps(Steering.DirectionOf(way), airspeedMps));
    }

    /// <summary>The worth of one trial's work. All trials fly at the same airspeed, and so take the same energy.</summary>
    private double WorthOf(int firstTarget)
    {
        _targets.Restart();
        var target = firstTarget;
        var place = default(Point);
        var velocityMps = _briefing.VelocityMps;
        var worth = 0.0;
        var discount = 1.0;
        for (var step = 0; step < _stepCount; step++)
        {
            target = _targets.IsDone(target) ? _targets.BestFrom(place, step) : target;
            if (target == NoTarget)
            {
                break;
            }

            var way = MeetingPlace(place, target, step) - place;
            velocityMps = WingSteering.Pursue(_limits, velocityMps, way, _limits.LoiterMps, _limits.LoiterMps, isLanding: false);
            place += velocityMps * _limits.SlotS;
            worth += discount * _targets.Serve(place, step, _limits.SlotS);
            discount *= DiscountPerStep;
        }

        return worth;
    }

    /// <summary>Where a target will be once the UAV has flown as far as the target now is.</summary>
    private Point MeetingPlace(Point from, int target, int step)
    {
        var client = _briefing.Targets[target];
        var flightS = from.DistanceTo(_targets.PlaceOf(target, step)) / _limits.LoiterMps;
        return Forecast.PlaceOf(_mission, client, (step * _limits.SlotS) + flightS) - _briefing.Place;
    }
}
