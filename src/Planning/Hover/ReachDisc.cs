using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>The disc of hover places from which a device can meet its deadline.</summary>
internal readonly record struct ReachDisc(Point Centre, double RadiusM)
{
    /// <summary>How far a place is beyond the rim. It is negative inside the disc.</summary>
    public double OutsideM(Point place) => Centre.DistanceTo(place) - RadiusM;

    /// <summary>The two places where the rims cross. There are none if the discs are apart, or if one holds the other.</summary>
    public Point[] CrossingsWith(ReachDisc other)
    {
        var apartM = Centre.DistanceTo(other.Centre);
        if (apartM > RadiusM + other.RadiusM || apartM <= Math.Abs(RadiusM - other.RadiusM))
        {
            return [];
        }

        // The crossings are the ends of a chord that stands at a right angle to the line between the centres.
        var toChordM = ((apartM * apartM) + (RadiusM * RadiusM) - (other.RadiusM * other.RadiusM)) / (2 * apartM);
        var halfChordM = Math.Sqrt(Math.Max(0, (RadiusM * RadiusM) - (toChordM * toChordM)));
        var toOther = other.Centre - Centre;
        var chordMiddle = Centre + (toOther * (toChordM / apartM));
        var halfChord = new Point(-toOther.YM, toOther.XM) * (halfChordM / apartM);
        return [chordMiddle + halfChord, chordMiddle - halfChord];
    }
}
