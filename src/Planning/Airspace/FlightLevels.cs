using Fleet.Planning.Geometry;

namespace Fleet.Planning.Airspace;

/// <summary>
/// The altitudes at which a mission flies, and the ground that it flies over. Missions have their own clocks, and pause
/// and recover apart, so they cannot dodge each other slot by slot. Over shared ground they keep to different levels.
/// </summary>
[GenerateSerializer, Immutable, Alias("flight-levels")]
internal sealed record FlightLevels(
    [property: Id(0)] Area Ground,
    [property: Id(1)] LatLon? Origin,
    [property: Id(2)] double[] AltitudesM,
    [property: Id(3)] double SeparationM)
{
    /// <summary>The least that all these levels must rise to be separated from those of the other missions.</summary>
    public double LiftToClearM(IEnumerable<FlightLevels> others)
    {
        var conflicts = others.Where(SharesGroundWith).SelectMany(ConflictingLifts);

        // In rising order, each range that holds the lift so far pushes it to the top of that range.
        var liftM = 0.0;
        foreach (var (fromM, toM) in conflicts.Order())
        {
            if (liftM > fromM && liftM < toM)
            {
                liftM = toM;
            }
        }

        return liftM;
    }

    // The ranges of lift, ends excluded, that would bring one of these altitudes too close to one of the other's.
    private IEnumerable<(double FromM, double ToM)> ConflictingLifts(FlightLevels other)
    {
        var separationM = Math.Max(SeparationM, other.SeparationM);
        foreach (var theirsM in other.AltitudesM)
        {
            foreach (var oursM in AltitudesM)
            {
                var levelWithM = theirsM - oursM;
                yield return (levelWithM - separationM, levelWithM + separationM);
            }
        }
    }

    private bool SharesGroundWith(FlightLevels other)
    {
        var ourGround = Ground.Grown(Math.Max(SeparationM, other.SeparationM));
        return (Origin, other.Origin) switch
        {
            // Missions in metres share one plane.
            (null, null) => ourGround.Overlaps(other.Ground),
            ({ } ours, { } theirs) => ourGround.Overlaps(Reproject(other.Ground, new LocalPlane(theirs), new LocalPlane(ours))),

            // A mission in metres and one in degrees could be anywhere to each other, so they are taken to overlap.
            _ => true,
        };
    }

    // The smallest area on the target plane that holds the corners of an area on the source plane.
    private static Area Reproject(Area area, LocalPlane source, LocalPlane target)
    {
        Point[] corners = [area.At(0, 0), area.At(0, 1), area.At(1, 0), area.At(1, 1)];
        return Area.Around(corners.Select(corner => target.ToPoint(source.ToLatLon(corner))));
    }
}
