using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Missions to test on, and the audited way to plan them.</summary>
internal static class HoverMissions
{
    private static readonly (double Battery, double Hover)[] Weights = [(1, 1), (1, 0.01), (0.01, 1), (0, 1), (1, 1e-4), (1, 0)];

    // The most by which a mission's deadlines exceed the least time that each device needs, as a share of that time.
    private static readonly double[] MaxSpareShares = [0.05, 0.5, 2, 6];

    /// <summary>Plans the mission, and fails the test unless the plan passes the audit.</summary>
    public static HoverResult Audited(this HoverMission mission) => HoverAudit.Check(mission, HoverPlanner.Plan(mission));

    public static HoverResult Audited(this HoverMission mission, string policy) => (mission with { Policy = policy }).Audited();

    public static HoverProblem Problem(this HoverMission mission) => new(mission, mission.Points, CancellationToken.None);

    /// <summary>
    /// A feasible mission with lopsided weights, deadlines from none to exactly tight, and zeros and ties mixed in.
    /// </summary>
    public static HoverMission Random(int seed, int deviceCount, int pointCount)
    {
        var random = new SeededRandom(seed, -1);
        var sideM = random.Uniform(5, 35);
        var (battery, hover) = Weights[seed % Weights.Length];
        var field = new HoverField
        {
            WidthM = sideM,
            HeightM = sideM,
            DataBytes = new Spread(10e3, 80e3),
            Cycles = new Spread(5e7, random.Uniform(2e8, 2e9)),
            DeadlineS = null,
            HarvestEfficiency = new Spread(0.5, 1),
        };
        var mission = field.Mission(deviceCount, pointCount, seed) with
        {
            Weights = new HoverWeights { Battery = battery, Hover = hover },
            Uav = new HoverUav
            {
                CpuCapacitance = seed % 5 == 0 ? 1e-24 : 1e-26,
                Start = seed % 2 == 0 ? new Point(-20, 5) : null,
            },
            Points = HoverPoint.Numbered(field.Devices(pointCount, ~seed).Select(device => device.Place)),
        };
        var devices = mission.Devices.Select(device => SometimesDegenerate(device, mission, random.NextIndex(24))).ToArray();
        return WithRandomDeadlines(mission with { Devices = [.. devices] }, random);
    }

    // Every deadline can be met from the device's nearest point.
    private static HoverMission WithRandomDeadlines(HoverMission mission, SeededRandom random)
    {
        var maxSpareShare = MaxSpareShares[random.NextIndex(MaxSpareShares.Length)];
        var devices = new List<HoverDevice>();
        foreach (var job in mission.Problem().NearestJobs())
        {
            var neededS = job.RadioS + job.ComputeS;
            double? deadlineS = random.NextIndex(12) switch
            {
                0 => null,
                1 => neededS * (1 + 1e-15),
                _ => neededS * (1 + (maxSpareShare * random.NextDouble())),
            };
            devices.Add(mission.Devices[job.Device] with { DeadlineS = deadlineS });
        }

        return mission with { Devices = [.. devices] };
    }

    private static HoverDevice SometimesDegenerate(HoverDevice device, HoverMission mission, int draw) => draw switch
    {
        0 => device with { Cycles = 0 },
        1 => device with { DataBytes = 0 },
        2 => device with { Place = mission.Points[0].Place },
        3 => mission.Devices[0] with { Id = device.Id },
        _ => device,
    };
}
