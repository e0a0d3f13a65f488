// Dynamic programming over (upload, hand-over place, level). Every metre costs at least the cruise energy, so only the
// excess is counted: that of an upload slowed to fit between its two hand-overs and inside its range, and that of climbs.
// The excess never rises with room, so an upload's cost is the largest of the costs that its limits give in pairs, and
// the inner loop is a maximum, a sum and a minimum over vectors of levels.

using System.Numerics;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

/// <summary>Finds the cheapest level for each upload, given the places at which uploads may hand over.</summary>
internal sealed class LevelSearch
{
    private const int TableSteps = 1024;

    // An upload that lacks less room than this still fits.
    private const double RoundingM = 1e-9;

    private readonly AltitudeCoverage _coverage;
    private readonly int _levelCount;

    // The tables by place and level have a row for each place, of this length: the levels, padded to whole vectors.
    private readonly int _stride;
    private readonly double _stallMps;
    private readonly double _cruiseMps;

    // The power in excess of cruising the same distance, tabulated at even steps from the stall speed to the cruise speed.
    private readonly double[] _excessW;
    private readonly double _stepsPerMps;

    // The energy to climb from the UAV's altitude to each level, which is negative for levels below it.
    private readonly float[] _heightsJ;

    // For each upload, by place and level: the least excess with which it ends there. Kept from pass to pass for reuse.
    private readonly float[][] _doneJ;

    // For the current upload, by place and level: the least excess with which it can start there.
    private float[] _readyJ = [];

    // Scratch space for the excess that one hand-over and the range alone cause. See FillDone.
    private float[] _limitsJ = [];

    /// <param name="levelCount">How many levels, from the lowest, to search.</param>
    public LevelSearch(AltitudeCoverage coverage, SpeedProblem widest, int levelCount)
    {
        var airframe = widest.Airframe;
        _coverage = coverage;
        _levelCount = levelCount;
        _stride = (levelCount + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        _stallMps = airframe.MinSpeedMps;
        _cruiseMps = airframe.CruiseSpeedMps;
        _stepsPerMps = TableSteps / Math.Max(_cruiseMps - _stallMps, 1e-9);

        // One entry past the last step lets a lookup at the very end interpolate.
        _excessW = new double[TableSteps + 2];
        for (var step = 0; step < _excessW.Length; step++)
        {
            var speedMps = Math.Min(_stallMps + (step / _stepsPerMps), _cruiseMps);
            _excessW[step] = Math.Max(0, airframe.Envelope.PowerW(speedMps) - (airframe.CruiseJPerM * speedMps));
        }

        _heightsJ = Array.ConvertAll(coverage.LevelsM, levelM =>
            (float)(coverage.Limits.ClimbJPerM * (levelM - coverage.From.AltitudeM)));
        _doneJ = [.. coverage.Uploads.Select(_ => Array.Empty<float>())];
    }

    /// <summary>Returns the level of each upload on the cheapest way, or null if rounding closes every way.</summary>
    /// <param name="placesM">A grid from <see cref="HandoverGrid"/>.</param>
    public int[]? Run(double[][] placesM, CancellationToken cancellation)
    {
        for (var upload = 0; upload < _doneJ.Length; upload++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!TryFillReady(upload, placesM[upload].Length))
            {
                return null;
            }

            FillDone(upload, placesM[upload], placesM[upload + 1]);
        }

        return TraceBack(placesM);
    }

    // Returns the start of a buffer, filled with infinity, after growing the buffer if it is too short.
    private static Span<float> Reset(ref float[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new float[length];
        }

        Array.Fill(buffer, float.PositiveInfinity, 0, length);
        return buffer.AsSpan(0, length);
    }

    private int[]? TraceBack(double[][] placesM)
    {
        // The last upload has one place to end, which is the end of the corridor.
        var place = 0;
        var levels = new int[_doneJ.Length];
        levels[^1] = Enumerable.Range(0, _levelCount).MinBy(level => _doneJ[^1][level]);
        if (float.IsInfinity(_doneJ[^1][levels[^1]]))
        {
            return null;
        }

        for (var upload = levels.Length - 1; upload > 0; upload--)
        {
            var previous = BestPredecessor(upload, levels[upload], placesM[upload], placesM[upload + 1][place]);
            place = previous.Place;
            levels[upload - 1] = previous.Level;
        }

        return levels;
    }

    // Returns the excess of an upload that must fit in a length, which is infinite if even the stall speed is too fast.
    private float ExcessJ(double roomM, double uploadS)
    {
        if (roomM >= _cruiseMps * uploadS)
        {
            return 0;
        }

        var spareM = roomM - (_stallMps * uploadS);
        if (spareM <= 0)
        {
            return spareM < -RoundingM ? float.PositiveInfinity : (float)(uploadS * _excessW[0]);
        }

        var steps = spareM / uploadS * _stepsPerMps;
        var step = (int)steps;
        return (float)(uploadS * (_excessW[step] + ((steps - step) * (_excessW[step + 1] - _excessW[step]))));
    }

