namespace Fleet.Planning.Corridor.Speed;

/// <summary>A point on the diagram of position against time.</summary>
internal readonly record struct Knot(double TimeS, double PositionM)
{
    public double SpeedToMps(Knot next) => (next.PositionM - PositionM) / (next.TimeS - TimeS);

    /// <summary>Whether going straight past the middle knot changes nothing but rounding.</summary>
    public static bool IsRedundant(Knot before, Knot middle, Knot after)
    {
        var sliverS = Tolerance.SliverS(after.TimeS);
        var firstS = middle.TimeS - before.TimeS;
        var secondS = after.TimeS - middle.TimeS;
        if (Math.Min(firstS, secondS) <= sliverS)
        {
            return true;
        }

        // The cross product over the whole distance is how much sooner or later the straight line passes the middle position.
        var firstM = middle.PositionM - before.PositionM;
        var secondM = after.PositionM - middle.PositionM;
        return Math.Abs((firstS * secondM) - (secondS * firstM)) <= sliverS * (firstM + secondM);
    }
}
