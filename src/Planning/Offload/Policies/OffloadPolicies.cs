using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload.Policies;

/// <summary>The offload policies by name: the default, Fleet's others, then those that this process has plugged in.</summary>
internal static class OffloadPolicies
{
    private static readonly Lock AddLock = new();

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

    /// <summary>The mission's policy.</summary>
    /// <exception cref="UnknownPolicyException">This process has none of that name.</exception>
    public static OffloadPolicy For(OffloadMission mission) => Find(mission)
        ?? throw new UnknownPolicyException($"This process has no policy called {mission.Policy}. Start it with its --plugin.");

    /// <summary>The mission's policy, or null if this process has none of that name.</summary>
    public static OffloadPolicy? Find(OffloadMission mission) => byName.GetValueOrDefault(mission.Policy)?.Invoke(mission);

    /// <summary>Plugs in a custom policy for the life of the process.</summary>
    /// <returns>False if the name is taken.</returns>
    public static bool TryAdd(CustomOffloadPolicy policy)
    {
        lock (AddLock)
        {
            var extended = new OrderedDictionary<string, Func<OffloadMission, OffloadPolicy>>(byName);
            var added = extended.TryAdd(policy.Name, mission => new PluggedPolicy(policy, mission));
            byName = extended;
            return added;
        }
    }
}
