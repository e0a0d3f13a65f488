using Fleet.Formats.Binding;
using Fleet.Formats.FlightLogs;
using Fleet.Formats.Input;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Scenarios;

/// <summary>A user's airframe: a polynomial or measured points, in place or in a file.</summary>
internal sealed class AirframeDocument : Document
{
    public const double FastestMps = 400;
    public const double MostPowerW = 1e8;

    public string Name { get; set; } = "custom";

    /// <summary>Coefficients from the constant term up.</summary>
    public double[]? PolynomialW { get; set; }

    public MeasuredPoint[]? Points { get; set; }

    public string? File { get; set; }

    [Between(0, FastestMps)]
    public double? MinSpeedMps { get; set; }

    [Positive(FastestMps)]
    public double? MaxSpeedMps { get; set; }

    public FitDocument? Fit { get; set; }

    internal Airframe Resolve(ScenarioContext context)
    {
        var airframe = (PolynomialW, Points, File) switch
        {
            ({ Length: > 0 } coefficients, null, null) => new Airframe(
                Name,
                new PolynomialCurve(coefficients),
                MinSpeedMps ?? 0,
                MaxSpeedMps ?? throw At.Field("maxSpeedMps").Expected("the top speed, up to which the polynomial holds", "none")),
            (null, { } points, null) => Narrowed(Measured(points)),
            (null, null, { } path) => Narrowed(FromFile(context.Open(path, At), context)),
            _ => throw At.Expected("one of polynomialW (not empty), points or file", "none or several"),
        };
        if (airframe.MinSpeedMps >= airframe.MaxSpeedMps)
        {
            throw At.Expected("minSpeedMps below maxSpeedMps", $"{airframe.MinSpeedMps} and {airframe.MaxSpeedMps}");
        }

        foreach (var speedMps in airframe.Curve.SampleSpeeds(airframe.MinSpeedMps, airframe.MaxSpeedMps))
        {
            if (airframe.PowerW(speedMps) is not (> 0 and <= MostPowerW))
            {
                throw At.Expected(
                    $"a power above 0 and at most {MostPowerW:N0} W at every speed",
                    $"{airframe.PowerW(speedMps):G4} W at {speedMps:G4} m/s");
            }
        }

        return airframe;
    }

    private static Airframe FromFile(InputFile file, ScenarioContext context)
    {
        var document = JsonBinder.Bind<AirframeDocument>(JsonFile.Read(file), file.Location);
        return document.File is null
            ? document.Resolve(context)
            : throw document.At.Field("file").Expected("a curve", "another file");
    }

    private Airframe Measured(MeasuredPoint[] points)
    {
        points = [.. points.OrderBy(point => point.SpeedMps)];
        if (points.Zip(points.Skip(1)).FirstOrDefault(pair => pair.First.SpeedMps == pair.Second.SpeedMps).Second is { } repeat)
        {
            throw repeat.At.Expected("one point for each speed", $"a second at {repeat.SpeedMps} m/s");
        }

        return points.Length >= 2
            ? new Airframe(
                Name,
                new MeasuredCurve([.. points.Select(point => point.SpeedMps)], [.. points.Select(point => point.PowerW)]),
                points[0].SpeedMps,
                points[^1].SpeedMps)
            : throw At.Field("points").Expected("at least two points", $"{points.Length}");
    }

    // A curve says nothing of speeds outside its own, so limits may only narrow them.
    private Airframe Narrowed(Airframe airframe)
    {
        var (minMps, maxMps) = (MinSpeedMps ?? airframe.MinSpeedMps, MaxSpeedMps ?? airframe.MaxSpeedMps);
        return minMps >= airframe.MinSpeedMps && maxMps <= airframe.MaxSpeedMps
            ? new Airframe(airframe.Name, airframe.Curve, minMps, maxMps)
            : throw At.Expected(
                $"speed limits within the curve's {airframe.MinSpeedMps} to {airframe.MaxSpeedMps} m/s", $"{minMps} to {maxMps}");
    }

    internal sealed class MeasuredPoint : Document
    {
        [Between(0, FastestMps)]
        public required double SpeedMps { get; set; }

        [Positive(MostPowerW)]
        public required double PowerW { get; set; }
    }
}
