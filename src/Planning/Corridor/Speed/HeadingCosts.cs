// In a steady wind, each ground speed on a heading has a pace, in seconds per metre, and an energy per metre. Mixes of
// speeds reach the lower convex hull of those points, and a price on time picks the corner whose edges' slopes enclose it.

using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Corridor.Speed;

/// <summary>The cheapest way to fly a metre on one heading, for each price of time. It errs on the cheap side.</summary>
internal sealed class HeadingCosts
{
    private const int SpeedSteps = 512;

    // Slower than this is as good as standing still, and its pace would swamp the others in rounding.
    private const double MinGroundSpeedMps = 1e-6;

    // The hull's corners, from the fastest to the slowest, and the slope from each to the next.
    private readonly List<(double PaceSPerM, double EnergyJPerM)> _corners = [];
    private readonly List<double> _pricesW = [];

    private HeadingCosts()
    {
    }

    /// <summary>At this price and below, the top speed is the cheapest.</summary>
    public double MinPriceW => _pricesW.FirstOrDefault();

    /// <summary>At this price and above, the least speed is the cheapest.</summary>
    public double MaxPriceW => _pricesW.LastOrDefault();

    /// <summary>Returns null if the airframe can make no headway in that direction, which is a unit vector.</summary>
    public static HeadingCosts? Of(Airframe airframe, Point windMps, Point direction)
    {
        var tailMps = windMps.Dot(direction);
        var crossMps = Math.Sqrt(Math.Max(0, windMps.Dot(windMps) - (tailMps * tailMps)));
        if (crossMps > airframe.MaxSpeedMps)
        {
            return null;
        }

        // The air may pass the UAV from ahead or, in a tail wind, from behind.
        var forwardMps = ForwardAirspeedsMps(airframe, crossMps);
        var powersW = PowersFromBelowW(airframe, forwardMps, crossMps);
        var costs = new HeadingCosts();
        for (var sample = forwardMps.Length - 1; sample >= 0; sample--)
        {
            costs.AddSlower(tailMps + forwardMps[sample], powersW[sample]);
        }

        for (var sample = 0; sample < forwardMps.Length; sample++)
        {
            costs.AddSlower(tailMps - forwardMps[sample], powersW[sample]);
        }

        return costs._corners.Count > 0 ? costs : null;
    }

    /// <summary>The least of energy less price × time over a metre.</summary>
    public double CostJPerM(double priceW)
    {
        var found = _pricesW.BinarySearch(priceW);
        var corner = _corners[found >= 0 ? found : ~found];
        return corner.EnergyJPerM - (priceW * corner.PaceSPerM);
    }

    // Rising samples of the airspeed's part along the heading. They include both limits, and every corner of the power curve.
    private static double[] ForwardAirspeedsMps(Airframe airframe, double crossMps)
    {
        var minMps = AlongMps(airframe.MinSpeedMps);
        var maxMps = AlongMps(airframe.MaxSpeedMps);
        var evenMps = Enumerable.Range(0, SpeedSteps + 1).Select(step => double.Lerp(minMps, maxMps, (double)step / SpeedSteps));
        if (airframe.Curve.IsSmooth)
        {
            return [.. evenMps];
        }

        var cornersMps = airframe.Curve.SampleSpeeds(airframe.MinSpeedMps, airframe.MaxSpeedMps).Select(AlongMps);
        return [.. evenMps.Concat(cornersMps).Order()];

        double AlongMps(double airspeedMps) => Math.Sqrt(Math.Max(0, (airspeedMps * airspeedMps) - (crossMps * crossMps)));
    }

    // Each sample is lowered by as much as the curve sags below the chords on either side, so that no chord is above it.
    private static double[] PowersFromBelowW(Airframe airframe, double[] forwardMps, double crossMps)
    {
        var trueW = Array.ConvertAll(forwardMps, PowerW);
        var loweredW = trueW.ToArray();
        for (var next = 1; next < forwardMps.Length; next++)
        {
            var sagW = ((trueW[next - 1] + trueW[next]) / 2) - PowerW((forwardMps[next - 1] + forwardMps[next]) / 2);
            loweredW[next - 1] = Math.Min(loweredW[next - 1], trueW[next - 1] - sagW);
            loweredW[next] = Math.Min(loweredW[next], trueW[next] - sagW);
        }

        return loweredW;

        double PowerW(double alongMps) => airframe.PowerW(Math.Sqrt((alongMps * alongMps) + (crossMps * crossMps)));
    }

    private void AddSlower(double groundMps, double powerW)
    {
        var paceSPerM = 1 / groundMps;
        var energyJPerM = powerW / groundMps;
        if (groundMps < MinGroundSpeedMps || (_corners.Count > 0 && paceSPerM <= _corners[^1].PaceSPerM * (1 + 1e-9)))
        {
            return;
        }

        while (_pricesW.Count > 0 && SlopeFromLastW() <= _pricesW[^1])
        {
            _corners.RemoveAt(_corners.Count - 1);
            _pricesW.RemoveAt(_pricesW.Count - 1);
        }

        if (_corners.Count > 0)
        {
            _pricesW.Add(SlopeFromLastW());
        }

        _corners.Add((paceSPerM, energyJPerM));

        double SlopeFromLastW() => (energyJPerM - _corners[^1].EnergyJPerM) / (paceSPerM - _corners[^1].PaceSPerM);
    }
}
