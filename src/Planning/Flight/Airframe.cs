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
    public static Airframe Hexacopter { get; } = new("hexacopter", new PolynomialCurve([390.95, -13.196, 0.0391, 0.07]), 0, 18);

    public static Airframe FixedWing { get; } = new("fixed-wing", new FixedWingCurve(), 3, 60);

    public static Airframe Rotary { get; } = new("rotary", new RotaryCurve(), 0, 40);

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

    /// <summary>The speed that keeps it aloft longest.</summary>
    public double LeastPowerSpeedMps => Analysed.LeastPowerSpeedMps;

    /// <summary>The speed that takes the least energy per metre: the papers' v*.</summary>
    public double CruiseSpeedMps => Analysed.CruiseSpeedMps;

    public double CruiseJPerM => PowerW(CruiseSpeedMps) / CruiseSpeedMps;

    /// <summary>The least mean power at each mean speed. Plan on this, and fly the mix that it gives.</summary>
    public ConvexEnvelope Envelope => Analysed.Envelope;

    private Analysis Analysed => _analysis ??= Analyse();

    /// <summary>The power at one steady speed.</summary>
    public double PowerW(double speedMps) => Curve.PowerW(speedMps);

    /// <summary>The most power drawn at any speed between two different ones.</summary>
    public double PeakPowerW(double minMps, double maxMps) => Curve.SampleSpeeds(minMps, maxMps).Max(PowerW);

    private Analysis Analyse()
    {
        var speeds = Curve.SampleSpeeds(MinSpeedMps, MaxSpeedMps);
        return new Analysis(
            Minimise(speeds, PowerW, Curve.SlopeWPerMps),
            Minimise(speeds, speed => PowerW(speed) / speed, speed => (speed * Curve.SlopeWPerMps(speed)) - PowerW(speed)),
            new ConvexEnvelope(Curve, speeds));
    }

    // The samples find the right valley of a curve that has several, and the root of the slope finds its floor.
    private double Minimise(double[] speeds, Func<double, double> cost, Func<double, double> slope)
    {
        var best = Enumerable.Range(0, speeds.Length).MinBy(sample => cost(speeds[sample]));
        var (low, high) = (speeds[Math.Max(best - 1, 0)], speeds[Math.Min(best + 1, speeds.Length - 1)]);
        return Curve.IsSmooth && slope(low) < 0 && Brent.TryFindRoot(slope, low, high, 1e-12, 100, out var floor)
            ? floor
            : speeds[best];
    }

    private sealed record Analysis(double LeastPowerSpeedMps, double CruiseSpeedMps, ConvexEnvelope Envelope);
}
