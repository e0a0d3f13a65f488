namespace Fleet.Planning.Elevation;

/// <summary>Heights above sea level at rising distances along a path, from 0 to its length, joined by straight lines.</summary>
internal sealed record GroundProfile(double[] DistancesM, double[] ElevationsM)
{
    /// <summary>The height at a distance. Beyond the ends it stays level.</summary>
    public double ElevationM(double alongM)
    {
        var found = Array.BinarySearch(DistancesM, Math.Clamp(alongM, DistancesM[0], DistancesM[^1]));
        if (found >= 0)
        {
            return ElevationsM[found];
        }

        var next = ~found;
        var share = (alongM - DistancesM[next - 1]) / (DistancesM[next] - DistancesM[next - 1]);
        return double.Lerp(ElevationsM[next - 1], ElevationsM[next], share);
    }
}
