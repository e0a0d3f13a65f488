using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>Small seeded missions. Half lie on a coarse grid, which gives ties, touching ranges and exact zeros.</summary>
internal static class Sample
{
    public static readonly Airframe Bumpy = new("bumpy", new MeasuredCurve([0, 4, 8, 12, 16], [200, 199, 150, 170, 260]), 0, 16);

    private static readonly Airframe[] Airframes =
    [
        .. Airframe.BuiltIn,
        Bumpy,
        new("stalls-early", Airframe.Hexacopter.Curve, 2, 12),
        new("two-valleys", new PolynomialCurve([324, -50, 14.5, -1.5, 0.05]), 0, 17),
    ];

    public static TheoryData<string> Kinds => ["aligned", "nested", "tight", "deadlines", "altitude"];

    /// <summary>The seeds of a random test. FLEET_SEED_FACTOR multiplies their number, for a longer search.</summary>
    public static IEnumerable<int> Seeds(int count) =>
        Enumerable.Range(
            0, count * (int.TryParse(Environment.GetEnvironmentVariable("FLEET_SEED_FACTOR"), out var factor) ? factor : 1));

    public static CorridorNode Node(string id, double startM, double endM, double uploadS) =>
        new() { Id = id, StartM = startM, EndM = endM, UploadS = uploadS };

    public static CorridorMission Mission(Airframe airframe, double lengthM, params CorridorNode[] nodes) =>
        new() { Policy = "optimal", SlotS = 1, Airframe = airframe, LengthM = lengthM, Nodes = [.. nodes] };

    /// <summary>Null where the planner refuses.</summary>
    public static CorridorResult TryPlan(CorridorMission mission)
    {
        try
        {
            return CorridorPlanner.Plan(mission);
        }
        catch (InfeasibleException)
        {
            return null;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"{mission.Policy}, seed {mission.Seed}", error);
        }
    }

    public static CorridorMission Draw(string kind, int seed, int maxCount = 9)
    {
        var random = new Random(seed);
        var airframe = Airframes[random.Next(Airframes.Length)];
        var isCoarse = random.Next(2) == 0;
        var count = random.Next(maxCount + 1);
        var lengthM = 100.0 * random.Next(1, 2 + (count / 2));
        var longestS = new[] { 2, 6, 20 }[random.Next(3)] * 14 / airframe.CruiseSpeedMps;
        var startsM = Enumerable.Range(0, count).Select(_ => Next(-20, lengthM, 20)).Order().ToArray();
        var endsM = startsM.Select(startM => Math.Max(0, startM + Next(0, 160, 20))).ToArray();
        if (kind == "aligned" || (kind != "nested" && random.Next(2) == 0))
        {
            Array.Sort(endsM);
        }

        var nodes = Enumerable.Range(0, count)
            .Select(node => Node($"g{node}", startsM[node], endsM[node], Next(0, longestS, 0.5)));
        var mission = Mission(airframe, lengthM, [.. nodes]) with { Seed = seed, ControlRangeM = Next(0, 200, 20) };
        mission = kind is "tight" or "deadlines" ? Timed(mission) : kind == "altitude" ? Sited(mission) : mission;
        return mission with { Nodes = kind == "tight" ? mission.Nodes : [.. mission.Nodes.OrderBy(_ => random.Next())] };

        double Next(double min, double max, double step)
        {
            var value = double.Lerp(min, max, random.NextDouble());
            return isCoarse ? Math.Round(value / step) * step : value;
        }

        CorridorMission Timed(CorridorMission plain)
        {
            var (freeS, timed) = (0.0, new List<CorridorNode>());
            var speedMps = double.Lerp(airframe.CruiseSpeedMps * 0.8, airframe.MaxSpeedMps, Next(0, 1, 0.5));
            foreach (var node in plain.Nodes.OrderBy(node => Math.Max(0, node.StartM))
                .ThenBy(node => Math.Min(lengthM, node.EndM)))
            {
                // A tight mission has a chance only if each range starts within a dash of the last upload's end.
                var startM = kind == "tight" ? Math.Min(node.StartM, freeS * speedMps) : node.StartM;
                var computeS = Next(0, longestS * (random.Next(4) == 0 ? 1 : 0.2), 0.5);
                freeS = Math.Max(freeS, startM / speedMps) + node.UploadS;
                double? slackS = kind == "tight" ? 0 : random.Next(3) == 0 ? null : Next(0, longestS, 1);
                timed.Add(node with { StartM = startM, ComputeS = computeS, DeadlineS = freeS + computeS + slackS });
            }

            return plain with { Nodes = [.. timed] };
        }

        CorridorMission Sited(CorridorMission plain)
        {
            var radio = new AirToGround(RadioEnvironment.BuiltIn[random.Next(4)], 2e9);
            var climbJPerM = new[] { 0, 2, 10, 40, 389.15 }[random.Next(5)];
            var limits = new AltitudeLimits { MinM = 20, MaxM = 110, StepM = 30, ClimbJPerM = climbJPerM };
            var sited = plain.Nodes.Select(node =>
            {
                var offsetM = random.Next(3) == 0 ? Next(0, 40, 10) : 0;
                var lossDb = radio.PathLossDb(20 + (30 * random.Next(3)), offsetM + 5 + Next(0, 60, 20));
                return node with { UploadS = node.UploadS * 2, Site = new NodeSite(Math.Max(node.StartM, -3), offsetM, lossDb) };
            });
            return plain with { Altitude = limits, Radio = radio, Nodes = [.. sited] };
        }
    }
}
