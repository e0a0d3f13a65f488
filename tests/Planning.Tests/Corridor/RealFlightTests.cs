using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>The planners' awkward seeded missions, with their ties and zero lengths, flown in real conditions.</summary>
public class RealFlightTests
{
    private const double Rounding = 1e-5;

    public static TheoryData<string> Kinds => Sample.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_policy_gives_a_path_that_keeps_its_limits_and_serves_its_nodes(string kind)
    {
        var faults = new List<string>();
        var flownCount = 0;
        foreach (var seed in Sample.Seeds(120))
        {
            var policy = CorridorPolicy.All[seed % 2 == 0 ? seed / 2 % 2 : seed / 2 % CorridorPolicy.All.Count];
            var mission = Sample.InRealConditions(Sample.Draw(kind, seed), seed) with { Policy = policy.Name };
            if (mission.FindFlaw() is null && Sample.TryPlan(mission) is { } result)
            {
                flownCount++;
                var found = PathFaults(mission, result).Concat(ServiceFaults(mission, result));
                faults.AddRange(found.Take(1).Select(fault => $"Seed {seed}, {policy.Name}, {mission.Airframe.Name}: {fault}"));
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(flownCount, 40, int.MaxValue);
    }

    [Theory]
    [InlineData("aligned")]
    [InlineData("nested")]
    [InlineData("altitude")]
    public void A_multirotor_that_knows_its_nodes_and_has_no_deadline_serves_them_all(string kind)
    {
        foreach (var seed in Sample.Seeds(100))
        {
            var paper = Sample.Draw(kind, seed);
            if (paper.Airframe.CanHover && Sample.TryPlan(paper) is { } onPaper)
            {
                Assert.Equal(onPaper.Missed.Length, CorridorPlanner.Plan(Sample.InRealConditions(paper, seed)).Missed.Length);
            }
        }
    }

    [Fact]
    public void A_flight_with_no_node_ramps_up_cruises_and_ramps_down()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1000) with { Conditions = new() { AccelerationMps2 = 2 } };
        var cruiseMps = mission.Airframe.CruiseSpeedMps;

        var result = CorridorPlanner.Plan(mission);

        Assert.Equal([2, 0, -2], result.Legs.Select(leg => Math.Round(leg.AccelerationMps2, 9)));
        Assert.Equal((1000 / cruiseMps) + (cruiseMps / 2), result.DurationS, 9);
    }

