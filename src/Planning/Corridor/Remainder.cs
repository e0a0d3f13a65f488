using Fleet.Planning.Corridor.Altitude;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>What a policy is asked to plan: the flight from some state onward, with the uploads that are left.</summary>
internal sealed class Remainder
{
    /// <param name="isTimed">Whether any node of the whole mission computes or has a deadline, which fixes the order.</param>
    /// <param name="uploads">In <see cref="ServiceOrder"/>, and each within reach of some place that is still ahead.</param>
    public Remainder(CorridorMission mission, bool isTimed, FlightState from, PendingUpload[] uploads)
    {
        if (mission.Altitude is { } limits)
        {
            Coverage = new AltitudeCoverage(mission, limits, from, uploads);
            SpeedProblem = Coverage.SpeedProblemAt(Coverage.WidestLevels());
        }
        else
        {
            SpeedProblem = LevelFlightProblem(mission, isTimed, from, uploads);
        }
    }

    /// <summary>Each node's range at each altitude. Null in a level flight.</summary>
    public AltitudeCoverage? Coverage { get; }

    /// <summary>The ranges to fly through. Where altitude is planned, each node's widest: if these fail, all do.</summary>
    public SpeedProblem SpeedProblem { get; }

    /// <summary>Returns one problem for each single altitude, or the only problem of a level flight.</summary>
    public IEnumerable<SpeedProblem> LevelSpeedProblems()
    {
        if (Coverage is not { } coverage)
        {
            return [SpeedProblem];
        }

        return Enumerable.Range(0, coverage.LevelsM.Length)
            .Select(level => coverage.SpeedProblemAt(coverage.NearestLevels(level)));
    }

    private static SpeedProblem LevelFlightProblem(
        CorridorMission mission, bool isTimed, FlightState from, PendingUpload[] uploads)
    {
        var windows = Array.ConvertAll(uploads, upload =>
        {
            var node = mission.Nodes[upload.NodeIndex];
            return new Window(
                upload.NodeIndex,
                Math.Clamp(node.StartM, from.PositionM, mission.LengthM),
                Math.Clamp(node.EndM, from.PositionM, mission.LengthM),
                upload.UploadS,
                upload.ComputeS);
        });
        if (isTimed)
        {
            return new SpeedProblem(mission, from, windows, Sharing.Timed);
        }

        // Ranges that the UAV is already inside now share a start, which may turn nested ranges into aligned ones.
        Sorted.Ensure<Window>(windows, (a, b) => ServiceOrder.Compare(OrderOf(a), OrderOf(b)));
        var isNested = Enumerable.Range(0, windows.Length).Skip(1).Any(next => windows[next].EndM < windows[next - 1].EndM);
        return new SpeedProblem(mission, from, windows, isNested ? Sharing.Split : Sharing.Aligned);
    }

    private static ServiceOrder OrderOf(Window window) => new(window.StartM, window.EndM, window.NodeIndex);
}
