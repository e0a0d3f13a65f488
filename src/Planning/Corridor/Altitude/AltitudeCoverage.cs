using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

/// <summary>
/// The range of each pending upload at each altitude, clipped to what is left of the corridor. An upload is an index into
/// <see cref="Uploads"/>, and a level is an index into <see cref="LevelsM"/>.
/// </summary>
internal sealed class AltitudeCoverage
{
    private readonly CorridorMission _mission;

    // By upload and then by level. Null where the node cannot be served from that level.
    private readonly (double StartM, double EndM)?[][] _ranges;

    public AltitudeCoverage(CorridorMission mission, AltitudeLimits limits, FlightState from, PendingUpload[] uploads)
    {
        _mission = mission;
        Limits = limits;
        From = from;
        Uploads = uploads;

        // An upload that has begun keeps its altitude, even one between the levels, unless the link is lost there.
        var isFirstHeld = uploads is [{ Begun: true } begun, ..] && RangeAt(begun, from.AltitudeM) is not null;
        var regularLevelsM = limits.LevelsM().ToHashSet();
        LevelsM = [.. regularLevelsM.Union(isFirstHeld ? [from.AltitudeM] : []).Order()];

        _ranges = new (double StartM, double EndM)?[uploads.Length][];
        for (var upload = 0; upload < uploads.Length; upload++)
        {
            var isHeld = isFirstHeld && upload == 0;
            _ranges[upload] = new (double StartM, double EndM)?[LevelsM.Length];
            for (var level = 0; level < LevelsM.Length; level++)
            {
                var isAllowed = isHeld ? LevelsM[level] == from.AltitudeM : regularLevelsM.Contains(LevelsM[level]);
                _ranges[upload][level] = isAllowed ? RangeAt(uploads[upload], LevelsM[level]) : null;
            }
        }
    }

    public AltitudeLimits Limits { get; }

    public FlightState From { get; }

    public PendingUpload[] Uploads { get; }

    /// <summary>The altitudes to choose from, in rising order.</summary>
    public double[] LevelsM { get; }

    /// <summary>Returns an upload's range at a level, or null if the node cannot be served from there.</summary>
    public (double StartM, double EndM)? Range(int upload, int level) => _ranges[upload][level];

    /// <summary>Returns the length of that range, which is negative if the node cannot be served.</summary>
    public double WidthM(int upload, int level) => Range(upload, level) is { } range ? range.EndM - range.StartM : -1;

    /// <summary>Returns, for each upload, the lowest level at which its range contains all its other ranges.</summary>
    public int[] WidestLevels() =>
        [.. Enumerable.Range(0, Uploads.Length).Select(upload => ChooseLevel(upload, level => -WidthM(upload, level)))];

    /// <summary>Returns the wanted level for each upload that it reaches, and the nearest that does for the others.</summary>
    public int[] NearestLevels(int wanted)
    {
        return [.. Enumerable.Range(0, Uploads.Length).Select(NearestLevel)];

        int NearestLevel(int upload) => Range(upload, wanted) is null
            ? ChooseLevel(upload, level => Math.Abs(LevelsM[level] - LevelsM[wanted]))
            : wanted;
    }

    /// <summary>Returns the problem that is left when each upload has the given level.</summary>
    /// <exception cref="ArgumentException">A node cannot be served from its level.</exception>
    public SpeedProblem SpeedProblemAt(int[] levels)
    {
        var windows = Uploads.Select((upload, index) =>
        {
            var (startM, endM) = Range(index, levels[index]) ?? throw new ArgumentException("A level does not reach its node.");
            return new Window(upload.NodeIndex, startM, endM, upload.UploadS, ComputeS: 0);
        });
        return new SpeedProblem(_mission, From, SpeedProblem.Align(windows), Sharing.Aligned)
        {
            AltitudesM = Array.ConvertAll(levels, level => LevelsM[level]),
        };
    }

    // Returns the cheapest level that reaches the upload, and the lowest such level in a tie.
    private int ChooseLevel(int upload, Func<int, double> cost) =>
        Enumerable.Range(0, LevelsM.Length).Where(level => Range(upload, level) is not null).MinBy(cost);

    private (double StartM, double EndM)? RangeAt(PendingUpload upload, double altitudeM)
    {
        var site = _mission.Nodes[upload.NodeIndex].Site;
        if (site?.HalfChordM(_mission.Radio, altitudeM) is not { } halfChordM)
        {
            return null;
        }

        var offCorridorM = Math.Abs(site.PositionM - Clip(site.PositionM));
        var touchesCorridor = halfChordM >= offCorridorM - Tolerance.PlaceM;
        return touchesCorridor ? (Clip(site.PositionM - halfChordM), Clip(site.PositionM + halfChordM)) : null;
    }

    private double Clip(double positionM) => Math.Clamp(positionM, From.PositionM, _mission.LengthM);
}
