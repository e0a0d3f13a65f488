// The flight of `auto`. A few times a second the mission spreads the UAVs over the demand, by pricing each one's targets by
// what the other servers could do for them. Each UAV then tries out flights to its targets, and takes the start of the best.
// Pricing costs targets × base stations.

using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Policies;

internal class Pursuit(OffloadMission mission) : FlightRule((int)Math.Max(1, Math.Round(ReplanS / mission.SlotS)))
{
    private const double ReplanS = 0.3;

    // What a target's work loses in worth if another UAV is nearer to it, and if a base station's link is as good as it can be.
    private const double RivalPrice = 0.5, StationPrice = 0.4;

    private readonly RateCurve _rates = mission.Radio.Rates;
    private readonly double _overheadBytesPerS =
        mission.Radio.Rates.BytesPerS(1 + mission.Uavs.Select(uav => uav.AltitudeM * uav.AltitudeM).DefaultIfEmpty().Min());

    public override bool NeedsTargets => true;

    public override TargetKind NearestTargets => TargetKind.Anywhere;

    public override double KeptShare => 0.2;

    // Less than a second's upload is worth less of a detour.
    public override double TargetWeight(ClientTask task) => NeedAssignment.WeightOf(task)
        * double.Lerp(0.5, 1, Math.Min(1, (task.NeedBytes > 0 ? task.NeedBytes : task.ResidualBytes) / _overheadBytesPerS));

    public override Ceilings TargetCeilings(double largestTaskBytes, double topPriority) =>
        NeedAssignment.CeilingsOf(topPriority);

    // A matching gives each UAV one client that the others must leave alone.
    public override void Share(OffloadRequest[][] targets, Antenna[] servers)
    {
        var taken = Matching.Best(Array.ConvertAll(
            targets, list => list.Select((target, rank) => new Offer(target.Client, target.Score, rank)).ToArray()));
        var (owners, nearestM2) = (new Dictionary<int, int>(), new Dictionary<int, double>());
        for (var uav = 0; uav < targets.Length; uav++)
        {
            owners[taken[uav]?.Client ?? -1] = uav;
            foreach (var target in targets[uav])
            {
                nearestM2[target.Client] = Math.Min(
                    SquaredM2(uav, target), nearestM2.GetValueOrDefault(target.Client, double.MaxValue));
            }
        }

        for (var uav = 0; uav < targets.Length; uav++)
        {
            targets[uav] = [.. targets[uav].Where(target => owners.GetValueOrDefault(target.Client, uav) == uav).Select(target =>
            {
                var rivalled = !owners.ContainsKey(target.Client) && SquaredM2(uav, target) > nearestM2[target.Client];
                var worth = (rivalled ? 1 - RivalPrice : 1) * (1 - (StationPrice * StationShare(target)));
                return target with { Weight = (float)(target.Weight * worth) };
            })];
        }

        double SquaredM2(int uav, OffloadRequest target) => servers[uav].Place.SquaredDistanceTo(target.Place);
    }

    public override Course Steer(Uav uav, UavBriefing briefing) => briefing.Targets.Length == 0
        ? Course.Hold
        : new TrialFlights(mission, uav, briefing, LookaheadSlots * mission.SlotS).Best();

    // The best base station's link to where the client will be in a second, as a share of a UAV's from overhead.
    private double StationShare(OffloadRequest target)
    {
        var (place, nearestM2) = (Forecast.PlaceOf(mission, target, 1), double.PositiveInfinity);
        foreach (var station in mission.BaseStations)
        {
            var groundM2 = place.SquaredDistanceTo(station.Place);
            nearestM2 = groundM2 <= station.RangeM * station.RangeM
                ? Math.Min(nearestM2, groundM2 + (station.HeightM * station.HeightM))
                : nearestM2;
        }

        return Math.Min(1, _rates.BytesPerS(1 + nearestM2) / _overheadBytesPerS);
    }
}
