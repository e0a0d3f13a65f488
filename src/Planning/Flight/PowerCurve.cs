using MathNet.Numerics;

namespace Fleet.Planning.Flight;

/// <summary>The power that an airframe draws in level flight, by speed.</summary>
[GenerateSerializer, Immutable, Alias("power-curve")]
internal abstract class PowerCurve
{
    private const int SampleCount = 2048;

    /// <summary>The power at one steady speed.</summary>
    public abstract double PowerW(double speedMps);

    /// <summary>The derivative of power by speed. At a corner, the slope to its right.</summary>
    public abstract double SlopeWPerMps(double speedMps);

    /// <summary>Rising speeds, both limits included, close enough together to show every bend of the curve.</summary>
    public virtual double[] SampleSpeeds(double minMps, double maxMps) => Generate.LinearSpaced(SampleCount + 1, minMps, maxMps);

    /// <summary>False where the curve is straight between its <see cref="SampleSpeeds"/>, so that optima lie on them.</summary>
    public virtual bool IsSmooth => true;
}

/// <summary>A polynomial in speed, with its coefficients from the constant term up.</summary>
[GenerateSerializer, Immutable, Alias("polynomial-curve")]
internal sealed class PolynomialCurve(double[] coefficients) : PowerCurve
{
    [Id(0)]
    public double[] Coefficients { get; } = coefficients;

    public override double PowerW(double speedMps) => Polynomial.Evaluate(speedMps, Coefficients);

    public override double SlopeWPerMps(double speedMps)
    {
        var slope = 0.0;
        for (var degree = Coefficients.Length - 1; degree > 0; degree--)
        {
            slope = (slope * speedMps) + (degree * Coefficients[degree]);
        }

        return slope;
    }
}

/// <summary>Measured points in order of speed, joined by straight lines.</summary>
[GenerateSerializer, Immutable, Alias("measured-curve")]
internal sealed class MeasuredCurve(double[] speedsMps, double[] powersW) : PowerCurve
{
    [Id(0)]
    public double[] SpeedsMps { get; } = speedsMps;

    [Id(1)]
    public double[] PowersW { get; } = powersW;

    public override bool IsSmooth => false;

    public override double PowerW(double speedMps)
    {
        var segment = SegmentAt(speedMps);
        return PowersW[segment] + (SlopeOf(segment) * (speedMps - SpeedsMps[segment]));
    }

    public override double SlopeWPerMps(double speedMps) => SlopeOf(SegmentAt(speedMps));

    public override double[] SampleSpeeds(double minMps, double maxMps) =>
        [minMps, .. SpeedsMps.Where(speed => speed > minMps && speed < maxMps), maxMps];

    private double SlopeOf(int segment) =>
        (PowersW[segment + 1] - PowersW[segment]) / (SpeedsMps[segment + 1] - SpeedsMps[segment]);

    // The segment that holds a speed, by the index of its first point. The first and last segments extend beyond the points.
    private int SegmentAt(double speedMps)
    {
        var found = Array.BinarySearch(SpeedsMps, speedMps);
        var pointAtOrBelow = found >= 0 ? found : ~found - 1;
        return Math.Clamp(pointAtOrBelow, 0, SpeedsMps.Length - 2);
    }
}

/// <summary>Parasitic drag grows with the cube of speed, and induced drag falls with speed (Zeng and Zhang 2017).</summary>
[GenerateSerializer, Immutable, Alias("fixed-wing-curve")]
internal sealed class FixedWingCurve : PowerCurve
{
    private const double Parasitic = 9.26e-4;
    private const double Induced = 2250;

    public override double PowerW(double speedMps) => (Parasitic * speedMps * speedMps * speedMps) + (Induced / speedMps);

    public override double SlopeWPerMps(double speedMps) =>
        (3 * Parasitic * speedMps * speedMps) - (Induced / (speedMps * speedMps));
}

/// <summary>Blade profile, induced and parasitic power of a 20 N rotorcraft (Zeng, Xu and Zhang 2019).</summary>
[GenerateSerializer, Immutable, Alias("rotary-curve")]
internal sealed class RotaryCurve : PowerCurve
{
    private const double WeightN = 20;
    private const double AirKgPerM3 = 1.225;
    private const double DiscAreaM2 = 0.503;
    private const double Solidity = 0.05;
    private const double TipSpeedMps = 120;
    private const double HoverInflowMps = 4.03;
    private const double ProfileDrag = 0.012;
    private const double FuselageDragRatio = 0.6;
    private const double InducedCorrection = 0.1;

    private const double BladeAirKgPerM = AirKgPerM3 * Solidity * DiscAreaM2;
    private const double HoverBladeW = ProfileDrag / 8 * BladeAirKgPerM * TipSpeedMps * TipSpeedMps * TipSpeedMps;

    // Blade profile power grows by the first of these times speed², and parasitic power is the second times speed³.
    private const double BladeGrowth = 3 * HoverBladeW / (TipSpeedMps * TipSpeedMps);
    private const double Parasitic = FuselageDragRatio * BladeAirKgPerM / 2;

    private static readonly double HoverInducedW =
        (1 + InducedCorrection) * Math.Pow(WeightN, 1.5) / Math.Sqrt(2 * AirKgPerM3 * DiscAreaM2);

    public override double PowerW(double speedMps)
    {
        var dragW = (BladeGrowth + (Parasitic * speedMps)) * speedMps * speedMps;
        var inducedW = HoverInducedW * Inflow(speedMps).Share;
        return HoverBladeW + dragW + inducedW;
    }

    public override double SlopeWPerMps(double speedMps)
    {
        var (share, root) = Inflow(speedMps);
        var inducedSlope = -HoverInducedW * share * speedMps / (2 * root * HoverInflowMps * HoverInflowMps);
        var dragSlope = ((2 * BladeGrowth) + (3 * Parasitic * speedMps)) * speedMps;
        return dragSlope + inducedSlope;
    }

    // The share of the hover's induced power that remains at a speed, and the root √(1 + x²) within it. The paper has
    // √(√(1 + x²) − x), which is written here as a reciprocal so that nothing cancels at high speed.
    private static (double Share, double Root) Inflow(double speedMps)
    {
        var x = speedMps * speedMps / (2 * HoverInflowMps * HoverInflowMps);
        var root = Math.Sqrt(1 + (x * x));
        return (1 / Math.Sqrt(root + x), root);
    }
}
