using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>Shortest lines on the WGS 84 ellipsoid, between places up to about 1,000 km apart.</summary>
internal static class Geodesic
{
    public const double MeanRadiusM = LocalPlane.EquatorRadiusM * (1 - (LocalPlane.Flattening / 3));

    /// <summary>
    /// The exact chord, bent to the Earth's mean radius. That is within a millionth of the length up to 200 km.
    /// </summary>
    public static double DistanceM(LatLon from, LatLon to) =>
        2 * MeanRadiusM * Math.Asin(Math.Min(1, new LocalPlane(from).ChordM(to) / (2 * MeanRadiusM)));

    /// <summary>
    /// The places after <paramref name="from"/> that cut the line into steps of about the given length or less.
    /// </summary>
    public static IEnumerable<LatLon> Steps(LatLon from, LatLon to, double longestM)
    {
        var plane = new LocalPlane(from);
        var count = (int)Math.Ceiling(plane.ChordM(to) / longestM);
        for (var step = 1; step < count; step++)
        {
            yield return plane.ToLatLon(plane.ToPoint(to) * ((double)step / count));
        }

        yield return to;
    }
}