    [Fact]
    public void A_slow_down_straddles_the_edge_of_a_range()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1000, Sample.Node("a", 400, 600, 60)) with
        {
            Conditions = new() { AccelerationMps2 = 2.5 },
        };

        var braking = CorridorPlanner.Plan(mission).Legs.First(leg => leg.AccelerationMps2 < 0);

        Assert.InRange(400, braking.FromM + 5, braking.ToM - 5);
    }

    [Fact]
    public void A_deadline_that_only_instant_speed_meets_is_refused_by_name()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1000, Sample.Node("far", 900, 1000, 1) with { DeadlineS = 53 });
        var real = mission with { Conditions = new() { AccelerationMps2 = 2.5 } };

        Assert.Empty(CorridorPlanner.Plan(mission).Missed);
        Assert.Contains(
            "Node far misses its deadline of 53 s by 1.6 s",
            Assert.Throws<InfeasibleException>(() => CorridorPlanner.Plan(real)).Message);
        Assert.Empty(CorridorPlanner.Plan(real with { Nodes = [real.Nodes[0] with { DeadlineS = 54.61 }] }).Missed);
    }

    [Fact]
    public void Wind_that_the_airframe_cannot_beat_is_refused_with_the_place()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1500) with
        {
            Map = new RouteMap([new(0, 0), new(1000, 0), new(1000, 500)], [0, 1000, 1500], IsOnEarth: false, []),
            Conditions = new() { Wind = new Wind(20, 290) },
        };

        var refusal = Assert.Throws<InfeasibleException>(() => CorridorPlanner.Plan(mission));

        Assert.StartsWith("The UAV makes no headway at 1,000 m along the route: the wind is 20 m/s", refusal.Message);
    }

    [Fact]
    public void An_online_uav_that_hears_a_node_too_late_to_stop_reports_it_and_flies_on()
    {
        CorridorNode[] nodes = [Sample.Node("near", 300, 310, 20), Sample.Node("wide", 600, 700, 20)];
        var mission = Sample.Mission(Airframe.Hexacopter, 1000, nodes) with
        {
            Policy = "online",
            ControlRangeM = 5,
            Conditions = new() { AccelerationMps2 = 2.5 },
        };

        var result = CorridorPlanner.Plan(mission);

        Assert.Equal("near", Assert.Single(result.Missed).Node);
        Assert.Empty(PathFaults(mission, result).Concat(ServiceFaults(mission, result)));
    }

    private static IEnumerable<string> PathFaults(CorridorMission mission, CorridorResult result)
    {
        var sortie = CorridorSortie.Of(mission, result);
        var limitMps2 = mission.Conditions.AccelerationMps2;
        var windMps = mission.Conditions.Wind?.VelocityMps ?? default;
        Point? velocityMps = mission.Airframe.CanHover ? default(Point) : null;
        // A fixed wing is launched into its first speed and lands from its last.
        var flown = sortie.Segments
            .Where(segment => mission.Airframe.CanHover || segment.Phase is SortiePhase.Work or SortiePhase.Return);
        foreach (var segment in flown)
        {
            var arc = new Arc(segment.From.Place, segment.Direction, segment.CurvaturePerM);
            var alongMps2 = (segment.EndMps - segment.StartMps) / segment.DurationS;
            var acrossMps2 = Math.Pow(Math.Max(segment.StartMps, segment.EndMps), 2) * segment.CurvaturePerM;
            var airspeedMps = (segment.Direction * segment.StartMps).DistanceTo(windMps);
            if (arc.PlaceAt(segment.LengthM).DistanceTo(segment.To.Place) > 1e-3)
            {
                yield return $"the path jumps in {segment}";
            }
            else if (limitMps2 is not null && velocityMps?.DistanceTo(segment.Direction * segment.StartMps) > 0.03)
            {
                yield return $"the velocity jumps from {velocityMps} in {segment}";
            }
            else if (segment.DurationS > 1e-3 && double.Hypot(alongMps2, acrossMps2) > limitMps2 * (1 + Rounding))
            {
                yield return $"it accelerates at {double.Hypot(alongMps2, acrossMps2)} in {segment}";
            }
            else if (airspeedMps > mission.Airframe.MaxSpeedMps + Rounding
                || airspeedMps < mission.Airframe.MinSpeedMps - Rounding)
            {
                yield return $"its airspeed is {airspeedMps} in {segment}";
            }

            velocityMps = arc.DirectionAt(segment.LengthM) * segment.EndMps;
        }

        var workJ = sortie.At(result.DurationS).EnergyJ - sortie.At(0).EnergyJ;
        if (Math.Abs(workJ - result.EnergyJ) > 1e-6 * result.EnergyJ || result.Legs[^1].ToM != mission.LengthM)
        {
            yield return $"the sortie's work takes {workJ} J, and the plan's {result.EnergyJ} J, to {result.Legs[^1].ToM} m";
        }
    }

    private static IEnumerable<string> ServiceFaults(CorridorMission mission, CorridorResult result)
    {
        var plan = new FlightPlan(mission.Takeoff, result.Legs, result.Services, []);
        foreach (var (earlier, later) in result.Services.Zip(result.Services.Skip(1)))
        {
            if (later.StartS < earlier.EndS - Rounding)
            {
                yield return $"{earlier} and {later} overlap";
            }
        }

        foreach (var node in mission.Nodes.Where(node => !result.Missed.Any(missed => missed.Node == node.Id)))
        {
            var services = result.Services.Where(service => service.Node == node.Id).ToList();
            if (services.Count == 0 || Math.Abs(services.Sum(service => service.DurationS) - node.UploadS) > Rounding)
            {
                yield return $"{node.Id} uploads for {services.Sum(service => service.DurationS)} s of {node.UploadS}";
                continue;
            }

            var finishS = services[^1].EndS + (node.ComputeS ?? 0);
            var timesS = services.SelectMany(service => new[] { service.StartS, service.EndS }).Append(finishS);
            if (finishS > node.DeadlineS + Rounding || finishS > result.DurationS + Rounding)
            {
                yield return $"{node.Id} finishes at {finishS} s";
            }
            else if (timesS.Select(plan.StateAt).Any(state => !IsInRange(mission, node, state)))
            {
                yield return $"{node} is out of range in {string.Join(' ', timesS.Select(plan.StateAt))}";
            }
        }
    }

    private static bool IsInRange(CorridorMission mission, CorridorNode node, FlightState state) => node.Site is { } site
        ? Math.Abs(state.PositionM - site.PositionM) <= site.HalfChordM(mission.Radio, state.AltitudeM) + 1e-3
        : state.PositionM >= node.StartM - 1e-4 && state.PositionM <= node.EndM + 1e-4;
}
