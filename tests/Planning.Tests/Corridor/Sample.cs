using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>Small seeded missions. Half lie on a coarse grid, which gives ties, touching ranges and exact zeros.</summary>
internal static class Sample
{
    public static readonly Airframe Bumpy = new("bumpy", new MeasuredCurve([0, 4, 8, 12, 16], [200, 199, 150, 170, 260]), 0, 16);

    public static readonly Airframe[] Airframes =
    [
        .. Airframe.BuiltIn,
        Bumpy,
        new("stalls-early", Airframe.Hexacopter.Curve, 2, 12),
        new("two-valleys", new PolynomialCurve([324, -50, 14.5, -1.5, 0.05]), 0, 17),
    ];

    public static TheoryData<string> Kinds => ["aligned", "nested", "tight", "deadlines", "altitude"];

    /// <summary>The seeds of a random test. FLEET_SEED_FACTOR multiplies their number, for a longer search.</summary>
    public static IEnumerable<int> Seeds(int count)
    {
        var factor = int.TryParse(Environment.GetEnvironmentVariable("FLEET_SEED_FACTOR"), out var parsed) ? parsed : 1;
        return Enumerable.Range(0, count * factor);
    }

    public static CorridorNode Node(string id, double startM, double endM, double uploadS) =>
        new() { Id = id, StartM = startM, EndM = endM, UploadS = uploadS };

    public static CorridorMission Mission(Airframe airframe, double lengthM, params CorridorNode[] nodes) =>
        new() { Policy = "optimal", SlotS = 1, Airframe = airframe, LengthM = lengthM, Nodes = [.. nodes] };

    /// <summary>Returns the planned result, or null if the planner finds the mission infeasible.</summary>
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

    /// <summary>Gives a mission a route with bends, and wind, an acceleration or both.</summary>
    public static CorridorMission InRealConditions(CorridorMission mission, int seed)
    {
        var random = new Random(seed);
        var lineCount = 1 + random.Next(5);
        double[] alongM = [.. Enumerable.Range(0, lineCount).Select(line => mission.LengthM * line / lineCount), mission.LengthM];
        List<Point> points = [default];
        var heading = random.NextDouble() * Math.Tau;
        var maxTurn = mission.Airframe.CanHover ? 2.5 : 0.3;
        for (var line = 0; line < lineCount; line++)
        {
            points.Add(points[^1] + (new Point(Math.Cos(heading), Math.Sin(heading)) * (alongM[line + 1] - alongM[line])));
            heading += maxTurn * ((2 * random.NextDouble()) - 1);
        }

        var hasWind = random.Next(3) > 0;
        var conditions = new FlightConditions
        {
            AccelerationMps2 = hasWind && random.Next(5) == 0 ? null : 0.5 + (4 * random.NextDouble()),
            Wind = hasWind ? new Wind(6 * random.NextDouble(), 360 * random.NextDouble()) : null,
        };
        return mission with { Map = new RouteMap([.. points], alongM, IsOnEarth: false, []), Conditions = conditions };
    }

    /// <summary>Returns a random mission of one of the <see cref="Kinds"/>, which may be infeasible.</summary>
    public static CorridorMission Draw(string kind, int seed, int maxCount = 9) => new MissionDraw(kind, seed, maxCount).Build();
}

