using System.Text.Json.Nodes;

namespace Fleet.Planning.Tests.Tracks;

/// <summary>Draws a corridor with bends of up to 40° and a wind of up to 6 m/s from any side.</summary>
/// <param name="kind">One of <see cref="Kinds"/>.</param>
internal sealed class SeededCorridor(string kind, int seed, int nodeCount)
{
    private const double MaxBendDeg = 40;
    private const double MaxWindMps = 6;
    private const double MinPlannedAltitudeM = 30;

    private readonly Random _random = new(seed);
    private readonly List<(double XM, double YM)> _route = [(0, 0)];
    private readonly JsonArray _nodes = [];

    public static TheoryData<string> Kinds => ["plain", "stretches", "nested", "deadlines", "altitude", "rotary", "fixed-wing"];

    private bool IsFixedWing => kind == "fixed-wing";

    private double SpacingM => IsFixedWing ? 700 : 300;

    public SeededFlight Draw()
    {
        DrawRoute();
        var facts = new TrackFacts
        {
            Airframe = kind is "rotary" or "fixed-wing" ? kind : "hexacopter",

            // Rows cut off the crests of a climb, and a fixed wing's are sharp.
            SlotS = IsFixedWing ? 0.04 : 0.1,
            AccelerationMps2 = IsFixedWing ? 5 : 2.5,
            ClimbRateMps = IsFixedWing ? 6 : 3,
            ClimbJPerM = 150,
            WindMps = Next(0, MaxWindMps),
            WindFromDeg = Next(0, 360),
            AltitudeM = kind == "altitude" ? MinPlannedAltitudeM : 50,
            BatteryWh = 500,
            Route = [.. _route],
        };
        TrackNode[] nodes = [.. Enumerable.Range(0, nodeCount).Select(index => DrawNode(index, facts))];

        var scenario = SeededFlight.Begin("corridor", seed, facts);
        SeededFlight.WriteLimits(scenario, facts);
        scenario["route"] = new JsonObject { ["file"] = "route.csv" };
        scenario["nodes"] = _nodes;
        if (kind == "altitude")
        {
            scenario["altitude"] = new JsonObject
            {
                ["minM"] = MinPlannedAltitudeM,
                ["maxM"] = 90,
                ["stepM"] = 20,
                ["climbJPerM"] = facts.ClimbJPerM,
                ["climbRateMps"] = facts.ClimbRateMps,
            };
        }
        else
        {
            scenario["altitudeM"] = facts.AltitudeM;
        }

        return new SeededFlight(scenario, facts with { Nodes = nodes });
    }

    /// <summary>Gives every second node a deadline, at a share of the time at which it finishes without one.</summary>
    public static SeededFlight WithDeadlines(SeededFlight flight, double share)
    {
        var services = flight.Plan().Result["services"].AsArray();
        var scenario = flight.Scenario.DeepClone().AsObject();
        var nodes = flight.Facts.Nodes.ToArray();
        for (var index = 1; index < nodes.Length; index += 2)
        {
            var endS = (double)services.Last(service => (string)service["node"] == nodes[index].Id)["endS"];
            nodes[index] = nodes[index] with { DeadlineS = share * (endS + nodes[index].ComputeS) };
            scenario["nodes"][index]["deadlineS"] = nodes[index].DeadlineS;
        }

        return new SeededFlight(scenario, flight.Facts with { Nodes = nodes });
    }

    // Equation 1 of Huang et al. 2025, for a town at 2 GHz.
    private static double PathLossDb(double heightM, double groundM)
    {
        var elevationDeg = Math.Atan2(heightM, groundM) * 180 / Math.PI;
        var freeSpaceDb = 20 * Math.Log10(4 * Math.PI * 2e9 * double.Hypot(heightM, groundM) / 299_792_458);
        return freeSpaceDb + 20 - (19 / (1 + (9.61 * Math.Exp(-0.16 * (elevationDeg - 9.61)))));
    }

    private double Next(double min, double max) => double.Lerp(min, max, _random.NextDouble());

    // The route has a straight piece for each node.
    private void DrawRoute()
    {
        var heading = Next(0, Math.Tau);
        for (var piece = 0; piece < nodeCount; piece++)
        {
            var lengthM = SpacingM * Next(0.6, 1.4);
            _route.Add((_route[^1].XM + (lengthM * Math.Cos(heading)), _route[^1].YM + (lengthM * Math.Sin(heading))));
            heading += Next(-MaxBendDeg, MaxBendDeg) * Math.PI / 180;
        }
    }

    private TrackNode DrawNode(int index, TrackFacts facts)
    {
        // In a nested corridor, each pair of nodes shares a piece, and the first of the pair has much the wider range.
        var piece = kind == "nested" ? index / 2 * 2 : index;
        var isWide = IsFixedWing || (kind == "nested" && index == piece);
        var rangeM = isWide ? Next(200, 300) : Next(30, 120);
        var share = Next(0.1, 1);
        var xM = double.Lerp(_route[piece].XM, _route[piece + 1].XM, share) + (rangeM * Next(-0.3, 0.3));
        var yM = double.Lerp(_route[piece].YM, _route[piece + 1].YM, share) + (rangeM * Next(-0.3, 0.3));

        var id = $"n{index}";
        var uploadS = IsFixedWing ? Next(3, 14) : Next(3, 45);
        var written = new JsonObject { ["id"] = id, ["uploadS"] = uploadS };
        _nodes.Add(written);
        if (kind == "stretches")
        {
            var middleM = facts.Project(xM, yM).AlongM;
            written["startM"] = middleM - rangeM;
            written["endM"] = middleM + rangeM;
            return new TrackNode(id, uploadS, (x, y, _) => Math.Abs(facts.Project(x, y).AlongM - middleM) - rangeM);
        }

        written["xM"] = xM;
        written["yM"] = yM;
        if (kind == "altitude")
        {
            // At these distances, a decibel is more than 5 m.
            var maxDb = PathLossDb(heightM: 70, rangeM + 30);
            written["maxPathLossDb"] = maxDb;
            return new TrackNode(id, uploadS, (x, y, heightM) => 5 * (PathLossDb(heightM, double.Hypot(x - xM, y - yM)) - maxDb));
        }

        written["rangeM"] = rangeM;
        var node = new TrackNode(id, uploadS, (x, y, _) => double.Hypot(x - xM, y - yM) - rangeM);
        if (kind == "deadlines")
        {
            node = node with { ComputeS = Next(0, 3) };
            written["computeS"] = node.ComputeS;
        }

        return node;
    }
}
