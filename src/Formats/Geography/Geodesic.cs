using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>Shortest lines on the WGS 84 ellipsoid, between places up to about 1,000 km apart.</summary>
internal static class Geodesic
{
    public const double MeanRadiusM = LocalPlane.EquatorRadiusM * (1 - (LocalPlane.Flattening / 3));

    /// <summary>
    /// Returns the distance as the exact chord, bent to the Earth's mean radius. Up to 200 km, that is within a millionth of the
    /// true length.
    /// </summary>
    public static double DistanceM(LatLon from, LatLon to)
    {
        var chordM = new LocalPlane(from).ChordM(to);
        var halfAngle = Math.Asin(Math.Min(1, chordM / (2 * MeanRadiusM)));
        return 2 * MeanRadiusM * halfAngle;
    }

    /// <summary>
    /// Returns the places that cut the line into steps of about the given length or less. They leave out
    /// <paramref name="from"/>, and end with <paramref name="to"/>.
    /// </summary>
    public static IEnumerable<LatLon> Steps(LatLon from, LatLon to, double maxStepM)
    {
        var plane = new LocalPlane(from);
        var stepCount = (int)Math.Ceiling(plane.ChordM(to) / maxStepM);
        for (var step = 1; step < stepCount; step++)
        {
            var share = (double)step / stepCount;
            yield return plane.ToLatLon(plane.ToPoint(to) * share);
        }

        yield return to;
    }
}
