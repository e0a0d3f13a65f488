// The trajectory design algorithm (TDA) of Ye et al. 2022, "MUTAA". For each slot of a look-ahead window, step toward the target
// with the most rate × residual work, and take off what it would have uploaded. Then shorten that path to a straight
// line to where it ends. Targets stay where they were last reported. Costs window × targets.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Policies;

/// <summary>The flight of the policies <c>mutaa</c>, <c>single</c> and <c>round-robin</c>.</summary>
internal sealed class TrajectoryDesign(OffloadMission mission, int lookaheadSlots) : FlightRule(lookaheadSlots)
{
    private readonly RateCurve _rates = mission.Radio.Rates;

    public override bool NeedsTargets => true;

    public override Course Steer(Uav uav, UavBriefing briefing)
    {
        var targets = briefing.Targets;
        var residualBytes = Array.ConvertAll(targets, target => target.ResidualBytes);
        var pathEnd = briefing.Place;
        var goal = briefing.Place;
        for (var step = 0; step < LookaheadSlots && residualBytes.Any(bytes => bytes > 0); step++)
        {
            var best = Enumerable.Range(0, targets.Length)
                .MaxBy(target => LinkBytes(uav, pathEnd, targets[target].Place) * residualBytes[target]);
            goal = targets[best].Place;
            if (pathEnd.DistanceTo(goal) <= uav.RangeM)
            {
                residualBytes[best] -= LinkBytes(uav, pathEnd, goal);
            }

            pathEnd = pathEnd.Toward(goal, uav.MaxSpeedMps * mission.SlotS);
        }

        var windowS = LookaheadSlots * mission.SlotS;
        var speedMps = briefing.Place.DistanceTo(pathEnd) / windowS;
        var isOnStation = uav.Airframe.CanHover && pathEnd.DistanceTo(goal) <= uav.RangeM;
        if (!uav.HasMomentum || isOnStation)
        {
            return new Course(pathEnd, speedMps);
        }

        // A multirotor that had to be able to stop within each window would crawl to a far target, and a fixed wing could not
        // turn to a place so near. For them the line runs on as far as the target is.
        var onward = Steering.DirectionOf(pathEnd - briefing.Place) * pathEnd.DistanceTo(goal);
        return new Course(pathEnd + onward, speedMps);
    }

    /// <summary>What a link would carry in a whole slot, in range or not.</summary>
    private double LinkBytes(Uav uav, Point uavPlace, Point clientPlace)
    {
        var squaredLinkM2 = uavPlace.SquaredDistanceTo(clientPlace) + (uav.AltitudeM * uav.AltitudeM);
        return mission.SlotS * _rates.BytesPerS(Math.Max(1, squaredLinkM2));
    }
}
