using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

/// <summary>The range of each pending upload at each altitude, clipped to what is left of the corridor.</summary>
internal sealed class Coverage
{
    private readonly CorridorMission _mission;

    // Null where the node cannot be served from that level.
    private readonly (double StartM, double EndM)?[][] _ranges;

    public Coverage(CorridorMission mission, AltitudeLimits limits, FlightState from, PendingUpload[] uploads)
    {
        (_mission, Limits, From, Uploads) = (mission, limits, from, uploads);

        // An upload that has begun keeps its altitude, even one between the levels, unless the link is lost there.
        var isHeld = uploads is [{ Begun: true } begun, ..] && RangeAt(begun, from.AltitudeM) is not null;
        var gridM = limits.LevelsM().ToHashSet();
        LevelsM = [.. gridM.Union(isHeld ? [from.AltitudeM] : []).Order()];
        _ranges = [.. uploads.Select((upload, index) => Array.ConvertAll(LevelsM, levelM =>
            (isHeld && index == 0 ? levelM == from.AltitudeM : gridM.Contains(levelM)) ? RangeAt(upload, levelM) : null))];
    }

    public AltitudeLimits Limits { get; }

    public FlightState From { get; }

    public PendingUpload[] Uploads { get; }

    /// <summary>Rising.</summary>
    public double[] LevelsM { get; }

    public (double StartM, double EndM)? Range(int upload, int level) => _ranges[upload][level];

    /// <summary>Negative where the node cannot be served.</summary>
    public double WidthM(int upload, int level) => Range(upload, level) is var (startM, endM) ? endM - startM : -1;

    /// <summary>For each upload, the lowest level at which its range contains all its other ranges.</summary>
    public int[] WidestLevels() =>
        [.. Enumerable.Range(0, Uploads.Length).Select(upload => ChooseLevel(upload, level => -WidthM(upload, level)))];

    /// <summary>One level for all, but for the uploads that it does not reach, which take the nearest that does.</summary>
    public int[] NearestLevels(int wanted) => [.. Enumerable.Range(0, Uploads.Length).Select(upload =>
        Range(upload, wanted) is null ? ChooseLevel(upload, level => Math.Abs(LevelsM[level] - LevelsM[wanted])) : wanted)];

    public SpeedProblem SpeedProblemAt(int[] levels)
    {
        var windows = Uploads.Select((upload, index) =>
        {
            var (startM, endM) = Range(index, levels[index]) ?? throw new ArgumentException("A level does not reach its node.");
            return new Window(upload.NodeIndex, startM, endM, upload.UploadS, 0);
        });
        return new SpeedProblem(_mission, From, SpeedProblem.Align(windows), Sharing.Aligned)
        {
            AltitudesM = Array.ConvertAll(levels, level => LevelsM[level]),
        };
    }

    private int ChooseLevel(int upload, Func<int, double> cost) =>
        Enumerable.Range(0, LevelsM.Length).Where(level => Range(upload, level) is not null).MinBy(cost);

    private (double StartM, double EndM)? RangeAt(PendingUpload upload, double altitudeM) =>
        _mission.Nodes[upload.NodeIndex].Site is { } site && site.HalfChordM(_mission.Radio, altitudeM) is { } halfM
            && halfM >= Math.Abs(site.PositionM - Clip(site.PositionM)) - Tolerance.PlaceM
            ? (Clip(site.PositionM - halfM), Clip(site.PositionM + halfM))
            : null;

    private double Clip(double positionM) => Math.Clamp(positionM, From.PositionM, _mission.LengthM);
}
