using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Elevation;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Formats.Elevation;

/// <summary>Gives a mission the ground that it can reach, and checks the ground that it is sure to need.</summary>
internal static class MissionTerrain
{
    private const double MarginM = 10;
    private const double DefaultRouteToleranceM = 10;

    // A fixed wing's turn for home stays within two radii of the straight way, and within four of its ends.
    private const double TurnRadiiBesideWayHome = 2;
    private const double TurnRadiiAroundEnds = 4;

    /// <summary>Reads a strip along the route and one along the way home. Without a document, the mission stays as it is.</summary>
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

        var turnM = TurnRadiusM(mission);
        var besideRouteM = Math.Max(mission.RouteToleranceM ?? DefaultRouteToleranceM, turnM) + MarginM;
        var aroundEndsM = (TurnRadiiAroundEnds * turnM) + MarginM;
        var bounds = Area.Around([start, end, .. route.VerticesM(0, route.LengthM).Select(OnRoute)]);
        var terrain = new TerrainReader(document, mission.Origin, context).Read(
            bounds.Grown(Math.Max(besideRouteM, aroundEndsM)),
            coverage =>
            {
                coverage.Add(OnRoute, route.LengthM, besideRouteM);
                coverage.Add(OnWayHome, homeM, (TurnRadiiBesideWayHome * turnM) + MarginM);
                coverage.Add(start, aroundEndsM);
                coverage.Add(end, aroundEndsM);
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
        var terrain = new TerrainReader(document, mission.Origin, context).Read(bounds, coverage => coverage.Add(bounds));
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
            context.Warn($"{document.At}: there is no ground at {gaps.Length:N0} of the {places}, and a tour that goes there will "
                + $"be refused. The first {terrain.DescribeGap(gaps[0])}.");
        }

        return mission with { Conditions = mission.Conditions with { Terrain = terrain } };
    }

    // The radius of a fixed wing's turn at its cruise speed, with the wind behind it.
    private static double TurnRadiusM(CorridorMission mission)
    {
        if (mission.Airframe.CanHover)
        {
            return 0;
        }

        var model = new FlightModel(mission.Airframe, mission.Conditions);
        var speedMps = mission.Airframe.CruiseSpeedMps + model.WindMps.LengthM;
        return speedMps * speedMps / model.TurnAccelerationMps2;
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
