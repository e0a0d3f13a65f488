namespace Fleet.Formats.Routes;

/// <summary>A part of a route, by distance along it. Both ends are included.</summary>
internal readonly record struct Stretch(double StartM, double EndM)
{
    public double LengthM => EndM - StartM;
}
