using Fleet.Formats.Binding;
using Fleet.Formats.FlightLogs;
using Fleet.Formats.Input;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Scenarios;

/// <summary>A user's airframe: a polynomial or measured points, in place or in a file.</summary>
internal sealed class AirframeDocument : Document
{
    public const double MaxAllowedSpeedMps = 400;
    public const double MaxAllowedPowerW = 1e8;

    public string Name { get; set; } = "custom";

    /// <summary>The coefficients of power as a polynomial in speed, from the constant term up.</summary>
    public double[]? PolynomialW { get; set; }

    public MeasuredPoint[]? Points { get; set; }

    public string? File { get; set; }

    [Between(0, MaxAllowedSpeedMps)]
    public double? MinSpeedMps { get; set; }

    [Positive(MaxAllowedSpeedMps)]
    public double? MaxSpeedMps { get; set; }

    public FitDocument? Fit { get; set; }

    /// <summary>Makes the airframe. Throws unless there is exactly one curve, with a usable power at every speed.</summary>
    internal Airframe Resolve(ScenarioContext context)
    {
        var airframe = (PolynomialW, Points, File) switch
        {
            ({ Length: > 0 } coefficients, null, null) => FromPolynomial(coefficients),
            (null, { } points, null) => WithSpeedLimits(FromPoints(points)),
            (null, null, { } path) => WithSpeedLimits(FromFile(context.Open(path, At), context)),
            _ => throw At.Expected("one of polynomialW (not empty), points or file", "none or several"),
        };
        if (airframe.MinSpeedMps >= airframe.MaxSpeedMps)
        {
            throw At.Expected("minSpeedMps below maxSpeedMps", $"{airframe.MinSpeedMps} and {airframe.MaxSpeedMps}");
        }

        CheckPower(airframe);
        return airframe;
    }

    private static Airframe FromFile(InputFile file, ScenarioContext context)
    {
        var document = JsonBinder.Bind<AirframeDocument>(JsonFile.Read(file), file.Location);
        if (document.File is not null)
        {
            throw document.At.Field("file").Expected("a curve", "another file");
        }

        return document.Resolve(context);
    }

    private Airframe FromPolynomial(double[] coefficients)
    {
        var curve = new PolynomialCurve(coefficients);
        var maxSpeedMps = MaxSpeedMps
            ?? throw At.Field("maxSpeedMps").Expected("the top speed, up to which the polynomial holds", "none");
        return new Airframe(Name, curve, MinSpeedMps ?? 0, maxSpeedMps);
    }

    private Airframe FromPoints(MeasuredPoint[] points)
    {
        if (points.Length < 2)
        {
            throw At.Field("points").Expected("at least two points", $"{points.Length}");
        }

        MeasuredPoint[] bySpeed = [.. points.OrderBy(point => point.SpeedMps)];
        foreach (var (previous, point) in bySpeed.Zip(bySpeed.Skip(1)))
        {
            if (point.SpeedMps == previous.SpeedMps)
            {
                throw point.At.Expected("one point for each speed", $"a second at {point.SpeedMps} m/s");
            }
        }

        double[] speedsMps = [.. bySpeed.Select(point => point.SpeedMps)];
        double[] powersW = [.. bySpeed.Select(point => point.PowerW)];
        return new Airframe(Name, new MeasuredCurve(speedsMps, powersW), bySpeed[0].SpeedMps, bySpeed[^1].SpeedMps);
    }

    // A curve says nothing of speeds outside its own, so this document's limits may only narrow them.
    private Airframe WithSpeedLimits(Airframe airframe)
    {
        var minMps = MinSpeedMps ?? airframe.MinSpeedMps;
        var maxMps = MaxSpeedMps ?? airframe.MaxSpeedMps;
        if (minMps < airframe.MinSpeedMps || maxMps > airframe.MaxSpeedMps)
        {
            throw At.Expected(
                $"speed limits within the curve's {airframe.MinSpeedMps} to {airframe.MaxSpeedMps} m/s", $"{minMps} to {maxMps}");
        }

        return new Airframe(airframe.Name, airframe.Curve, minMps, maxMps);
    }

    private void CheckPower(Airframe airframe)
    {
        foreach (var speedMps in airframe.Curve.SampleSpeeds(airframe.MinSpeedMps, airframe.MaxSpeedMps))
        {
            var powerW = airframe.PowerW(speedMps);
            if (powerW is not (> 0 and <= MaxAllowedPowerW))
            {
                throw At.Expected(
                    $"a power above 0 and at most {MaxAllowedPowerW:N0} W at every speed", $"{powerW:G4} W at {speedMps:G4} m/s");
            }
        }
    }

    /// <summary>The power that was measured at one speed.</summary>
    internal sealed class MeasuredPoint : Document
    {
        [Between(0, MaxAllowedSpeedMps)]
        public required double SpeedMps { get; set; }

        [Positive(MaxAllowedPowerW)]
        public required double PowerW { get; set; }
    }
}
