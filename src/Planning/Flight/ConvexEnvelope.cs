// The least mean power at each mean speed is the lower convex envelope of the power curve: where the curve bulges above
// a chord, flying part of the time at each end of the chord is cheaper. A monotone-chain hull over the curve's samples
// finds the chords, and their ends are then slid to the exact points of tangency. Linear in the samples.

using MathNet.Numerics.RootFinding;

namespace Fleet.Planning.Flight;

/// <summary>Two speeds, and the share of the time spent at the faster, that together give a mean speed.</summary>
internal readonly record struct SpeedMix(double SlowMps, double FastMps, double FastTimeShare);

internal sealed class ConvexEnvelope
{
    private const int TangentRounds = 6;

    private readonly PowerCurve _curve;
    private readonly List<(double SlowMps, double FastMps)> _chords = [];

    public ConvexEnvelope(PowerCurve curve, double[] speedsMps)
    {
        _curve = curve;
        var hull = new List<int>();
        for (var next = 0; next < speedsMps.Length; next++)
        {
            while (hull.Count >= 2 && BulgesAbove(speedsMps[hull[^2]], speedsMps[hull[^1]], speedsMps[next]))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(next);
        }

        foreach (var (slow, fast) in hull.Zip(hull.Skip(1)).Where(edge => edge.Second > edge.First + 1))
        {
            var (slowMps, fastMps) = (speedsMps[slow], speedsMps[fast]);
            for (var round = 0; curve.IsSmooth && round < TangentRounds; round++)
            {
                fastMps = Tangent(slowMps, speedsMps, fast);
                slowMps = Tangent(fastMps, speedsMps, slow);
            }

            _chords.Add((slowMps, fastMps));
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

    public double PowerW(double speedMps)
    {
        var mix = Mix(speedMps);
        return mix.FastTimeShare == 0
            ? _curve.PowerW(speedMps)
            : double.Lerp(_curve.PowerW(mix.SlowMps), _curve.PowerW(mix.FastMps), mix.FastTimeShare);
    }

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

    private double ChordSlope(double fromMps, double toMps) =>
        (_curve.PowerW(toMps) - _curve.PowerW(fromMps)) / (toMps - fromMps);

    // The margin keeps rounding from making chords out of a straight line.
    private bool BulgesAbove(double slowMps, double middleMps, double fastMps) =>
        _curve.PowerW(middleMps) * (1 - 1e-13) > _curve.PowerW(slowMps) + (ChordSlope(slowMps, fastMps) * (middleMps - slowMps));

    // A chord that ends at a speed limit stays there.
    private double Tangent(double fromMps, double[] speedsMps, int near) =>
        near > 0 && near < speedsMps.Length - 1 && Brent.TryFindRoot(
            speed => _curve.SlopeWPerMps(speed) - ChordSlope(fromMps, speed),
            speedsMps[near - 1], speedsMps[near + 1], accuracy: 1e-11, maxIterations: 100, out var tangentMps)
            ? tangentMps
            : speedsMps[near];
}
