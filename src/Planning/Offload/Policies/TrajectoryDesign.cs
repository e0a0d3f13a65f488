// The trajectory design algorithm (TDA) of Ye et al. 2022, "MUTAA". For each slot of a look-ahead window, step toward the target
// with the most rate × residual work, and take off what it would have uploaded. Then shorten that path to a straight
// line to where it ends. Targets stay where they were last reported. Costs window × targets.

using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Policies;

internal sealed class TrajectoryDesign(OffloadMission mission, int lookaheadSlots) : FlightRule(lookaheadSlots)
{
    private readonly RateCurve _rates = mission.Radio.Rates;

    public override bool NeedsTargets => true;

    public override Course Steer(Uav uav, UavBriefing briefing)
    {
        var (place, targets) = (briefing.Place, briefing.Targets);
        var residualBytes = Array.ConvertAll(targets, target => target.ResidualBytes);
        var end = place;
        for (var step = 0; step < LookaheadSlots && residualBytes.Any(bytes => bytes > 0); step++)
        {
            var best = Enumerable.Range(0, targets.Length).MaxBy(target => LinkBytes(target) * residualBytes[target]);
            if (end.DistanceTo(targets[best].Place) <= uav.RangeM)
            {
                residualBytes[best] -= LinkBytes(best);
            }

            end = end.Toward(targets[best].Place, uav.MaxSpeedMps * mission.SlotS);
        }

        return new Course(end, place.DistanceTo(end) / (LookaheadSlots * mission.SlotS));

        double LinkBytes(int target) => mission.SlotS
            * _rates.BytesPerS(Math.Max(1, end.SquaredDistanceTo(targets[target].Place) + (uav.AltitudeM * uav.AltitudeM)));
    }
}
