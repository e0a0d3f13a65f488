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
        var barred = others.Where(SharesGroundWith).SelectMany(other =>
            from theirsM in other.AltitudesM
            from oursM in AltitudesM
            let gapM = Math.Max(SeparationM, other.SeparationM)
            select (AboveM: theirsM - oursM - gapM, BelowM: theirsM - oursM + gapM));
        return barred.Order().Aggregate(0.0, (liftM, span) => liftM > span.AboveM && liftM < span.BelowM ? span.BelowM : liftM);
    }

    // Missions in metres share one plane. One in metres and one in degrees could be anywhere to each other.
    private bool SharesGroundWith(FlightLevels other)
    {
        var ground = Ground.Grown(Math.Max(SeparationM, other.SeparationM));
        if (Origin is not { } ours || other.Origin is not { } theirs)
        {
            return Origin != other.Origin || ground.Overlaps(other.Ground);
        }

        var (here, there, box) = (new LocalPlane(ours), new LocalPlane(theirs), other.Ground);
        Point[] corners = [box.At(0, 0), box.At(0, 1), box.At(1, 0), box.At(1, 1)];
        return ground.Overlaps(Area.Around(corners.Select(corner => here.ToPoint(there.ToLatLon(corner)))));
    }
}
