// Mean path loss between a ground node and a UAV: free-space loss, plus an excess that falls from its shadowed value to
// its line-of-sight value as the elevation rises. Al-Hourani, Kandeepan and Lardner 2014, as used in Huang et al. 2025.

using MathNet.Numerics.RootFinding;

namespace Fleet.Planning.Radio;

/// <summary>How buildings shadow a link. <c>A</c> and <c>B</c> shape the chance of a line of sight by elevation.</summary>
[GenerateSerializer, Immutable, Alias("radio-environment")]
internal sealed record RadioEnvironment(
    [property: Id(0)] string Name,
    [property: Id(1)] double A,
    [property: Id(2)] double B,
    [property: Id(3)] double LineOfSightDb,
    [property: Id(4)] double ShadowedDb)
{
    public static RadioEnvironment Suburban { get; } = new("suburban", 4.88, 0.43, 0.1, 21);

    public static RadioEnvironment Urban { get; } = new("urban", 9.61, 0.16, 1, 20);

    public static RadioEnvironment DenseUrban { get; } = new("dense-urban", 12.08, 0.11, 1.6, 23);

    public static RadioEnvironment HighRise { get; } = new("high-rise", 27.23, 0.08, 2.3, 34);

    public static IReadOnlyList<RadioEnvironment> BuiltIn { get; } = [Suburban, Urban, DenseUrban, HighRise];
}

[GenerateSerializer, Immutable, Alias("air-to-ground")]
internal sealed record AirToGround([property: Id(0)] RadioEnvironment Environment, [property: Id(1)] double CarrierHz)
{
    private const double LightMps = 299_792_458;

    public static AirToGround Default { get; } = new(RadioEnvironment.Urban, 2e9);

    private double WavesPerM => 4 * Math.PI * CarrierHz / LightMps;

    public double PathLossDb(double altitudeM, double groundM)
    {
        var elevationDeg = double.RadiansToDegrees(Math.Atan2(altitudeM, groundM));
        var lineOfSight = 1 / (1 + (Environment.A * Math.Exp(-Environment.B * (elevationDeg - Environment.A))));
        var freeSpaceDb = 10 * Math.Log10(((altitudeM * altitudeM) + (groundM * groundM)) * WavesPerM * WavesPerM);
        return freeSpaceDb + double.Lerp(Environment.ShadowedDb, Environment.LineOfSightDb, lineOfSight);
    }

    /// <summary>The ground distance within which the loss keeps to a limit. Null if it does not even overhead.</summary>
    public double? RadiusM(double altitudeM, double maxPathLossDb)
    {
        // Just off the vertical, because at ground level the loss has no value at the node itself.
        const double OverheadM = 1e-9;
        if (PathLossDb(altitudeM, OverheadM) > maxPathLossDb)
        {
            return null;
        }

        // The loss grows with ground distance and exceeds that of free space. The cap is beyond any horizon.
        var farM = Math.Min(Math.Pow(10, maxPathLossDb / 20) / WavesPerM, 1e9);
        return Brent.TryFindRoot(
            groundM => PathLossDb(altitudeM, groundM) - maxPathLossDb, OverheadM, farM, 1e-9, 200, out var radiusM)
            ? radiusM
            : farM;
    }
}
