using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Corridor;

/// <summary>A batch of live inputs to a corridor mission: one report from its UAV.</summary>
internal sealed class CorridorInputDocument : Document
{
    public required UavReportDocument[] Uavs { get; set; }

    internal CorridorInput ToInput(CorridorMission mission)
    {
        if (Uavs is not [var report])
        {
            throw At.Field("uavs").Expected("one report", $"{Uavs.Length}");
        }

        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        var positionM = report.PositionM ?? CorridorMap.Of(mission).Route.Nearest(report.PointOn(plane)).AlongM;
        var input = new CorridorInput(positionM, report.BatteryWh);
        return input.ProblemIn(mission, int.MaxValue - 1) is { } problem ? throw report.At.Error(problem) : input;
    }

    internal sealed class UavReportDocument : PlaceDocument
    {
        /// <summary>The mission has one UAV, so its id is not needed.</summary>
        public string? Uav { get; set; }

        /// <summary>Along the route. Without it, the place is projected onto the route.</summary>
        [Between(-Limits.Metres, Limits.Metres)]
        public double? PositionM { get; set; }

        [Between(0, 1e9)]
        public double? BatteryWh { get; set; }
    }
}