/// <summary>The drawing of one random mission. Some tests name their seeds, so the order of the draws must not change.</summary>
file sealed class MissionDraw
{
    private readonly string _kind;
    private readonly int _seed;
    private readonly Random _random;
    private readonly Airframe _airframe;
    private readonly bool _isCoarse;
    private readonly int _nodeCount;
    private readonly double _lengthM;
    private readonly double _maxUploadS;

    public MissionDraw(string kind, int seed, int maxCount)
    {
        _kind = kind;
        _seed = seed;
        _random = new Random(seed);
        _airframe = Pick(Sample.Airframes);
        _isCoarse = OneIn(2);
        _nodeCount = _random.Next(maxCount + 1);
        _lengthM = 100.0 * _random.Next(1, 2 + (_nodeCount / 2));

        // The times suit a cruise speed of 14 m/s, and are scaled to the airframe's.
        _maxUploadS = Pick([2, 6, 20]) * 14 / _airframe.CruiseSpeedMps;
    }

    public CorridorMission Build()
    {
        var plain = Sample.Mission(_airframe, _lengthM, DrawNodes()) with { Seed = _seed, ControlRangeM = Next(0, 200, 20) };
        return _kind switch
        {
            "tight" => WithDeadlines(plain),
            "deadlines" => Shuffled(WithDeadlines(plain)),
            "altitude" => Shuffled(WithSites(plain)),
            _ => Shuffled(plain),
        };
    }

    private bool OneIn(int count) => _random.Next(count) == 0;

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];

    // Draws uniformly, and rounds to the step in a coarse mission.
    private double Next(double min, double max, double step)
    {
        var value = double.Lerp(min, max, _random.NextDouble());
        return _isCoarse ? Math.Round(value / step) * step : value;
    }

    private CorridorNode[] DrawNodes()
    {
        var startsM = Enumerable.Range(0, _nodeCount).Select(_ => Next(-20, _lengthM, 20)).Order().ToArray();
        var endsM = startsM.Select(startM => Math.Max(0, startM + Next(0, 160, 20))).ToArray();
        var isAligned = _kind switch
        {
            "aligned" => true,
            "nested" => false,
            _ => OneIn(2),
        };
        if (isAligned)
        {
            Array.Sort(endsM);
        }

        return [.. startsM.Select((startM, node) => Sample.Node($"g{node}", startM, endsM[node], Next(0, _maxUploadS, 0.5)))];
    }

    private CorridorMission Shuffled(CorridorMission mission) =>
        mission with { Nodes = [.. mission.Nodes.OrderBy(_ => _random.Next())] };

    // The deadlines are the finishing times of a flight at one speed, with some slack unless the mission is tight.
    private CorridorMission WithDeadlines(CorridorMission plain)
    {
        var speedMps = double.Lerp(_airframe.CruiseSpeedMps * 0.8, _airframe.MaxSpeedMps, Next(0, 1, 0.5));
        var inOrder = plain.Nodes.OrderBy(node => Math.Max(0, node.StartM)).ThenBy(node => Math.Min(_lengthM, node.EndM));
        var timed = new List<CorridorNode>();
        var radioFreeS = 0.0;
        foreach (var node in inOrder)
        {
            // A tight mission has a chance only if each range starts within a dash of the last upload's end.
            var startM = _kind == "tight" ? Math.Min(node.StartM, radioFreeS * speedMps) : node.StartM;
            var maxComputeS = _maxUploadS * (OneIn(4) ? 1 : 0.2);
            var computeS = Next(0, maxComputeS, 0.5);
            radioFreeS = Math.Max(radioFreeS, startM / speedMps) + node.UploadS;
            timed.Add(node with { StartM = startM, ComputeS = computeS, DeadlineS = DrawDeadlineS(radioFreeS + computeS) });
        }

        return plain with { Nodes = [.. timed] };
    }

    private double? DrawDeadlineS(double finishS)
    {
        if (_kind == "tight")
        {
            return finishS;
        }

        return OneIn(3) ? null : finishS + Next(0, _maxUploadS, 1);
    }

    private CorridorMission WithSites(CorridorMission plain)
    {
        var radio = new AirToGround(RadioEnvironment.BuiltIn[_random.Next(4)], 2e9);
        var limits = new AltitudeLimits { MinM = 20, MaxM = 110, StepM = 30, ClimbJPerM = Pick([0, 2, 10, 40, 389.15]) };
        var sited = new List<CorridorNode>();
        foreach (var node in plain.Nodes)
        {
            // The limit on path loss is one that reaches the corridor from at least one altitude.
            var offsetM = OneIn(3) ? Next(0, 40, 10) : 0;
            var altitudeM = Pick([20, 50, 80]);
            var radiusM = offsetM + 5 + Next(0, 60, 20);
            var site = new NodeSite(Math.Max(node.StartM, -3), offsetM, radio.PathLossDb(altitudeM, radiusM));
            sited.Add(node with { UploadS = node.UploadS * 2, Site = site });
        }

        return plain with { Altitude = limits, Radio = radio, Nodes = [.. sited] };
    }
}
