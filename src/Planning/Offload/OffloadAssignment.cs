using Fleet.Planning.Fleets;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>Puts a fleet's UAVs in an offload mission. Altitude, range and flight limits stay the scenario's.</summary>
internal static class OffloadAssignment
{
    // The fence lies this many gaps between UAVs beyond the area, which leaves room to steer round each other at the border.
    private const double FenceMarginGaps = 10;

    /// <summary>The mission with the assigned UAVs in place of the scenario's, inside a fence.</summary>
    public static OffloadMission Apply(OffloadMission mission, UavAssignment assignment)
    {
        var maxStallSpeedMps = assignment.Uavs.Select(uav => uav.Airframe.MinSpeedMps).DefaultIfEmpty().Max();
        var gapM = mission.SeparationM + (2 * mission.SlotS * maxStallSpeedMps);

        Uav[] unplaced = [.. mission.Uavs.Zip(assignment.Uavs, (planned, assigned) => planned with
        {
            Id = assigned.Id,
            Home = assigned.HomeIn(mission) ?? planned.Home,
            AltitudeM = planned.AltitudeM + assignment.LiftM,
            Airframe = assigned.Airframe,
            MaxSpeedMps = Math.Min(planned.MaxSpeedMps, assigned.Airframe.MaxSpeedMps),
            BatteryJ = assigned.ChargeJ,
            ReserveShare = ReserveShareOfCharge(planned, assigned),
        })];

        var homeGapM = Math.Max(gapM, mission.SeparationM + Launch.RoomBetweenHomesM(mission, unplaced));
        var homes = new List<Point>();
        foreach (var uav in unplaced)
        {
            homes.Add(FreeHome(uav.Home, homes, homeGapM));
        }

        Uav[] uavs = [.. unplaced.Zip(homes, (uav, home) => uav with { Home = home })];
        var fence = Area.Around([mission.Area.Corner, mission.Area.FarCorner, .. homes]).Grown(FenceMarginGaps * gapM);
        return mission with { Uavs = uavs, Fence = uavs.Length > 0 ? fence : null };
    }

    // UAVs that share a depot get pads around it, far enough apart to land between each other.
    private static Point FreeHome(Point wanted, List<Point> taken, double gapM) =>
        taken.TrueForAll(home => home.DistanceTo(wanted) >= gapM)
            ? wanted
            : Placement.Beside(wanted, taken, Placement.PadGaps * gapM);

    // The scenario's reserve is a share of a full battery, and the mission's is a share of the charge at take-off.
    private static double ReserveShareOfCharge(Uav planned, FleetUav assigned) =>
        assigned is { CapacityJ: { } capacityJ, ChargeJ: { } chargeJ } ? planned.ReserveShare * capacityJ / chargeJ : 0;
}
