using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Paths;

/// <summary>A straight or circular piece of a path, over ground that rises or falls evenly.</summary>
/// <param name="FromM">The distance along the path at which it starts.</param>
internal sealed record PathPiece(Arc Arc, double FromM, double ToM)
{
    /// <summary>Whether the path has a corner at its start, where only a UAV at rest can turn.</summary>
    public bool StartsAtCorner { get; init; }

    /// <summary>The height above sea level of the line that the UAV follows over the ground, at the piece's start.</summary>
    public double GroundM { get; init; }

    /// <summary>Metres of climb for each metre flown.</summary>
    public double Slope { get; init; }

    /// <summary>The least ground speed. It is above 0 only for a fixed wing.</summary>
    public double MinMps { get; init; }

    /// <summary>The greatest ground speed that airspeed, the turn and the climb rate all allow.</summary>
    public double MaxMps { get; init; }

    /// <summary>The ground speed within those limits that takes the least energy per metre.</summary>
    public double CruiseMps { get; init; }

    /// <summary>The acceleration along the piece that its turn leaves.</summary>
    public double AccelerationMps2 { get; init; }

    public double LengthM => ToM - FromM;

    public Point PlaceAt(double pathM) => Arc.PlaceAt(pathM - FromM);

    public Point DirectionAt(double pathM) => Arc.DirectionAt(pathM - FromM);

    public double GroundAtM(double pathM) => GroundM + (Slope * (pathM - FromM));

    /// <summary>The part between two distances along the path.</summary>
    public PathPiece Between(double fromM, double toM) => this with
    {
        Arc = Arc.From(fromM - FromM),
        FromM = fromM,
        ToM = toM,
        StartsAtCorner = StartsAtCorner && fromM == FromM,
        GroundM = GroundAtM(fromM),
    };
}
