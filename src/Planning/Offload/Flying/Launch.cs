// A multirotor starts at rest over its home. A fixed wing starts over its home in flight, and needs a circle there that is clear
// of the other UAVs. Fixed wings choose in order, each the fastest circle that fits, and like ones circle in formation. If one
// finds no room, all try again more slowly, on smaller circles. At worst quadratic in the UAVs.

using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload.Flying;

/// <summary>How a mission's UAVs are flying as slot 0 begins.</summary>
internal static class Launch
{
    // A fixed wing tries so many headings, and so many airspeeds from that of its loiter down to its slowest.
    private const int Headings = 24;
    private const int Airspeeds = 6;

    // The slowest start is this many times as fast as the wind.
    private const double SlowestWinds = 1.1;

    /// <summary>The least distance between two UAVs' homes: the separation, and the first slot of each fixed wing.</summary>
    public static double HomeGapM(Uav a, Uav b, double separationM, double slotS) =>
        separationM + ((a.Airframe.MinSpeedMps + b.Airframe.MinSpeedMps) * slotS);

    /// <summary>
    /// The room between homes, beyond the separation, in which some UAVs can start however they are laid out. Multirotors need
    /// none, and nor do fixed wings that are all alike.
    /// </summary>
    public static double RoomBetweenHomesM(OffloadMission mission, Uav[] uavs)
    {
        var limits = Array.ConvertAll(uavs, uav => UavLimits.Of(mission, uav));
        var areMixed = limits.Any(uav => !uav.CanHover) && !limits.All(uav => AreAlike(uav, limits[0]));
        return areMixed ? (2 * limits.Max(RoomM)) + MomentumControl.WingSlackM : 0;
    }

    /// <exception cref="InfeasibleException">A UAV cannot beat the wind, or a fixed wing has no room to turn.</exception>
    public static Clearance[] Clearances(OffloadMission mission)
    {
        if (Array.Find(mission.Uavs, uav => !uav.Beats(mission.Wind)) is { } slow)
        {
            throw new InfeasibleException(
                $"The wind of {mission.Wind.SpeedMps:0.###} m/s is too strong for UAV {slow.Id}, at {PlaceOf(slow)}: "
                + $"its top airspeed is {slow.TopAirspeedMps:0.###} m/s.");
        }

        UavLimits[] limits = [.. mission.Uavs.Select(uav => UavLimits.Of(mission, uav))];
        var crowded = 0;
        for (var fastest = 0; fastest < Airspeeds; fastest++)
        {
            var escapes = Array.ConvertAll(limits, uav => new Escape(uav, uav.Uav.Home, default, EscapeKind.Brake));
            crowded = PlaceWings(mission, limits, escapes, fastest);
            if (crowded < 0)
            {
                return [.. mission.Uavs.Zip(
                    escapes, (uav, start) => new Clearance(uav.Home) { VelocityMps = start.VelocityMps, Escape = start.Kind })];
            }
        }

        throw new InfeasibleException(
            $"The fixed wing {mission.Uavs[crowded].Id} has no room to turn at its home, {PlaceOf(mission.Uavs[crowded])}. "
            + $"Its smallest circle is {RoomM(limits[crowded]):0.#} m across, and must keep {mission.SeparationM:0.###} m "
            + "from the other UAVs. Move their homes apart.");
    }

    /// <summary>How far the smallest circle on which a UAV can start reaches from its home. It is 0 for a multirotor.</summary>
    private static double RoomM(UavLimits limits) => 2 * limits.CircleRadiusM(AirspeedMps(limits, Airspeeds - 1));

    private static string PlaceOf(Uav uav) => $"({uav.Home.XM:0.#}, {uav.Home.YM:0.#}) m";

    /// <summary>Gives each fixed wing a circle, by the chord that ends at its home.</summary>
    /// <returns>The first that finds none, or -1.</returns>
    private static int PlaceWings(OffloadMission mission, UavLimits[] limits, Escape[] escapes, int fastest)
    {
        for (var uav = 0; uav < limits.Length; uav++)
        {
            if (limits[uav].CanHover)
            {
                continue;
            }

            var fitting = Circles(limits[uav], fastest).Where(circle => Fits(uav, circle)).Take(1).ToArray();
            if (fitting.Length == 0)
            {
                return uav;
            }

            escapes[uav] = fitting[0];
        }

        return -1;

        // A like fixed wing that has yet to choose is expected to take the same circle from its own home.
        bool Fits(int uav, Escape circle) => mission.SeparationM == 0 || Enumerable.Range(0, limits.Length).All(other =>
            other == uav
            || (other > uav && AreAlike(limits[uav], limits[other]))
            || circle.Clears(escapes[other], mission.SeparationM + MomentumControl.WingSlackM));
    }

    private static bool AreAlike(UavLimits a, UavLimits b) =>
        a.LoiterMps == b.LoiterMps && a.AccelerationMps2 == b.AccelerationMps2
        && a.Uav.Airframe.MinSpeedMps == b.Uav.Airframe.MinSpeedMps;

    private static IEnumerable<Escape> Circles(UavLimits limits, int fastest)
    {
        for (var slower = fastest; slower < Airspeeds; slower++)
        {
            for (var heading = 0; heading < Headings; heading++)
            {
                var direction = Steering.RotateLeft(new Point(0, 1), 360.0 * heading / Headings);
                var velocityMps = direction * limits.GroundSpeedMps(direction, AirspeedMps(limits, slower));
                var slotBefore = limits.Uav.Home - (velocityMps * limits.SlotS);
                yield return new Escape(limits, slotBefore, velocityMps, EscapeKind.CircleLeft);
            }
        }
    }

    private static double AirspeedMps(UavLimits limits, int slower)
    {
        var slowestMps = Math.Max(limits.Uav.Airframe.MinSpeedMps, SlowestWinds * limits.WindSpeedMps);
        return double.Lerp(limits.LoiterMps, Math.Min(slowestMps, limits.LoiterMps), slower / (Airspeeds - 1.0));
    }
}