    // Fills in the excess at each level if the upload keeps between two places.
    private void FillExcess(Span<float> excessJ, int upload, double fromM, double toM)
    {
        var uploadS = _coverage.Uploads[upload].UploadS;
        for (var level = 0; level < _levelCount; level++)
        {
            excessJ[level] = _coverage.Range(upload, level) is { } range
                ? ExcessJ(double.MinNative(toM, range.EndM) - double.MaxNative(fromM, range.StartM), uploadS)
                : float.PositiveInfinity;
        }
    }

    // Adds the cheapest climb to the previous upload's table. The result is counted from the least entry of all, so that single
    // precision lasts along any corridor. Returns false if the previous upload cannot end anywhere.
    private bool TryFillReady(int upload, int placeCount)
    {
        var readyJ = Reset(ref _readyJ, placeCount * _stride);
        if (upload == 0)
        {
            Array.ConvertAll(_heightsJ[.._levelCount], Math.Abs).CopyTo(readyJ);
            return true;
        }

        var doneJ = _doneJ[upload - 1].AsSpan(0, readyJ.Length);
        var minJ = float.PositiveInfinity;
        foreach (var excessJ in doneJ)
        {
            minJ = float.MinNative(minJ, excessJ);
        }

        // One sweep up and one down carry the cheapest level to come from, since climbing costs the same for each metre.
        for (var row = 0; row < readyJ.Length; row += _stride)
        {
            var belowJ = float.PositiveInfinity;
            var aboveJ = float.PositiveInfinity;
            for (var up = 0; up < _levelCount; up++)
            {
                var down = _levelCount - 1 - up;
                belowJ = float.MinNative(belowJ, doneJ[row + up] - minJ - _heightsJ[up]);
                aboveJ = float.MinNative(aboveJ, doneJ[row + down] - minJ + _heightsJ[down]);
                readyJ[row + up] = float.MinNative(readyJ[row + up], belowJ + _heightsJ[up]);
                readyJ[row + down] = float.MinNative(readyJ[row + down], aboveJ - _heightsJ[down]);
            }
        }

        return float.IsFinite(minJ);
    }

    // Extends the ways to each start by the upload itself, to each end.
    private void FillDone(int upload, double[] startsM, double[] endsM)
    {
        var uploadS = _coverage.Uploads[upload].UploadS;
        var doneJ = Reset(ref _doneJ[upload], endsM.Length * _stride);

        // A row for each start holds the excess from there to the range's end. One more holds that from the range's start to
        // the current end.
        var fromJ = Reset(ref _limitsJ, (startsM.Length + 1) * _stride);
        var toJ = fromJ[^_stride..];
        for (var start = 0; start < startsM.Length; start++)
        {
            FillExcess(fromJ[(start * _stride)..], upload, startsM[start], double.PositiveInfinity);
        }

        for (var end = 0; end < endsM.Length; end++)
        {
            FillExcess(toJ, upload, double.NegativeInfinity, endsM[end]);
            for (var start = 0; start < startsM.Length && startsM[start] <= endsM[end] + RoundingM; start++)
            {
                var betweenJ = new Vector<float>(ExcessJ(endsM[end] - startsM[start], uploadS));
                for (var level = 0; level < _stride; level += Vector<float>.Count)
                {
                    var from = (start * _stride) + level;
                    var bestJ = doneJ[((end * _stride) + level)..];
                    var inRangeJ = Vector.MaxNative(new Vector<float>(fromJ[from..]), new Vector<float>(toJ[level..]));
                    var totalJ = new Vector<float>(_readyJ, from) + Vector.MaxNative(betweenJ, inRangeJ);
                    Vector.MinNative(new Vector<float>(bestJ), totalJ).CopyTo(bestJ);
                }
            }
        }
    }

    // Returns where and at which level the previous upload ended, on the cheapest way to this upload's level and end.
    private (int Place, int Level) BestPredecessor(int upload, int level, double[] startsM, double endM)
    {
        var range = _coverage.Range(upload, level).GetValueOrDefault();
        var best = (Place: 0, Level: 0);
        var bestJ = float.PositiveInfinity;
        for (var start = 0; start < startsM.Length; start++)
        {
            var roomM = Math.Min(endM, range.EndM) - Math.Max(startsM[start], range.StartM);
            var uploadJ = ExcessJ(roomM, _coverage.Uploads[upload].UploadS);
            for (var before = 0; before < _levelCount; before++)
            {
                var climbJ = Math.Abs(_heightsJ[level] - _heightsJ[before]);
                var excessJ = _doneJ[upload - 1][(start * _stride) + before] + climbJ + uploadJ;
                if (excessJ < bestJ)
                {
                    best = (start, before);
                    bestJ = excessJ;
                }
            }
        }

        return best;
    }
}
