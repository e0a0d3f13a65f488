using MathNet.Numerics.RootFinding;

namespace Fleet.Planning.Flight;

/// <summary>What a UAV's flight costs, and how slow and how fast it can fly.</summary>
[GenerateSerializer, Immutable, Alias("airframe")]
internal sealed class Airframe(string name, PowerCurve curve, double minSpeedMps, double maxSpeedMps)
{
    // Derived on first use, so that only the definition is sent or stored. A race only repeats the work.
    [NonSerialized]
    private Analysis? _analysis;

    /// <summary>The measured hexacopter of Shan et al., "Looking before Crossing".</summary>
    public static Airframe Hexacopter { get; } =
        new("hexacopter", new PolynomialCurve([390.95, -13.196, 0.0391, 0.07]), minSpeedMps: 0, maxSpeedMps: 18);

    public static Airframe FixedWing { get; } = new("fixed-wing", new FixedWingCurve(), minSpeedMps: 3, maxSpeedMps: 60);

    public static Airframe Rotary { get; } = new("rotary", new RotaryCurve(), minSpeedMps: 0, maxSpeedMps: 40);

    public static IReadOnlyList<Airframe> BuiltIn { get; } = [Hexacopter, FixedWing, Rotary];

    [Id(0)]
    public string Name { get; } = name;

    [Id(1)]
    public PowerCurve Curve { get; } = curve;

    /// <summary>The stall speed, or 0 for an airframe that can hover.</summary>
    [Id(2)]
    public double MinSpeedMps { get; } = minSpeedMps;

    [Id(3)]
    public double MaxSpeedMps { get; } = maxSpeedMps;

    public bool CanHover => MinSpeedMps == 0;

    /// <summary>The speed that draws the least power, and so keeps the UAV aloft longest.</summary>
    public double MinPowerSpeedMps => Analysed.MinPowerSpeedMps;

    /// <summary>The speed that takes the least energy per metre: the papers' v*.</summary>
    public double CruiseSpeedMps => Analysed.CruiseSpeedMps;

    /// <summary>The energy per metre at the cruise speed.</summary>
    public double CruiseJPerM => PowerW(CruiseSpeedMps) / CruiseSpeedMps;

    /// <summary>The least mean power at each mean speed. Plan on this, and fly the mix that it gives.</summary>
    public ConvexEnvelope Envelope => Analysed.Envelope;

    private Analysis Analysed => _analysis ??= Analyse();

    /// <summary>The power at one steady speed.</summary>
    public double PowerW(double speedMps) => Curve.PowerW(speedMps);

    /// <summary>The most power drawn at any speed between two different ones, both included.</summary>
    public double PeakPowerW(double minMps, double maxMps) => Curve.SampleSpeeds(minMps, maxMps).Max(PowerW);

    private Analysis Analyse()
    {
        double EnergyJPerM(double speedMps) => PowerW(speedMps) / speedMps;

        // The derivative of energy per metre, times the square of the speed. It has the same sign and the same roots.
        double EnergySlope(double speedMps) => (speedMps * Curve.SlopeWPerMps(speedMps)) - PowerW(speedMps);

        var speedsMps = Curve.SampleSpeeds(MinSpeedMps, MaxSpeedMps);
        return new Analysis(
            MinPowerSpeedMps: CheapestSpeedMps(speedsMps, PowerW, Curve.SlopeWPerMps),
            CruiseSpeedMps: CheapestSpeedMps(speedsMps, EnergyJPerM, EnergySlope),
            new ConvexEnvelope(Curve, speedsMps));
    }

    // A cost may have several local minima. The samples find the lowest, and the root of the slope then locates it exactly.
    private double CheapestSpeedMps(double[] speedsMps, Func<double, double> cost, Func<double, double> slope)
    {
        var best = Enumerable.Range(0, speedsMps.Length).MinBy(sample => cost(speedsMps[sample]));
        if (!Curve.IsSmooth)
        {
            return speedsMps[best];
        }

        var lowMps = speedsMps[Math.Max(best - 1, 0)];
        var highMps = speedsMps[Math.Min(best + 1, speedsMps.Length - 1)];
        if (slope(lowMps) < 0 && Brent.TryFindRoot(slope, lowMps, highMps, accuracy: 1e-12, maxIterations: 100, out var rootMps))
        {
            return rootMps;
        }

        return speedsMps[best];
    }

    /// <summary>What follows from the curve and the speed limits.</summary>
    private sealed record Analysis(double MinPowerSpeedMps, double CruiseSpeedMps, ConvexEnvelope Envelope);
}
