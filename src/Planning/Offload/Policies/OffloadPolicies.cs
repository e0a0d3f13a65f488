namespace Fleet.Planning.Offload.Policies;

/// <summary>The offload policies by name, the default first.</summary>
internal static class OffloadPolicies
{
    private static readonly OrderedDictionary<string, Func<OffloadMission, OffloadPolicy>> ByName = new()
    {
        ["auto"] = Mutaa,
        ["mutaa"] = Mutaa,
        ["single"] = mission => new PrimalDual(new TrajectoryDesign(mission, lookaheadSlots: 1)),
        ["round-robin"] = mission => new EvenShares(new TrajectoryDesign(mission, mission.LookaheadSlots)),
        ["hotspot"] = mission => new EvenShares(new HotspotFlight(mission)),
    };

    public static IReadOnlyList<string> Names => ByName.Keys;

    public static OffloadPolicy For(OffloadMission mission) => ByName[mission.Policy](mission);

    private static PrimalDual Mutaa(OffloadMission mission) => new(new TrajectoryDesign(mission, mission.LookaheadSlots));
}
