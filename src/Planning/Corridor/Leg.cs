namespace Fleet.Planning.Corridor;

/// <summary>
/// A stretch of the route flown at one speed or, in real conditions, at one acceleration. A hover has equal ends; so has a
/// climb, which gives the new altitude.
/// </summary>
/// <param name="AltitudeM">Above the ground.</param>
[GenerateSerializer, Immutable, Alias("corridor-leg")]
internal readonly record struct Leg(
    [property: Id(0)] double FromM,
    [property: Id(1)] double ToM,
    [property: Id(2)] double StartS,
    [property: Id(3)] double EndS,
    [property: Id(4)] double AltitudeM)
{
    // Speeds and accelerations that differ by less than this are the same.
    private const double Rounding = 1e-9;

    /// <summary>The acceleration along the route. It is 0 in the papers' flights.</summary>
    [Id(5)]
    public double AccelerationMps2 { get; init; }

    public double DurationS => EndS - StartS;

    /// <summary>The mean speed along the route, which is 0 in a hover or a climb.</summary>
    public double SpeedMps => ToM == FromM ? 0 : (ToM - FromM) / DurationS;

    public double StartMps => SpeedAt(StartS);

    public double EndMps => SpeedAt(EndS);

    /// <summary>The speed along the route at a time within the leg.</summary>
    public double SpeedAt(double timeS) => Math.Max(0, SpeedMps + (AccelerationMps2 * (timeS - ((StartS + EndS) / 2))));

    /// <summary>The distance along the route at a time within the leg.</summary>
    public double PositionAt(double timeS) => FromM + (SpeedMps * (timeS - StartS)) - LagM(timeS);

    /// <summary>How far the leg's acceleration leaves the UAV behind its mean speed, at a time within the leg.</summary>
    public double LagM(double timeS) => AccelerationMps2 * (timeS - StartS) * (EndS - timeS) / 2;

    /// <summary>When a leg that moves reaches a distance along the route. A place outside it gives its nearer end.</summary>
    public double ArrivalS(double positionM)
    {
        if (positionM >= ToM || positionM <= FromM)
        {
            return positionM >= ToM ? EndS : StartS;
        }

        if (AccelerationMps2 == 0)
        {
            return Math.Max(StartS, EndS - ((ToM - positionM) / SpeedMps));
        }

        var flownM = positionM - FromM;
        var speedMps = Math.Sqrt(Math.Max(0, (StartMps * StartMps) + (2 * AccelerationMps2 * flownM)));
        return Math.Min(EndS, StartS + (2 * flownM / (StartMps + speedMps)));
    }

    /// <summary>Whether both legs move, and the next goes on with this one's speed and acceleration.</summary>
    public bool IsContinuedBy(Leg next) =>
        ToM > FromM
        && next.ToM > next.FromM
        && Math.Abs(next.AccelerationMps2 - AccelerationMps2) < Rounding
        && Math.Abs(next.StartMps - EndMps) < Rounding;
}
