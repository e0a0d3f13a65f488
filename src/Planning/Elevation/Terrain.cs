using Fleet.Planning.Geometry;

namespace Fleet.Planning.Elevation;

/// <summary>The height of the ground under a mission, on the mission's plane.</summary>
[GenerateSerializer, Immutable, Alias("terrain")]
internal sealed class Terrain
{
    /// <summary>The ground's height above sea level at a place.</summary>
    public double ElevationM(Point place) => throw new NotImplementedException($"{this} {place}");

    /// <summary>A line that an aircraft can follow over the ground along a path.</summary>
    /// <param name="placeAt">Gives the place at a distance along the path.</param>
    public GroundProfile ProfileAlong(Func<double, Point> placeAt, double lengthM, double preferredSlope) =>
        throw new NotImplementedException($"{this} {placeAt} {lengthM} {preferredSlope}");
}

/// <summary>Heights above sea level at rising distances along a path, from 0 to its length, joined by straight lines.</summary>
internal sealed record GroundProfile(double[] DistancesM, double[] ElevationsM);
