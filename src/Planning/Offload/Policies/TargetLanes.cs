using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// A UAV's eight targets through the steps of a trial flight, one in each lane of a vector. Places are from the UAV's own,
/// so single precision is enough. Only exactly rounded operations are used, so every processor gives the same answers.
/// </summary>
internal sealed class TargetLanes
{
    public const int None = -1;

    private readonly Vector256<float>[] _xM, _yM;
    private readonly Vector256<float> _weights, _localBytesPerS, _wantedBytes;
    private readonly float _squaredHeightM2, _squaredRangeM2, _signalToNoise, _bytesPerBitS;
    private Vector256<float> _leftBytes;

    /// <param name="timesS">When each step ends.</param>
    public TargetLanes(OffloadMission mission, Uav uav, Point from, OffloadRequest[] targets, double[] timesS)
    {
        (_xM, _yM) = (new Vector256<float>[timesS.Length], new Vector256<float>[timesS.Length]);
        (_squaredHeightM2, _squaredRangeM2) = ((float)(1 + (uav.AltitudeM * uav.AltitudeM)), (float)(uav.RangeM * uav.RangeM));
        var rates = mission.Radio.Rates;
        (_bytesPerBitS, _signalToNoise) = ((float)rates.BytesPerBitS, (float)rates.SignalToNoiseAt1m);
        foreach (var (lane, target) in targets.Index())
        {
            _weights = _weights.WithElement(lane, target.Weight);
            _localBytesPerS = _localBytesPerS.WithElement(lane, (float)(target.LocalBytes / mission.SlotS));
            _wantedBytes = _wantedBytes.WithElement(
                lane, (float)(target.NeedBytes > 0 ? target.NeedBytes : target.ResidualBytes));
            for (var step = 0; step < timesS.Length; step++)
            {
                var place = Forecast.PlaceOf(mission, target, timesS[step]) - from;
                (_xM[step], _yM[step]) =
                    (_xM[step].WithElement(lane, (float)place.XM), _yM[step].WithElement(lane, (float)place.YM));
            }
        }
    }

    public void Restart() => _leftBytes = _wantedBytes;

    public bool IsDone(int target) => _leftBytes[target] <= 0;

    public Point PlaceOf(int target, int step) => new(_xM[step][target], _yM[step][target]);

    /// <summary>The unfinished target whose link is worth most, in range or not.</summary>
    public int BestFrom(Point place, int step) => Best(BytesPerS(place, step, float.PositiveInfinity));

    /// <summary>Serves the best targets in range for a while.</summary>
    /// <returns>The worth of the work done.</returns>
    public double Serve(Point place, int step, double lengthS)
    {
        var (bytesPerS, worth) = (BytesPerS(place, step, _squaredRangeM2), 0.0);
        for (var leftS = (float)lengthS; leftS > 0 && Best(bytesPerS) is not None and var target;)
        {
            var (leftBytes, mostBytes) = (_leftBytes[target], bytesPerS[target] * leftS);
            leftS = leftBytes < mostBytes ? leftS - (leftBytes / bytesPerS[target]) : 0;
            _leftBytes -= Vector256.Create(mostBytes) & Vector256.Equals(
                Vector256<float>.Indices, Vector256.Create((float)target));
            worth += Math.Min(leftBytes, mostBytes) * _weights[target];
        }

        return worth;
    }

    // A float's exponent and a parabola in its fraction give the logarithm to a hundredth of a bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> BytesPerS(Point place, int step, float squaredRangeM2)
    {
        var (eastM, northM) = (_xM[step] - Vector256.Create((float)place.XM), _yM[step] - Vector256.Create((float)place.YM));
        var squaredM2 = (eastM * eastM) + (northM * northM);
        var ratio = Vector256.Create(_signalToNoise) / (squaredM2 + Vector256.Create(_squaredHeightM2));
        var linear = Vector256.ConvertToSingle(
            (Vector256<float>.One + ratio).AsInt32() - Vector256<float>.One.AsInt32()) / (1 << 23);
        var fraction = linear - Vector256.Floor(linear);
        var bits = linear + (0.3466f * fraction * (Vector256<float>.One - fraction));
        return ((bits * _bytesPerBitS) - _localBytesPerS) & Vector256.LessThanOrEqual(
            squaredM2, Vector256.Create(squaredRangeM2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Best(Vector256<float> bytesPerS)
    {
        var worth = bytesPerS * _weights;
        worth &= Vector256.GreaterThan(_leftBytes, Vector256<float>.Zero) & Vector256.GreaterThan(worth, Vector256<float>.Zero);
        var most = Vector128.MaxNative(worth.GetLower(), worth.GetUpper());
        most = Vector128.MaxNative(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
        var top = float.MaxNative(most[0], most[1]);
        return top > 0
            ? BitOperations.TrailingZeroCount(Vector256.Equals(worth, Vector256.Create(top)).ExtractMostSignificantBits())
            : None;
    }
}
