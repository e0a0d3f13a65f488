using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Elevation;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Formats.Elevation;

/// <summary>Gives a mission the ground that it can reach, and checks the ground that it is sure to need.</summary>
internal static class MissionTerrain
{
    private const double MarginM = 10;

    // The most ground that is held, beyond the usual, for a fixed wing that turns at its top speed.
    private const double MaxSpareM = 5000;

    // A fixed wing circles and turns within two radii of its line, and within four of the line's ends. Its exports never count
    // on a circle tighter than this, and add a final approach and a straight run before it.
    private const double TurnRadiiBeside = 2;
    private const double TurnRadiiAroundEnds = 4;
    private const double MinTurnRadiusM = 80;
    private const double ApproachM = 700;

    /// <summary>
    /// Reads a strip along the route and one along the way home. If it is not too much, it reads all between them too, for the
    /// ways home from other places. Without a document, the mission stays as it is.
    /// </summary>
    public static CorridorMission AddTo(CorridorMission mission, Route route, TerrainDocument? document, ScenarioContext context)
    {
        if (document is null)
        {
            return mission;
        }

        var start = route.At(0);
        var end = route.At(route.LengthM);
        var homeM = end.DistanceTo(start);
        Point OnRoute(double alongM) => route.At(alongM);
        Point OnWayHome(double alongM) => end.Toward(start, alongM);

        var turnM = TurnRadiusM(mission, mission.Airframe.CruiseSpeedMps);
        var besideHomeM = (TurnRadiiBeside * turnM) + MarginM;
        var besideRouteM = besideHomeM + (mission.RouteToleranceM ?? CorridorTrack.DefaultToleranceM);
        var aroundEndM = (TurnRadiiAroundEnds * turnM) + MarginM;
        var aroundStartM = aroundEndM + (mission.Airframe.CanHover ? 0 : ApproachM);
        var fastTurnM = TurnRadiiBeside * TurnRadiusM(mission, mission.Airframe.MaxSpeedMps);
        var bounds = Area.Around([start, end, .. route.VerticesM(0, route.LengthM).Select(OnRoute)])
            .Grown(Math.Max(besideRouteM, aroundStartM) + Math.Min(fastTurnM, MaxSpareM));
        var terrain = new TerrainReader(document, mission.Origin, context).Read(mission.Takeoff.AltitudeM, bounds, coverage =>
        {
            coverage.Add(OnRoute, route.LengthM, besideRouteM);
            coverage.Add(OnWayHome, homeM, besideHomeM);
            coverage.Add(start, aroundStartM);
            coverage.Add(end, aroundEndM);
            var hasHull = coverage.TryFillHull(Math.Min(fastTurnM, MaxSpareM)) || coverage.TryFillHull(marginM: 0);
            if (!hasHull && mission.BatteryWh is not null)
            {
                context.Warn($"{document.At}: the ground between the route and its start is too much to hold at this map's "
                    + "resolution, so a point of no return may be given too early. A coarser map avoids that.");
            }
        });

        if (FirstGapM(terrain, OnRoute, route.LengthM) is { } gapM)
        {
            throw document.At.Error($"the route {terrain.DescribeGap(OnRoute(gapM))}, {gapM:N0} m along it.");
        }

        if (FirstGapM(terrain, OnWayHome, homeM) is { } homeGapM)
        {
            throw document.At.Error(
                $"the way home {terrain.DescribeGap(OnWayHome(homeGapM))}, {homeGapM:N0} m after the route's end. "
                + "It runs straight from there to the start, and needs ground too.");
        }

        return mission with { Conditions = mission.Conditions with { Terrain = terrain } };
    }

    /// <summary>
    /// Reads the rectangle around the start, the points and the devices, which holds every tour. Only the plan knows which
    /// ground its tour needs, so a point without any is a warning here. Without a document, the mission stays as it is.
    /// </summary>
    public static HoverMission AddTo(HoverMission mission, TerrainDocument? document, ScenarioContext context)
    {
        if (document is null)
        {
            return mission;
        }

        var mayHoverAt = mission.ChoosePoints is null
            ? mission.Points.Select(point => point.Place).ToArray()
            : [.. mission.Devices.Select(device => device.Place)];
        Point[] starts = mission.Uav.Start is { } given ? [given] : [];
        var bounds = Area.Around([.. mayHoverAt, .. starts]).Grown(MarginM);
        var terrain = new TerrainReader(document, mission.Origin, context)
            .Read(mission.Uav.AltitudeM, bounds, coverage => coverage.Add(bounds));
        if (starts is [var start] && terrain.FindElevationM(start) is null)
        {
            throw document.At.Error($"the start {terrain.DescribeGap(start)}.");
        }

        var gaps = Array.FindAll(mayHoverAt, place => terrain.FindElevationM(place) is null);
        var places = mission.ChoosePoints is null ? "hover points" : "devices";
        if (gaps.Length == mayHoverAt.Length)
        {
            throw document.At.Error($"none of the {places} has ground. The first {terrain.DescribeGap(gaps[0])}.");
        }

        if (gaps.Length > 0)
        {
            context.Warn($"{document.At}: there is no ground at {gaps.Length:N0} of the {places}, and a tour that goes there "
                + $"will be refused. The first {terrain.DescribeGap(gaps[0])}.");
        }

        return mission with { Conditions = mission.Conditions with { Terrain = terrain } };
    }

    // The radius of a fixed wing's turn at an airspeed, with the wind behind it.
    private static double TurnRadiusM(CorridorMission mission, double airspeedMps)
    {
        if (mission.Airframe.CanHover)
        {
            return 0;
        }

        var model = new FlightModel(mission.Airframe, mission.Conditions);
        return Math.Max(MinTurnRadiusM, model.TurnRadiusM(airspeedMps + model.WindMps.LengthM));
    }

    private static double? FirstGapM(Terrain terrain, Func<double, Point> placeAt, double lengthM)
    {
        var stepCount = Math.Max(1, Math.Ceiling(lengthM / GroundSurvey.StepM(terrain.CellM)));
        for (var step = 0; step <= stepCount; step++)
        {
            var alongM = lengthM * (step / stepCount);
            if (terrain.FindElevationM(placeAt(alongM)) is null)
            {
                return alongM;
            }
        }

        return null;
    }
}
