using MathNet.Numerics.Distributions;

namespace Fleet.Planning.Missions;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood 2014). A stream follows from a seed and an index alone and costs nothing to start,
/// so each of a million clients has its own, whichever grain holds it. <see cref="Random"/> promises neither that nor
/// the same numbers on the next runtime.
/// </summary>
internal struct SeededRandom(long seed, long stream)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    // A double holds this many random bits.
    private const int DoubleBits = 53;

    private ulong _state = Mix(Mix((ulong)seed + GoldenGamma) + (ulong)stream);

    /// <summary>Scatters the bits of a value, one to one.</summary>
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double NextDouble()
    {
        _state += GoldenGamma;
        return (Mix(_state) >> (64 - DoubleBits)) * (1.0 / (1UL << DoubleBits));
    }

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)(NextDouble() * count);

    /// <summary>Uniform between the limits. It takes one draw even if they are equal.</summary>
    public double Uniform(double min, double max) => min + ((max - min) * NextDouble());

    /// <summary>A normal variate, given that it lies between the limits. Always takes one draw.</summary>
    public double TruncatedNormal(double mean, double deviation, double min, double max)
    {
        var draw = NextDouble();
        if (deviation == 0)
        {
            return Math.Clamp(mean, min, max);
        }

        var shareBelowMin = Normal.CDF(mean, deviation, min);
        var shareBelowMax = Normal.CDF(mean, deviation, max);
        var quantile = shareBelowMin + ((shareBelowMax - shareBelowMin) * draw);
        return Math.Clamp(Normal.InvCDF(mean, deviation, quantile), min, max);
    }
}
