// Mean path loss between a ground node and a UAV: free-space loss, plus an excess that falls from its shadowed value to
// its line-of-sight value as the elevation rises. Al-Hourani, Kandeepan and Lardner 2014, as used in Huang et al. 2025.

using MathNet.Numerics.RootFinding;

namespace Fleet.Planning.Radio;

/// <summary>How buildings shadow a link. <c>A</c> and <c>B</c> shape the chance of a line of sight by elevation.</summary>
/// <param name="LineOfSightDb">The loss beyond that of free space, with a line of sight.</param>
/// <param name="ShadowedDb">The loss beyond that of free space, without one.</param>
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

/// <summary>The path loss model for one environment and carrier frequency.</summary>
[GenerateSerializer, Immutable, Alias("air-to-ground")]
internal sealed record AirToGround([property: Id(0)] RadioEnvironment Environment, [property: Id(1)] double CarrierHz)
{
    private const double LightMps = 299_792_458;

    // Just off the vertical, because at ground level the loss has no value at the node itself.
    private const double OverheadM = 1e-9;

    // This is beyond any horizon.
    private const double MaxRadiusM = 1e9;

    public static AirToGround Default { get; } = new(RadioEnvironment.Urban, CarrierHz: 2e9);

    // 4π over the wavelength. The loss in free space is the square of this times the distance.
    private double FreeSpacePerM => 4 * Math.PI * CarrierHz / LightMps;

    /// <summary>The mean loss to a UAV at an altitude above a node and a ground distance from it.</summary>
    public double PathLossDb(double altitudeM, double groundM)
    {
        var elevationDeg = double.RadiansToDegrees(Math.Atan2(altitudeM, groundM));
        var lineOfSightChance = 1 / (1 + (Environment.A * Math.Exp(-Environment.B * (elevationDeg - Environment.A))));
        var squaredDistanceM2 = (altitudeM * altitudeM) + (groundM * groundM);
        var freeSpaceDb = 10 * Math.Log10(squaredDistanceM2 * FreeSpacePerM * FreeSpacePerM);
        var excessDb = double.Lerp(Environment.ShadowedDb, Environment.LineOfSightDb, lineOfSightChance);
        return freeSpaceDb + excessDb;
    }

    /// <summary>The ground distance up to which the loss is within a limit. Null if it is too high even overhead.</summary>
    public double? RadiusM(double altitudeM, double maxPathLossDb)
    {
        if (PathLossDb(altitudeM, OverheadM) > maxPathLossDb)
        {
            return null;
        }

        double OverLimitDb(double groundM) => PathLossDb(altitudeM, groundM) - maxPathLossDb;

        // The loss grows with ground distance and exceeds that of free space, so the range in free space brackets the root.
        var freeSpaceRangeM = Math.Pow(10, maxPathLossDb / 20) / FreeSpacePerM;
        var farM = Math.Min(freeSpaceRangeM, MaxRadiusM);
        var isFound = Brent.TryFindRoot(OverLimitDb, OverheadM, farM, accuracy: 1e-9, maxIterations: 200, out var radiusM);
        return isFound ? radiusM : farM;
    }
}
