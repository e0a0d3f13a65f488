using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fleet.Planning.Geometry;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// A UAV's eight targets through the steps of a trial flight, one in each lane of a vector. Places are from the UAV's own,
/// so single precision is enough. Only exactly rounded operations are used, so every processor gives the same answers.
/// </summary>
internal sealed class TargetLanes
{
    public const int NoTarget = -1;

    // Read as an integer, a float grows by this much when its value doubles.
    private const float IntegerStepsPerOctave = 1 << 23;

    // The parabola of this height best fits the gap between log2(1 + f) and f, for f from 0 to 1.
    private const float LogParabolaHeight = 0.3466f;

    // The targets' places at the end of each step.
    private readonly Vector256<float>[] _xM;
    private readonly Vector256<float>[] _yM;

    private readonly Point _origin;
    private readonly OffloadRequest[] _targets;
    private readonly Vector256<float> _weights;
    private readonly Vector256<float> _localBytesPerS;
    private readonly Vector256<float> _wantedBytes;
    private readonly float _squaredHeightM2;
    private readonly float _squaredRangeM2;
    private readonly float _signalToNoiseAt1m;
    private readonly float _bytesPerBitS;

    // What each target still wants in the current trial.
    private Vector256<float> _leftBytes;

    /// <param name="origin">The UAV's place, from which all others are measured.</param>
    /// <param name="stepEndsS">When each step ends.</param>
    public TargetLanes(OffloadMission mission, Uav uav, Point origin, OffloadRequest[] targets, double[] stepEndsS)
    {
        _origin = origin;
        _targets = targets;

        var rates = mission.Radio.Rates;
        _bytesPerBitS = (float)rates.BandwidthBytesPerS;
        _signalToNoiseAt1m = (float)rates.SignalToNoiseAt1m;
        _squaredRangeM2 = (float)(uav.RangeM * uav.RangeM);

        // The added square metre keeps a link at least as long as the one metre at which the gain is given.
        _squaredHeightM2 = (float)(1 + (uav.AltitudeM * uav.AltitudeM));

        _xM = new Vector256<float>[stepEndsS.Length];
        _yM = new Vector256<float>[stepEndsS.Length];
        foreach (var (lane, target) in targets.Index())
        {
            var wantedBytes = target.NeedBytes > 0 ? target.NeedBytes : target.ResidualBytes;
            _wantedBytes = _wantedBytes.WithElement(lane, (float)wantedBytes);
            _weights = _weights.WithElement(lane, target.Weight);
            _localBytesPerS = _localBytesPerS.WithElement(lane, (float)(target.LocalBytes / mission.SlotS));
            for (var step = 0; step < stepEndsS.Length; step++)
            {
                var place = Forecast.PlaceOf(mission, target, stepEndsS[step]) - origin;
                _xM[step] = _xM[step].WithElement(lane, (float)place.XM);
                _yM[step] = _yM[step].WithElement(lane, (float)place.YM);
            }
        }
    }

    /// <summary>Begins a trial, in which every target has all its work to do.</summary>
    public void Restart() => _leftBytes = _wantedBytes;

    public bool IsDone(int target) => _leftBytes[target] <= 0;

    /// <summary>Where a target is as the trial begins.</summary>
    public Point StartOf(int target) => _targets[target].Place - _origin;

    /// <summary>Where a target is at the end of a step.</summary>
    public Point PlaceOf(int target, int step) => new(_xM[step][target], _yM[step][target]);

    /// <summary>The unfinished target whose link is worth most, in range or not, or else <see cref="NoTarget"/>.</summary>
    public int BestFrom(Point place, int step) => BestTarget(GainBytesPerS(place, step, float.PositiveInfinity));

    /// <summary>Serves the targets in range for a while, best first, each until it is done.</summary>
    /// <returns>The worth of the work done.</returns>
    public double Serve(Point place, int step, double lengthS)
    {
        var bytesPerS = GainBytesPerS(place, step, _squaredRangeM2);
        var worth = 0.0;
        var leftS = (float)lengthS;
        while (leftS > 0)
        {
            var target = BestTarget(bytesPerS);
            if (target == NoTarget)
            {
                break;
            }

            var leftBytes = _leftBytes[target];
            var possibleBytes = bytesPerS[target] * leftS;
            leftS = leftBytes < possibleBytes ? leftS - (leftBytes / bytesPerS[target]) : 0;

            var targetLane = Vector256.Equals(Vector256<float>.Indices, Vector256.Create((float)target));
            _leftBytes -= Vector256.Create(possibleBytes) & targetLane;
            worth += Math.Min(leftBytes, possibleBytes) * _weights[target];
        }

        return worth;
    }

    /// <summary>The base-2 logarithm of values of at least 1, to within a hundredth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> ApproximateLog2(Vector256<float> values)
    {
        // A float's bits give its exponent plus its fraction, which is exact at powers of two and straight between them.
        var linear = Vector256.ConvertToSingle(values.AsInt32() - Vector256<float>.One.AsInt32()) / IntegerStepsPerOctave;
        var fraction = linear - Vector256.Floor(linear);
        return linear + (LogParabolaHeight * fraction * (Vector256<float>.One - fraction));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float MaxLane(Vector256<float> values)
    {
        var maxOfFour = Vector128.MaxNative(values.GetLower(), values.GetUpper());
        var maxOfTwo = Vector128.MaxNative(maxOfFour, Vector128.Shuffle(maxOfFour, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(maxOfTwo[0], maxOfTwo[1]);
    }

    /// <summary>
    /// How much faster each target's link is than its own processor, and 0 out of range. The link's rate is the vector twin of
    /// <see cref="RateCurve.BytesPerS"/>, and is within a hundredth of a bit per hertz of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> GainBytesPerS(Point place, int step, float squaredRangeM2)
    {
        var eastM = _xM[step] - Vector256.Create((float)place.XM);
        var northM = _yM[step] - Vector256.Create((float)place.YM);
        var squaredGroundM2 = (eastM * eastM) + (northM * northM);
        var signalToNoise = Vector256.Create(_signalToNoiseAt1m) / (squaredGroundM2 + Vector256.Create(_squaredHeightM2));
        var linkBytesPerS = ApproximateLog2(Vector256<float>.One + signalToNoise) * _bytesPerBitS;
        var areInRange = Vector256.LessThanOrEqual(squaredGroundM2, Vector256.Create(squaredRangeM2));
        return (linkBytesPerS - _localBytesPerS) & areInRange;
    }

    /// <summary>The first of the unfinished targets with the most rate × weight, if that is above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BestTarget(Vector256<float> bytesPerS)
    {
        var worth = bytesPerS * _weights;
        var areUnfinished = Vector256.GreaterThan(_leftBytes, Vector256<float>.Zero);
        var areWorthServing = Vector256.GreaterThan(worth, Vector256<float>.Zero);
        worth &= areUnfinished & areWorthServing;

        var maxWorth = MaxLane(worth);
        if (maxWorth > 0)
        {
            var bestLanes = Vector256.Equals(worth, Vector256.Create(maxWorth)).ExtractMostSignificantBits();
            return BitOperations.TrailingZeroCount(bestLanes);
        }

        return NoTarget;
    }
}
