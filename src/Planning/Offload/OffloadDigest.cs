using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>The facts that make up an offload mission's <see cref="Digest"/>. Their order is part of the digest.</summary>
internal static class OffloadDigest
{
    /// <summary>Chains one slot onto the digest of those before it.</summary>
    public static string AfterSlot(string digestSoFar, UavState[] uavs, Grant[] grants, long localBytes)
    {
        var digest = new Digest(digestSoFar).Add(localBytes);
        foreach (var uav in uavs)
        {
            digest.Add(uav.Place.XM).Add(uav.Place.YM).Add((long)uav.Phase).Add(uav.EnergyJ);
        }

        foreach (var grant in grants)
        {
            digest.Add(grant.Client).Add(grant.Server).Add(grant.Bytes);
        }

        return digest.Seal();
    }

    /// <summary>Chains the work that each client has left onto the digest of all slots.</summary>
    public static string AtEnd(string digestSoFar, BlockReport[] blocks)
    {
        // This is a sum of hashes, which is meant to wrap around.
        var fingerprint = 0L;
        foreach (var block in blocks)
        {
            fingerprint += block.Totals.Fingerprint;
        }

        return new Digest(digestSoFar).Add(fingerprint).Seal();
    }
}
