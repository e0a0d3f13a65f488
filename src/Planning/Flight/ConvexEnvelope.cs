// The least mean power at each mean speed is the lower convex envelope of the power curve: where the curve bulges above
// a chord, flying part of the time at each end of the chord is cheaper. A monotone-chain hull over the curve's samples
// finds the chords, and their ends are then slid to the exact points of tangency. Linear in the samples.

using MathNet.Numerics.RootFinding;

namespace Fleet.Planning.Flight;

/// <summary>Two speeds, and the share of the time spent at the faster, that together give a mean speed.</summary>
internal readonly record struct SpeedMix(double SlowMps, double FastMps, double FastTimeShare);

/// <summary>The lower convex envelope of a power curve.</summary>
internal sealed class ConvexEnvelope
{
    private const int TangentRounds = 6;

    // A sample must be above a chord by this share of its power, or rounding would make chords out of a straight line.
    private const double MinBulgeShare = 1e-13;

    private readonly PowerCurve _curve;

    // The ranges of speed in which the envelope is a straight line below the curve, in rising order.
    private readonly List<(double SlowMps, double FastMps)> _chords = [];

    /// <param name="speedsMps">The curve's <see cref="PowerCurve.SampleSpeeds"/> between the airframe's limits.</param>
    public ConvexEnvelope(PowerCurve curve, double[] speedsMps)
    {
        _curve = curve;
        var hull = LowerHull(speedsMps);
        foreach (var (slow, fast) in hull.Zip(hull.Skip(1)))
        {
            var skipsSamples = fast > slow + 1;
            if (skipsSamples)
            {
                _chords.Add(ChordNear(speedsMps, slow, fast));
            }
        }
    }

    /// <summary>The cheapest way to average a speed. Both speeds are that speed where the curve is convex.</summary>
    public SpeedMix Mix(double speedMps)
    {
        foreach (var (slowMps, fastMps) in _chords)
        {
            if (speedMps > slowMps && speedMps < fastMps)
            {
                return new SpeedMix(slowMps, fastMps, (speedMps - slowMps) / (fastMps - slowMps));
            }
        }

        return new SpeedMix(speedMps, speedMps, 0);
    }

    /// <summary>The mean power of the cheapest mix that averages a speed.</summary>
    public double PowerW(double speedMps)
    {
        var mix = Mix(speedMps);
        return mix.FastTimeShare == 0
            ? _curve.PowerW(speedMps)
            : double.Lerp(_curve.PowerW(mix.SlowMps), _curve.PowerW(mix.FastMps), mix.FastTimeShare);
    }

    /// <summary>The derivative of <see cref="PowerW"/>. At a corner, it is the slope to the right.</summary>
    public double SlopeWPerMps(double speedMps)
    {
        foreach (var (slowMps, fastMps) in _chords)
        {
            if (speedMps >= slowMps && speedMps < fastMps)
            {
                return ChordSlope(slowMps, fastMps);
            }
        }

        return _curve.SlopeWPerMps(speedMps);
    }

    // The indexes of the samples that lie on the lower convex hull.
    private List<int> LowerHull(double[] speedsMps)
    {
        var hull = new List<int>();
        for (var next = 0; next < speedsMps.Length; next++)
        {
            while (hull.Count >= 2 && BulgesAbove(speedsMps[hull[^2]], speedsMps[hull[^1]], speedsMps[next]))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(next);
        }

        return hull;
    }

    // Whether the curve at the middle speed is above the chord between the other two.
    private bool BulgesAbove(double slowMps, double middleMps, double fastMps)
    {
        var chordW = _curve.PowerW(slowMps) + (ChordSlope(slowMps, fastMps) * (middleMps - slowMps));
        return _curve.PowerW(middleMps) * (1 - MinBulgeShare) > chordW;
    }

    // The chord between two samples. On a smooth curve, its ends are slid in turn to where it is tangent.
    private (double SlowMps, double FastMps) ChordNear(double[] speedsMps, int slow, int fast)
    {
        var slowMps = speedsMps[slow];
        var fastMps = speedsMps[fast];
        if (_curve.IsSmooth)
        {
            for (var round = 0; round < TangentRounds; round++)
            {
                fastMps = TangentSpeedMps(slowMps, speedsMps, fast);
                slowMps = TangentSpeedMps(fastMps, speedsMps, slow);
            }
        }

        return (slowMps, fastMps);
    }

    // The speed near a sample at which a chord from the given speed touches the curve, or else the sample's own speed.
    private double TangentSpeedMps(double fromMps, double[] speedsMps, int sample)
    {
        // A chord that ends at a speed limit stays there.
        if (sample == 0 || sample == speedsMps.Length - 1)
        {
            return speedsMps[sample];
        }

        double SlopeDifference(double speedMps) => _curve.SlopeWPerMps(speedMps) - ChordSlope(fromMps, speedMps);

        var isFound = Brent.TryFindRoot(
            SlopeDifference, speedsMps[sample - 1], speedsMps[sample + 1], accuracy: 1e-11, maxIterations: 100, out var rootMps);
        return isFound ? rootMps : speedsMps[sample];
    }

    private double ChordSlope(double fromMps, double toMps) =>
        (_curve.PowerW(toMps) - _curve.PowerW(fromMps)) / (toMps - fromMps);
}
