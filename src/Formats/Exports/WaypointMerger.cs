using Fleet.Formats.Geography;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Exports;

/// <summary>
/// Leaves the fewest waypoints that give the same flight, with the figures rounded as every format writes them.
/// </summary>
internal static class WaypointMerger
{
    private const double SamePlaceM = 0.002;

    // About what an autopilot resolves, which keeps places in units of 1e-7 degrees.
    private const double StraightM = 0.02;

    /// <returns>Waypoints whose speed is 0 wherever no ground is covered on the way to them.</returns>
    public static List<GeoWaypoint> Merge(IEnumerable<GeoWaypoint> waypoints)
    {
        var distinct = Distinct(waypoints);
        List<GeoWaypoint> merged = [distinct[0]];
        for (var (from, to) = (0, 1); to < distinct.Count; to++)
        {
            if (to == distinct.Count - 1 || !GoesOn(distinct[to - 1], distinct[to], distinct[to + 1]))
            {
                var plane = new LocalPlane(distinct[from].Place);
                var run = distinct[from..(to + 1)];
                merged.AddRange(Polyline.Corners([.. run.Select(waypoint => plane.ToPoint(waypoint.Place))], StraightM).Skip(1)
                    .Select(at => run[at]));
                from = to;
            }
        }

        return merged.ConvertAll(waypoint => waypoint with
        {
            Place = new LatLon(Math.Round(waypoint.Place.Lat, 8) + 0.0, Math.Round(waypoint.Place.Lon, 8) + 0.0),
            HoldS = FlightPath.WholeHoldS(waypoint.HoldS),
        });
    }

    private static bool GoesOn(GeoWaypoint before, GeoWaypoint at, GeoWaypoint after) =>
        at.HoldS == 0 && at.SpeedMps == after.SpeedMps && before.AltitudeM == at.AltitudeM && at.AltitudeM == after.AltitudeM;

    private static List<GeoWaypoint> Distinct(IEnumerable<GeoWaypoint> waypoints)
    {
        var distinct = new List<GeoWaypoint>();
        foreach (var waypoint in waypoints)
        {
            var next =
                waypoint with { AltitudeM = Math.Round(waypoint.AltitudeM, 3), SpeedMps = Math.Round(waypoint.SpeedMps, 6) };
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
