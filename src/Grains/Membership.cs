namespace Fleet.Grains;

/// <summary>Reads Orleans' view of the cluster.</summary>
internal static class Membership
{
    /// <summary>The addresses of the silos that take work. A restarted silo has a new one.</summary>
    public static IEnumerable<string> ActiveSilos(this IClusterMembershipService membership) =>
        membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress.ToParsableString());
}
