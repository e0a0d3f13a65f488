using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload.Policies;

/// <summary>The offload policies by name: the default, Fleet's others, then those that this process has plugged in.</summary>
internal static class OffloadPolicies
{
    private static readonly Lock Adding = new();

    // Replaced whole when a policy is added, so that readers need no lock.
    private static volatile OrderedDictionary<string, Func<OffloadMission, OffloadPolicy>> byName = new()
    {
        ["auto"] = mission => new NeedAssignment(mission),
        ["mutaa"] = mission => new PrimalDual(new TrajectoryDesign(mission, mission.LookaheadSlots)),
        ["single"] = mission => new PrimalDual(new TrajectoryDesign(mission, lookaheadSlots: 1)),
        ["round-robin"] = mission => new EvenShares(new TrajectoryDesign(mission, mission.LookaheadSlots)),
        ["hotspot"] = mission => new EvenShares(new HotspotFlight(mission)),
    };

    public static IReadOnlyList<string> Names => byName.Keys;

    public static OffloadPolicy For(OffloadMission mission) => Find(mission)
        ?? throw new UnknownPolicyException($"This process has no policy called {mission.Policy}. Start it with its --plugin.");

    public static OffloadPolicy? Find(OffloadMission mission) => byName.GetValueOrDefault(mission.Policy)?.Invoke(mission);

    /// <returns>False if the name is taken.</returns>
    public static bool TryAdd(CustomOffloadPolicy policy)
    {
        lock (Adding)
        {
            var more = new OrderedDictionary<string, Func<OffloadMission, OffloadPolicy>>(byName);
            var added = more.TryAdd(policy.Name, mission => new PluggedPolicy(policy, mission));
            byName = more;
            return added;
        }
    }
}
