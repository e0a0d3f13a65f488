namespace Fleet.Planning.Radio;

/// <summary>A line-of-sight link whose gain falls with the square of distance, carrying its Shannon capacity.</summary>
[GenerateSerializer, Immutable, Alias("radio-link")]
internal sealed record RadioLink(
    [property: Id(0)] double BandwidthHz,
    [property: Id(1)] double TransmitPowerW,
    [property: Id(2)] double GainAt1mDb,
    [property: Id(3)] double NoiseDbm)
{
    /// <summary>The power gain at one metre, as a ratio.</summary>
    public double GainAt1m => Math.Pow(10, GainAt1mDb / 10);

    public double NoiseW => Math.Pow(10, (NoiseDbm - 30) / 10);

    /// <summary>The link's rate by distance, with the decibels worked out once.</summary>
    public RateCurve Rates => new(bandwidthBytesPerS: BandwidthHz / 8, signalToNoiseAt1m: TransmitPowerW * GainAt1m / NoiseW);
}

/// <summary>Bytes a second against the squared straight-line distance: ground distance squared plus height squared.</summary>
internal readonly struct RateCurve(double bandwidthBytesPerS, double signalToNoiseAt1m)
{
    // The share by which SquaredReachM2 errs on the far side.
    private const double ReachMarginShare = 1e-12;

    /// <summary>The rate at a spectral efficiency of one bit a second for each hertz: the bandwidth over 8.</summary>
    public double BandwidthBytesPerS => bandwidthBytesPerS;

    public double SignalToNoiseAt1m => signalToNoiseAt1m;

    public double BytesPerS(double squaredDistanceM2) =>
        bandwidthBytesPerS * Math.Log2(1 + (signalToNoiseAt1m / squaredDistanceM2));

    /// <summary>
    /// A squared distance beyond which the rate is certainly below the given one. It errs a little on the far side,
    /// so that a search may skip what lies beyond it and still be exact.
    /// </summary>
    public double SquaredReachM2(double bytesPerS)
    {
        var neededSignalToNoise = (double.Exp2(bytesPerS / bandwidthBytesPerS) * (1 - ReachMarginShare)) - 1;
        return signalToNoiseAt1m / Math.Max(0, neededSignalToNoise);
    }
}
