using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Paths;

/// <summary>The shapes of the shortest ways to a place.</summary>
internal static class DirectWay
{
    // A turn or a line that is shorter than this is left out.
    private const double MinLengthM = 1e-6;

    /// <param name="fromM">The distance along the path at which the line starts.</param>
    public static PathPiece Line(Point from, Point to, double fromM)
    {
        var lengthM = from.DistanceTo(to);
        return new PathPiece(new Arc(from, (to - from) * (1 / lengthM), CurvaturePerM: 0), fromM, fromM + lengthM);
    }

    /// <summary>
    /// A straight run of some length, a turn of a given radius until the UAV heads for a place, and a line to it.
    /// </summary>
    public static List<PathPiece> RunOutTurnAndLine(Arc runOut, double runOutM, Point to, double radiusM)
    {
        var pieces = new List<PathPiece>();
        var flownM = runOutM > MinLengthM ? runOutM : 0;
        if (flownM > 0)
        {
            pieces.Add(new PathPiece(runOut, 0, flownM));
        }

        var (from, direction, _) = runOut.From(flownM);

        // It turns toward the place, unless the place lies inside that circle.
        var side = Arc.TurnBetween(direction, to - from) >= 0 ? 1 : -1;
        var toCentre = Arc.Rotated(direction, Math.PI / 2) * radiusM;
        if ((from + (toCentre * side)).DistanceTo(to) < radiusM)
        {
            side = -side;
        }

        // The line leaves the circle at the tangent that passes through the place.
        var centre = from + (toCentre * side);
        var tangentAngle = Math.Acos(Math.Min(1, radiusM / centre.DistanceTo(to)));
        var turn = (side * Arc.TurnBetween(from - centre, to - centre)) - tangentAngle;
        while (turn * radiusM < -MinLengthM)
        {
            turn += Math.Tau;
        }

        var circle = new Arc(from, direction, side / radiusM);
        var turnM = turn * radiusM > MinLengthM ? turn * radiusM : 0;
        if (turnM > 0)
        {
            pieces.Add(new PathPiece(circle, flownM, flownM + turnM));
        }

        if (pieces.Count == 0 || circle.PlaceAt(turnM).DistanceTo(to) > MinLengthM)
        {
            pieces.Add(Line(circle.PlaceAt(turnM), to, flownM + turnM));
        }

        return pieces;
    }
}
