using Fleet.Planning.Fleets;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>Puts a fleet's UAVs in an offload mission. Altitude, range and speed limit stay the scenario's.</summary>
internal static class OffloadAssignment
{
    // Room to steer round each other at the border.
    private const double FenceSeparations = 10;

    public static OffloadMission Board(OffloadMission mission, UavAssignment crew)
    {
        var homes = new List<Point>();
        var gapM = mission.SeparationM
            + (2 * mission.SlotS * crew.Uavs.Select(uav => uav.Airframe.MinSpeedMps).DefaultIfEmpty().Max());
        Uav[] uavs = [.. mission.Uavs.Zip(crew.Uavs, (place, uav) =>
        {
            // UAVs that share a depot get pads around it, far enough apart to land between each other.
            var wanted = uav.HomeIn(mission) ?? place.Home;
            homes.Add(homes.TrueForAll(home => home.DistanceTo(wanted) >= gapM)
                ? wanted
                : Placement.Beside(wanted, homes, Placement.PadGaps * gapM));
            return place with
            {
                Id = uav.Id,
                Home = homes[^1],
                AltitudeM = place.AltitudeM + crew.LiftM,
                Airframe = uav.Airframe,
                MaxSpeedMps = Math.Min(place.MaxSpeedMps, uav.Airframe.MaxSpeedMps),
                BatteryJ = uav.ChargeJ,
                ReserveShare = place.ReserveShare * uav.CapacityJ / uav.ChargeJ ?? 0,
            };
        })];
        var fence = Area.Around([mission.Area.Corner, mission.Area.FarCorner, .. homes]).Grown(FenceSeparations * gapM);
        return mission with { Uavs = uavs, Fence = uavs.Length > 0 ? fence : null };
    }
}
