namespace Fleet.Planning.Flight.Paths;

/// <summary>A part of one piece of a path, flown at a steady acceleration. One with equal ends is a hold.</summary>
internal readonly record struct SpeedRun(
    PathPiece Piece, double FromM, double ToM, double StartMps, double EndMps, double DurationS)
{
    // Gauss-Legendre quadrature on [0, 1].
    private static readonly (double Share, double Weight)[] Quadrature =
    [
        (0.046910077030668, 0.118463442528095),
        (0.230765344947158, 0.239314335249683),
        (0.5, 0.284444444444444),
        (0.769234655052842, 0.239314335249683),
        (0.953089922969332, 0.118463442528095),
    ];

    public static SpeedRun Moving(PathPiece piece, double fromM, double toM, double startMps, double endMps) =>
        new(piece, fromM, toM, startMps, endMps, 2 * (toM - fromM) / (startMps + endMps));

    public static SpeedRun Hold(PathPiece piece, double atM, double durationS) => new(piece, atM, atM, 0, 0, durationS);

    /// <summary>The time from the run's start until it reaches a distance along the path.</summary>
    public double TimeToS(double pathM)
    {
        if (pathM <= FromM)
        {
            return 0;
        }

        var share = Math.Min(1, (pathM - FromM) / (ToM - FromM));
        var speedMps = Math.Sqrt(double.Lerp(StartMps * StartMps, EndMps * EndMps, share));
        return 2 * share * (ToM - FromM) / (StartMps + speedMps);
    }

    /// <summary>Level power over the run's time, and the work against gravity where it climbs.</summary>
    public double EnergyJ(FlightModel model)
    {
        var climbJ = model.WeightN * Math.Max(0, Piece.Slope) * (ToM - FromM);
        var isSteady = StartMps == EndMps && Piece.Arc.CurvaturePerM == 0;
        if (isSteady)
        {
            return climbJ + (DurationS * model.PowerW(Piece.Arc.Direction * StartMps));
        }

        var meanW = 0.0;
        foreach (var (share, weight) in Quadrature)
        {
            var speedMps = double.Lerp(StartMps, EndMps, share);
            var pathM = FromM + (share * DurationS * (StartMps + speedMps) / 2);
            meanW += weight * model.PowerW(Piece.DirectionAt(pathM) * speedMps);
        }

        return climbJ + (DurationS * meanW);
    }
}
