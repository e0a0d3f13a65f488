using System.Text.Json;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;

namespace Fleet.Testing;

/// <summary>Small, dense scenarios, with ties, zeros and mixed UAVs on purpose.</summary>
internal static class RandomOffload
{
    /// <summary>The same seed gives the same mission. Without <paramref name="batteries"/>, no UAV runs out.</summary>
    public static OffloadMission Mission(int seed, string policy = "auto", bool batteries = true) =>
        WithRoomToTurn(Dense(seed, policy, batteries));

    /// <summary>A longer mission in which most UAVs have an acceleration, often with wind, climbing and a fence.</summary>
    public static OffloadMission RealMission(int seed, string policy = "auto")
    {
        var random = new Random(~seed);
        var mission = Dense(seed, policy, batteries: false);
        var slowestMps = mission.Uavs.Where(uav => !uav.IsParked).Select(uav => uav.MaxSpeedMps).Append(15).Min();
        var uavs = Array.ConvertAll(mission.Uavs, uav => uav with
        {
            AccelerationMps2 = Pick<double?>(null, 1, 2.5, 4, 4, 30),
            BatteryJ = Pick<double?>(null, 4, 4000, 12_000, 30_000),
            ClimbRateMps = Pick<double?>(null, null, 20),
            ClimbJPerM = Pick<double?>(null, null, 0, 15),
        });
        var wind = new Wind(slowestMps * Pick(0, 0, 0.1, 0.4, 0.9), Pick(0, 90, 360 * random.NextDouble()));
        mission = WithRoomToTurn(mission with { Slots = 3 * mission.Slots, Uavs = uavs, Wind = wind });
        var fence = Area.Around([mission.Area.Centre, .. mission.Uavs.Select(uav => uav.Home)]).Grown(Pick(1, 40));
        return mission with { Fence = Pick<Area?>(null, fence) };

        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
    }

    /// <summary>Spreads the homes out by little more than the fixed wings' smallest circles.</summary>
    private static OffloadMission WithRoomToTurn(OffloadMission mission)
    {
        var downwindMps = Math.Max(3, 1.1 * mission.Wind.SpeedMps) + mission.Wind.SpeedMps;
        var roomM = 4 * mission.Uavs.Where(uav => !uav.Airframe.CanHover).Select(RadiusM).DefaultIfEmpty().Max();
        var uavs = mission.Uavs.Select((uav, index) => uav with { Home = uav.Home + (new Point(index % 3, index / 3) * roomM) });
        return mission with { Uavs = [.. uavs] };

        double RadiusM(Uav uav) =>
            downwindMps * Math.Max(1.1 * downwindMps / Math.Min(uav.AccelerationMps2 ?? 9.8, 9.8), 2 * mission.SlotS);
    }

    private static OffloadMission Dense(int seed, string policy, bool batteries)
    {
        var random = new Random(seed);
        var sideM = Pick(40, 150, 400);
        var separationM = Pick(0, 5, 15);
        var slotS = Pick(0.05, 0.1, 0.5, 1.0);

        // Homes lie in rows of three, often as near as two fixed wings may be.
        var spacingM = separationM + (6 * slotS) + Pick(0, 0, 30);
        return Scenarios.Parse<OffloadMission>(JsonSerializer.Serialize(new
        {
            kind = "offload",
            policy,
            seed,
            slotS,
            slots = random.Next(1, 120),
            separationM,
            lookaheadSlots = Pick(1, 3, 5, 12),
            area = new { widthM = sideM, heightM = Pick(sideM, sideM / 4.0) },
            baseStations = Many(Pick(0, 1, 3), _ =>
                new { xM = Coordinate(), yM = Coordinate(), heightM = Pick(5, 20), rangeM = Pick<int?>(null, 30, 100) }),
            uavs = Many(Pick(0, 1, 3, 7), Uav),
            clients = Many(Pick(1, 5, 40), _ => new
            {
                xM = Coordinate(),
                yM = Coordinate() / 4,
                vxMps = Pick(0, 0, -20, 30 * random.NextDouble()),
                vyMps = Pick(0, 0, 11.5),
                taskMB = Pick(0, 0.3, 2, 2, 40 * random.NextDouble()),
                localMBps = Pick(0, 0.071, 0.071, 3, random.NextDouble()),
            }),
        }));

        object Uav(int index)
        {
            var airframe = Pick("rotary", "rotary", "hexacopter", "fixed-wing");
            return new
            {
                xM = index % 3 * spacingM,
                yM = index / 3 * spacingM,
                altitudeM = Pick(10, 20, 20, 80),
                rangeM = Pick(10, 50, 50, 200),
                maxSpeedMps = airframe == "fixed-wing" ? Pick(3, 25, 60) : Pick(0, 7, 40),
                airframe,
                batteryWh = batteries ? Pick<double?>(null, 0.001, 0.5, 3) : null,
            };
        }

        double Coordinate() => Pick(0, sideM, sideM / 2, sideM * random.NextDouble(), sideM * random.NextDouble());

        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
    }

    private static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];
}
