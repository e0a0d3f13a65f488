using Fleet.Formats.Geography;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Exports;

/// <summary>
/// Leaves the fewest waypoints that give the same flight, with the figures rounded as every format writes them.
/// </summary>
internal static class WaypointMerger
{
    private const double SamePlaceM = 0.002;

    // A waypoint this near to a straight line is on it. An autopilot keeps places in units of 1e-7 degrees, and resolves no more.
    private const double StraightToleranceM = 0.02;

    private const int DegreeDecimals = 8;
    private const int AltitudeDecimals = 3;
    private const int SpeedDecimals = 6;

    /// <returns>Waypoints whose speed is 0 wherever no ground is covered on the way to them.</returns>
    public static List<GeoWaypoint> Merge(IEnumerable<GeoWaypoint> waypoints)
    {
        var distinct = WithoutRepeats(waypoints);

        // Within a run at one speed and altitude with no hold, only the corners are needed.
        List<GeoWaypoint> merged = [distinct[0]];
        var runStart = 0;
        for (var index = 1; index < distinct.Count; index++)
        {
            var endsRun = index == distinct.Count - 1 || !ContinuesRun(distinct[index - 1], distinct[index], distinct[index + 1]);
            if (endsRun)
            {
                merged.AddRange(CornersAfterFirst(distinct[runStart..(index + 1)]));
                runStart = index;
            }
        }

        return merged.ConvertAll(waypoint => waypoint with
        {
            Place = new LatLon(RoundDegrees(waypoint.Place.Lat), RoundDegrees(waypoint.Place.Lon)),
            HoldS = FlightPath.WholeHoldS(waypoint.HoldS),
        });
    }

    // Adding 0 turns a negative zero into a positive one, which is written without a sign.
    private static double RoundDegrees(double degrees) => Math.Round(degrees, DegreeDecimals) + 0.0;

    /// <summary>Whether the flight passes a waypoint with no hold, and no change of speed or altitude.</summary>
    private static bool ContinuesRun(GeoWaypoint before, GeoWaypoint at, GeoWaypoint after) =>
        at.HoldS == 0 && at.SpeedMps == after.SpeedMps && before.AltitudeM == at.AltitudeM && at.AltitudeM == after.AltitudeM;

    /// <summary>The waypoints at which a run bends, and its last waypoint.</summary>
    private static IEnumerable<GeoWaypoint> CornersAfterFirst(List<GeoWaypoint> run)
    {
        var plane = new LocalPlane(run[0].Place);
        var corners = Polyline.Corners([.. run.Select(waypoint => plane.ToPoint(waypoint.Place))], StraightToleranceM);
        return corners.Skip(1).Select(index => run[index]);
    }

    /// <summary>Rounds altitudes and speeds, and joins neighbours at one place and altitude by adding their holds.</summary>
    private static List<GeoWaypoint> WithoutRepeats(IEnumerable<GeoWaypoint> waypoints)
    {
        var distinct = new List<GeoWaypoint>();
        foreach (var waypoint in waypoints)
        {
            var next = waypoint with
            {
                AltitudeM = Math.Round(waypoint.AltitudeM, AltitudeDecimals),
                SpeedMps = Math.Round(waypoint.SpeedMps, SpeedDecimals),
            };
            if (distinct is not [.., var last])
            {
                distinct.Add(next with { SpeedMps = 0 });
            }
            else if (Geodesic.DistanceM(last.Place, next.Place) > SamePlaceM)
            {
                distinct.Add(next);
            }
            else if (last.AltitudeM != next.AltitudeM)
            {
                distinct.Add(next with { Place = last.Place, SpeedMps = 0 });
            }
            else
            {
                distinct[^1] = last with { HoldS = last.HoldS + next.HoldS };
            }
        }

        return distinct;
    }
}
