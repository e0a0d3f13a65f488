using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>A corner of a guide line.</summary>
/// <param name="HoldS">A hold that the mission has here whatever its speeds, in whole seconds.</param>
internal readonly record struct GuideCorner(SpaceVector Position, double HoldS = 0);

/// <summary>At this distance along a guide line, hold for whole seconds if at all, and then fly on at this speed.</summary>
internal readonly record struct SpeedMark(double AtM, double SpeedMps, double HoldS = 0);

/// <summary>
/// The straight legs along which a multirotor is sent through a corridor. Distances along it are in three dimensions, so a
/// climb in place has a length too.
/// </summary>
internal sealed class GuideLine
{
    // A change of speed this near to another waypoint is made there, because PX4 stops between two that are within 2 m.
    private const double ChangeSnapM = 3;
    private const double HoldSnapM = 0.2;

    private readonly GuideCorner[] _corners;
    private readonly double[] _alongM;

    // The top speed on the way to each corner.
    private readonly double[] _limitsMps;

    public GuideLine(IEnumerable<GuideCorner> corners, FlightModel model)
    {
        _corners = [.. corners];
        _alongM = new double[_corners.Length];
        _limitsMps = new double[_corners.Length];
        for (var corner = 1; corner < _corners.Length; corner++)
        {
            var move = _corners[corner].Position - _corners[corner - 1].Position;
            _alongM[corner] = _alongM[corner - 1] + move.Length;
            _limitsMps[corner] = LimitMps(move, model);
        }
    }

    public double LengthM => _alongM[^1];

    /// <summary>The distance along the line of each corner.</summary>
    public IReadOnlyList<double> CornersM => _alongM;

    /// <summary>The waypoints that fly the line with these marks, each with its distance along the line.</summary>
    /// <param name="marks">In order, the first at 0.</param>
    public (List<MissionWaypoint> Waypoints, List<double> AlongM) WaypointsFor(IReadOnlyList<SpeedMark> marks)
    {
        List<MissionWaypoint> waypoints = [new(_corners[0].Position, marks[0].SpeedMps, _corners[0].HoldS)];
        List<double> alongM = [0];
        var speedMps = marks[0].SpeedMps;
        var next = 0;
        for (var corner = 1; corner < _corners.Length; corner++)
        {
            while (next < marks.Count && marks[next].AtM < _alongM[corner] - SnapM(marks[next]))
            {
                Apply(marks[next++], corner);
            }

            waypoints.Add(new MissionWaypoint(_corners[corner].Position, SpeedTo(corner, speedMps), _corners[corner].HoldS));
            alongM.Add(_alongM[corner]);
        }

        waypoints[^1] = waypoints[^1] with { HoldS = waypoints[^1].HoldS + marks.Skip(next).Sum(mark => mark.HoldS) };
        return (waypoints, alongM);

        void Apply(SpeedMark mark, int corner)
        {
            if (mark.AtM <= alongM[^1] + SnapM(mark))
            {
                waypoints[^1] = waypoints[^1] with { HoldS = waypoints[^1].HoldS + mark.HoldS };
            }
            else if (mark.HoldS > 0 || SpeedTo(corner, mark.SpeedMps) != SpeedTo(corner, speedMps))
            {
                waypoints.Add(new MissionWaypoint(PositionBefore(corner, mark.AtM), SpeedTo(corner, speedMps), mark.HoldS));
                alongM.Add(mark.AtM);
            }

            speedMps = mark.SpeedMps;
        }
    }

    private static double SnapM(SpeedMark mark) => mark.HoldS > 0 ? HoldSnapM : ChangeSnapM;

    // The ground speed at which a move reaches the airframe's top airspeed, the autopilot's limit, or the climb rate.
    private static double LimitMps(SpaceVector move, FlightModel model)
    {
        if (move.LevelLength == 0)
        {
            return model.Airframe.MaxSpeedMps;
        }

        var heading = move.Level * (1 / move.LevelLength);
        var tailMps = model.WindMps.Dot(heading);
        var crossMps = model.WindMps.Dot(new Point(-heading.YM, heading.XM));
        var airMps = Math.Sqrt(Math.Max(0, Math.Pow(model.Airframe.MaxSpeedMps, 2) - (crossMps * crossMps)));
        var climbingMps = model.ClimbRateMps * move.LevelLength / Math.Abs(move.Up);
        return Math.Min(Math.Min(tailMps + airMps, climbingMps), model.MaxGroundSpeedMps);
    }

    private double SpeedTo(int corner, double speedMps) =>
        Math.Max(AutopilotMission.MinSpeedMps, Math.Round(Math.Min(speedMps, _limitsMps[corner]), 2));

    private SpaceVector PositionBefore(int corner, double atM)
    {
        var from = _corners[corner - 1].Position;
        return from + ((_corners[corner].Position - from).Unit * (atM - _alongM[corner - 1]));
    }
}
