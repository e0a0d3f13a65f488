// The flight of `auto`. A few times a second the mission spreads the UAVs over the demand, by pricing each one's targets by
// what the other servers could do for them. Each UAV then tries out flights to its targets, and takes the start of the best.
// Pricing costs targets × base stations.

using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Policies;

/// <summary>The flight of the policy <c>auto</c>, and of a custom policy that does not steer.</summary>
internal class Pursuit(OffloadMission mission) : FlightRule((int)Math.Max(1, Math.Round(ReplanS / mission.SlotS)))
{
    private const double ReplanS = 0.3;

    // The share of its worth that a target's work loses if another UAV is nearer to it.
    private const double RivalPrice = 0.5;

    // The share that it loses if, this much later, a base station's link to it is as fast as a UAV's from overhead.
    private const double BaseStationPrice = 0.4;
    private const double BaseStationForecastS = 1;

    // Less than a second's upload is worth less of a detour: down to this share, for next to no work.
    private const double MinDetourWorth = 0.5;

    private readonly RateCurve _rates = mission.Radio.Rates;
    private readonly double _overheadBytesPerS = OverheadBytesPerS(mission);

    public override bool NeedsTargets => true;

    public override TargetKind NearestTargets => TargetKind.Anywhere;

    public override double ReservedRangeShare => 0.2;

    protected OffloadMission Mission => mission;

    public override double TargetWeight(ClientTask task)
    {
        var wantedBytes = task.NeedBytes > 0 ? task.NeedBytes : task.ResidualBytes;
        var uploadS = wantedBytes / _overheadBytesPerS;
        return NeedAssignment.WeightOf(task) * double.Lerp(MinDetourWorth, 1, Math.Min(1, uploadS));
    }

    public override Ceilings TargetCeilings(double maxResidualBytes, double maxPriority) =>
        NeedAssignment.CeilingsOf(maxPriority);

    /// <summary>Gives each UAV one client that the others must leave alone, and prices the targets that it keeps.</summary>
    public override void ShareTargets(OffloadRequest[][] targets, Antenna[] servers)
    {
        var owners = MatchOwners(targets);
        var nearestM2 = SquaredDistancesToNearestUav(targets, servers);
        for (var uav = 0; uav < targets.Length; uav++)
        {
            var kept = new OffloadRequest[targets[uav].Length];
            var keptCount = 0;
            foreach (var target in targets[uav])
            {
                var isOwned = owners.TryGetValue(target.Client, out var owner);
                if (isOwned && owner != uav)
                {
                    continue;
                }

                var hasNearerRival = !isOwned && servers[uav].Place.SquaredDistanceTo(target.Place) > nearestM2[target.Client];
                kept[keptCount] = Priced(target, hasNearerRival);
                keptCount++;
            }

            Array.Resize(ref kept, keptCount);
            targets[uav] = kept;
        }
    }

    public override Course Steer(Uav uav, UavBriefing briefing)
    {
        if (briefing.Targets.Length == 0)
        {
            return Course.Hold;
        }

        if (!uav.Airframe.CanHover)
        {
            return new WingTrials(mission, uav, briefing).BestCourse();
        }

        var firstStepS = LookaheadSlots * mission.SlotS;
        return uav.HasMomentum
            ? new MomentumTrials(mission, uav, briefing, firstStepS).BestCourse()
            : new TrialFlights(mission, uav, briefing, firstStepS).BestCourse();
    }

    /// <summary>The rate to a client right under the lowest UAV.</summary>
    private static double OverheadBytesPerS(OffloadMission mission)
    {
        var squaredAltitudeM2 = mission.Uavs.Select(uav => uav.AltitudeM * uav.AltitudeM).DefaultIfEmpty().Min();
        return mission.Radio.Rates.BytesPerS(1 + squaredAltitudeM2);
    }

    /// <summary>Matches UAVs to targets for the greatest total score, and returns the UAV of each matched client.</summary>
    private static Dictionary<int, int> MatchOwners(OffloadRequest[][] targets)
    {
        var offers = Array.ConvertAll(
            targets, ofUav => ofUav.Select((target, rank) => new Offer(target.Client, target.Score, rank)).ToArray());
        var taken = Matching.Best(offers);
        var owners = new Dictionary<int, int>();
        for (var uav = 0; uav < taken.Length; uav++)
        {
            if (taken[uav] is { } offer)
            {
                owners[offer.Client] = uav;
            }
        }

        return owners;
    }

    /// <summary>For each client, the squared ground distance to the nearest of the UAVs that have it as a target.</summary>
    private static Dictionary<int, double> SquaredDistancesToNearestUav(OffloadRequest[][] targets, Antenna[] servers)
    {
        var nearestM2 = new Dictionary<int, double>();
        for (var uav = 0; uav < targets.Length; uav++)
        {
            foreach (var target in targets[uav])
            {
                var squaredM2 = servers[uav].Place.SquaredDistanceTo(target.Place);
                nearestM2[target.Client] = Math.Min(squaredM2, nearestM2.GetValueOrDefault(target.Client, double.MaxValue));
            }
        }

        return nearestM2;
    }

    /// <summary>A target with its weight lowered for what other servers could do for it.</summary>
    private OffloadRequest Priced(OffloadRequest target, bool hasNearerRival)
    {
        var afterRival = hasNearerRival ? 1 - RivalPrice : 1;
        var afterBaseStations = 1 - (BaseStationPrice * BaseStationRateShare(target));
        return target with { Weight = (float)(target.Weight * (afterRival * afterBaseStations)) };
    }

    /// <summary>The best base station's rate to where a client will soon be, as a share of a UAV's from overhead.</summary>
    private double BaseStationRateShare(OffloadRequest target)
    {
        var place = Forecast.PlaceOf(mission, target, BaseStationForecastS);
        var shortestM2 = double.PositiveInfinity;
        foreach (var station in mission.BaseStations)
        {
            var groundM2 = place.SquaredDistanceTo(station.Place);
            if (groundM2 <= station.RangeM * station.RangeM)
            {
                shortestM2 = Math.Min(shortestM2, groundM2 + (station.HeightM * station.HeightM));
            }
        }

        return Math.Min(1, _rates.BytesPerS(1 + shortestM2) / _overheadBytesPerS);
    }
}
