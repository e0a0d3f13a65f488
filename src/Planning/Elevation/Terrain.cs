using Fleet.Planning.Geometry;

namespace Fleet.Planning.Elevation;

/// <summary>
/// The height of the ground under a mission, on the mission's plane. The plane is cut into square patches, and only those
/// that the flight can reach are held. Each keeps the map's own samples, so nothing is lost to resampling.
/// </summary>
[GenerateSerializer, Immutable, Alias("terrain")]
internal sealed class Terrain
{
    /// <summary>With the 0.25 m that finding the ground can add, this leaves an autopilot over 2 m of a limit of 5 m.</summary>
    public const double UsualMaxDipM = 2.5;

    /// <summary>The file or folder that it was read from, for messages.</summary>
    [Id(0)]
    public required string Source { get; init; }

    /// <summary>Where the plane touches the Earth, for messages.</summary>
    [Id(1)]
    public required LatLon Origin { get; init; }

    /// <summary>The distance between the samples of the finest map.</summary>
    [Id(2)]
    public required double CellM { get; init; }

    /// <summary>The side of a patch.</summary>
    [Id(3)]
    public required double PatchM { get; init; }

    /// <summary>
    /// The grids of each patch, the preferred one first. A patch has several where maps on different grids meet, and none
    /// where it is off the map.
    /// </summary>
    [Id(4)]
    public required Dictionary<Patch, HeightGrid[]> Patches { get; init; }

    /// <summary>What was read, in words.</summary>
    [Id(5)]
    public string? Description { get; init; }

    /// <summary>How far below the ground <see cref="ProfileAlong"/> may go. A very low flight has less than the usual.</summary>
    [Id(6)]
    public double MaxDipM { get; init; } = UsualMaxDipM;

    /// <summary>What it adds to its mission's load: 1 for about 100 bytes.</summary>
    public long Load => Patches.Values.Sum(grids => 1 + grids.Sum(grid => 1L + (grid.HeightsM.Length * sizeof(float) / 100)));

    /// <summary>The ground's height above sea level at a place.</summary>
    /// <exception cref="TerrainGapException">The place is in a void or off the map.</exception>
    public double ElevationM(Point place) =>
        FindElevationM(place) ?? throw new TerrainGapException($"the flight {DescribeGap(place)}.");

    /// <summary>The ground's height above sea level at a place, or null if it is not known.</summary>
    public double? FindElevationM(Point place)
    {
        foreach (var grid in GridsAt(place) ?? [])
        {
            var elevationM = grid.ElevationM(place);
            if (double.IsFinite(elevationM))
            {
                return elevationM;
            }
        }

        return null;
    }

    /// <summary>Says why a place has no height, and where it is, in words that follow a subject such as "the route".</summary>
    public string DescribeGap(Point place)
    {
        var degrees = new LocalPlane(Origin).ToLatLon(place);
        var at = $"at lat {degrees.Lat:F6}, lon {degrees.Lon:F6}";
        if (GridsAt(place) is not { } grids)
        {
            return $"goes beyond the part of {Source} that was read for the scenario's own airframe and places, {at}";
        }

        var voided = grids.FirstOrDefault(grid => double.IsNaN(grid.ElevationM(place)));
        return voided is null ? $"is off the map of {Source} {at}" : $"is over a void in {voided.File} {at}";
    }

    /// <summary>
    /// A line with few breakpoints that an aircraft can follow over the ground along a path. It starts and ends at the ground's
    /// own height. A path of no length gives one breakpoint.
    /// </summary>
    /// <param name="placeAt">Gives the place at a distance along the path.</param>
    /// <param name="preferredSlope">The line is steeper only where this would lift it more than 20 m above the ground.</param>
    /// <param name="toleranceM">How much higher still the line may be, to have fewer breakpoints.</param>
    /// <param name="maxDipM">How far below the ground the line may be, if that is less than <see cref="MaxDipM"/>.</param>
    /// <exception cref="TerrainGapException">The path crosses a void or leaves the map.</exception>
    public GroundProfile ProfileAlong(
        Func<double, Point> placeAt, double lengthM, double preferredSlope, double toleranceM = 4, double maxDipM = UsualMaxDipM)
    {
        var ground = GroundSurvey.Along(alongM => ElevationM(placeAt(alongM)), lengthM, CellM);
        return TerrainFollowing.LineOver(ground, preferredSlope, toleranceM, Math.Min(maxDipM, MaxDipM));
    }

    private HeightGrid[]? GridsAt(Point place) => Patches.GetValueOrDefault(Patch.At(place, PatchM));
}

/// <summary>A square of the plane, counted east and north from the one whose south-west corner is the origin.</summary>
[GenerateSerializer, Immutable, Alias("terrain-patch")]
internal readonly record struct Patch([property: Id(0)] int East, [property: Id(1)] int North)
{
    public static Patch At(Point place, double sideM) =>
        new((int)Math.Floor(place.XM / sideM), (int)Math.Floor(place.YM / sideM));

    public Area ToArea(double sideM) => new(new Point(East * sideM, North * sideM), sideM, sideM);

    // The default hash gives many patches of a slanting strip the same value.
    public override int GetHashCode() => HashCode.Combine(East, North);
}
