// Dynamic programming over (upload, hand-over place, level). Every metre costs at least the cruise energy, so only the
// excess is counted: that of an upload slowed to fit between its two hand-overs and inside its range, and that of climbs.
// The excess never rises with room, so an upload's cost is the largest of the costs that its limits give in pairs, and
// the inner loop is a maximum, a sum and a minimum over vectors of levels.

using System.Numerics;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

internal sealed class LevelSearch
{
    private const int TableSteps = 1024;

    private readonly Coverage _coverage;
    private readonly int _levelCount;
    private readonly int _stride;
    private readonly double _stallMps;
    private readonly double _cruiseMps;
    private readonly double _stepsPerMps;
    private readonly double[] _excessW;
    private readonly float[] _heightsJ;

    // For each upload, by place and level: the least excess with which it ends there. Kept from pass to pass for reuse.
    private readonly float[][] _doneJ;
    private float[] _readyJ = [], _fromJ = [];

    public LevelSearch(Coverage coverage, SpeedProblem widest, int levelCount)
    {
        var airframe = widest.Airframe;
        (_coverage, _levelCount, _stallMps, _cruiseMps) = (coverage, levelCount, airframe.MinSpeedMps, airframe.CruiseSpeedMps);
        _stride = (levelCount + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        _stepsPerMps = TableSteps / Math.Max(_cruiseMps - _stallMps, 1e-9);
        _excessW = [.. Enumerable.Range(0, TableSteps + 2).Select(step => Math.Min(_stallMps + (step / _stepsPerMps), _cruiseMps))
            .Select(speedMps => Math.Max(0, airframe.Envelope.PowerW(speedMps) - (airframe.CruiseJPerM * speedMps)))];
        _heightsJ = Array.ConvertAll(coverage.LevelsM, levelM =>
            (float)(coverage.Limits.ClimbJPerM * (levelM - coverage.From.AltitudeM)));
        _doneJ = [.. coverage.Uploads.Select(_ => Array.Empty<float>())];
    }

    /// <summary>The level of each upload on the cheapest way through the places. Null if rounding closes every way.</summary>
    public int[]? Run(double[][] placesM, CancellationToken cancellation)
    {
        for (var upload = 0; upload < _doneJ.Length; upload++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Climb(upload, placesM[upload].Length))
            {
                return null;
            }

            Cross(upload, placesM[upload], placesM[upload + 1]);
        }

        var levels = new int[_doneJ.Length];
        var place = 0;
        levels[^1] = Enumerable.Range(0, _levelCount).MinBy(level => _doneJ[^1][level]);
        if (float.IsInfinity(_doneJ[^1][levels[^1]]))
        {
            return null;
        }

        for (var upload = levels.Length - 1; upload > 0; upload--)
        {
            (place, levels[upload - 1]) = CameFrom(upload, levels[upload], placesM[upload], placesM[upload + 1][place]);
        }

        return levels;
    }

    private static Span<float> Cleared(ref float[] buffer, int length)
    {
        buffer = buffer.Length < length ? new float[length] : buffer;
        Array.Fill(buffer, float.PositiveInfinity, 0, length);
        return buffer.AsSpan(0, length);
    }

    private float ExcessJ(double roomM, double uploadS)
    {
        if (roomM >= _cruiseMps * uploadS)
        {
            return 0;
        }

        var spareM = roomM - (_stallMps * uploadS);
        if (spareM <= 0)
        {
            return spareM < -1e-9 ? float.PositiveInfinity : (float)(uploadS * _excessW[0]);
        }

        var steps = spareM / uploadS * _stepsPerMps;
        var step = (int)steps;
        return (float)(uploadS * (_excessW[step] + ((steps - step) * (_excessW[step + 1] - _excessW[step]))));
    }

    // The excess at each level if the upload keeps between two places.
    private void FillExcess(Span<float> excessJ, int upload, double fromM, double toM)
    {
        var uploadS = _coverage.Uploads[upload].UploadS;
        for (var level = 0; level < _levelCount; level++)
        {
            excessJ[level] = _coverage.Range(upload, level) is var (startM, endM)
                ? ExcessJ(double.MinNative(toM, endM) - double.MaxNative(fromM, startM), uploadS)
                : float.PositiveInfinity;
        }
    }

    // The least excess with which an upload can start at each place and level, counted from the least of all so that
    // single precision lasts along any corridor.
    private bool Climb(int upload, int placeCount)
    {
        var readyJ = Cleared(ref _readyJ, placeCount * _stride);
        if (upload == 0)
        {
            Array.ConvertAll(_heightsJ[.._levelCount], Math.Abs).CopyTo(readyJ);
            return true;
        }

        var doneJ = _doneJ[upload - 1].AsSpan(0, readyJ.Length);
        var leastJ = float.PositiveInfinity;
        foreach (var excessJ in doneJ)
        {
            leastJ = float.MinNative(leastJ, excessJ);
        }

        for (var row = 0; row < readyJ.Length; row += _stride)
        {
            var (belowJ, aboveJ) = (float.PositiveInfinity, float.PositiveInfinity);
            for (int up = 0, down = _levelCount - 1; down >= 0; up++, down--)
            {
                belowJ = float.MinNative(belowJ, doneJ[row + up] - leastJ - _heightsJ[up]);
                aboveJ = float.MinNative(aboveJ, doneJ[row + down] - leastJ + _heightsJ[down]);
                readyJ[row + up] = float.MinNative(readyJ[row + up], belowJ + _heightsJ[up]);
                readyJ[row + down] = float.MinNative(readyJ[row + down], aboveJ - _heightsJ[down]);
            }
        }

        return float.IsFinite(leastJ);
    }

    private void Cross(int upload, double[] startsM, double[] endsM)
    {
        var uploadS = _coverage.Uploads[upload].UploadS;
        var doneJ = Cleared(ref _doneJ[upload], endsM.Length * _stride);
        var fromJ = Cleared(ref _fromJ, (startsM.Length + 1) * _stride);
        var toJ = fromJ[^_stride..];
        for (var start = 0; start < startsM.Length; start++)
        {
            FillExcess(fromJ[(start * _stride)..], upload, startsM[start], double.PositiveInfinity);
        }

        for (var end = 0; end < endsM.Length; end++)
        {
            FillExcess(toJ, upload, double.NegativeInfinity, endsM[end]);
            for (var start = 0; start < startsM.Length && startsM[start] <= endsM[end] + 1e-9; start++)
            {
                var betweenJ = new Vector<float>(ExcessJ(endsM[end] - startsM[start], uploadS));
                for (var level = 0; level < _stride; level += Vector<float>.Count)
                {
                    var from = (start * _stride) + level;
                    var bestJ = doneJ[((end * _stride) + level)..];
                    var excessJ = Vector.MaxNative(
                        betweenJ, Vector.MaxNative(new Vector<float>(fromJ[from..]), new(toJ[level..])));
                    Vector.MinNative(new Vector<float>(bestJ), new Vector<float>(_readyJ, from) + excessJ).CopyTo(bestJ);
                }
            }
        }
    }

    private (int Place, int Level) CameFrom(int upload, int level, double[] startsM, double endM)
    {
        var range = _coverage.Range(upload, level).GetValueOrDefault();
        var (best, bestJ) = ((0, 0), float.PositiveInfinity);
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
                    (best, bestJ) = ((start, before), excessJ);
                }
            }
        }

        return best;
    }
}
