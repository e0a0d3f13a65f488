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
    // A check at this slot passes every position that the UAV could ever reach. The slot of the batch is not known yet.
    private const int LastSlot = int.MaxValue - 1;

    public required PositionReportDocument[] Uavs { get; set; }

    internal CorridorInput ToInput(CorridorMission mission)
    {
        if (Uavs is not [var report])
        {
            throw At.Field("uavs").Expected("one report", $"{Uavs.Length}");
        }

        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        var positionM = report.PositionM ?? CorridorMap.Of(mission).Route.Nearest(report.PointOn(plane)).AlongM;
        var input = new CorridorInput(positionM, report.BatteryWh);
        if (input.ProblemIn(mission, LastSlot) is { } problem)
        {
            throw report.At.Error(problem);
        }

        return input;
    }

    /// <summary>Where the UAV is, and optionally the charge of its battery.</summary>
    internal sealed class PositionReportDocument : PlaceDocument
    {
        /// <summary>The mission has one UAV, so its id is not needed.</summary>
        public string? Uav { get; set; }

        /// <summary>The distance along the route. Without it, the place is projected onto the route.</summary>
        [Between(-Limits.Metres, Limits.Metres)]
        public double? PositionM { get; set; }

        [Between(0, 1e9)]
        public double? BatteryWh { get; set; }
    }
}
