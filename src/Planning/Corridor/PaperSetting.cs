using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Corridor;

/// <summary>
/// Seeded missions in each paper's simulation setting, to be changed with <c>with</c>. The papers give means, and these
/// draw uniformly round them. Each node has its own random stream, so the order of a node's draws fixes the mission.
/// </summary>
internal static class PaperSetting
{
    public const double SlotS = 0.1;

    // In Offspeeding, both a range's overlap with the next and a node's computing are this share of the whole.
    private static readonly Spread OffspeedingShare = new(0.15, 0.35);

    /// <summary>Shan et al. 2020: aligned ranges of 50 m and uploads of 20 s, scattered at 90 nodes to 10 km.</summary>
    public static CorridorMission LookingBeforeCrossing(
        int count = 90, long seed = 0, double? lengthM = null, Spread? rangeM = null, Spread? uploadS = null)
    {
        var corridorM = lengthM ?? (Math.Max(count, 1) * 10_000.0 / 90);
        var widthSpreadM = rangeM ?? new Spread(25, 75);
        var uploadSpreadS = uploadS ?? new Spread(10, 30);
        var startsM = new double[count];
        var endsM = new double[count];
        var uploadsS = new double[count];
        for (var node = 0; node < count; node++)
        {
            var random = new SeededRandom(seed, node);
            var widthM = Math.Min(widthSpreadM.Draw(ref random), corridorM);
            startsM[node] = random.Uniform(0, corridorM - widthM);
            endsM[node] = startsM[node] + widthM;
            uploadsS[node] = uploadSpreadS.Draw(ref random);
        }

        // Pairing the starts and ends in order aligns the ranges and keeps their mean width.
        Array.Sort(startsM);
        Array.Sort(endsM);
        var nodes = Enumerable.Range(0, count).Select(node =>
            new CorridorNode { Id = IdOf(node), StartM = startsM[node], EndM = endsM[node], UploadS = uploadsS[node] });
        return Mission(Airframe.Hexacopter, corridorM, seed, nodes);
    }

    /// <summary>
    /// Ye et al. 2020: a fixed wing, 50 m ranges that overlap by 15 to 35%, uploads of 1 s, computing for 15 to 35% of that,
    /// and deadlines that leave no pause, plus <paramref name="slackS"/>.
    /// </summary>
    /// <param name="tiling">Their density experiment: ranges divide a length evenly, and overlap by a share of a part.</param>
    public static CorridorMission Offspeeding(
        int count = 50,
        long seed = 0,
        Spread? rangeM = null,
        Spread? uploadS = null,
        Spread? slackS = null,
        Spread? computeS = null,
        (double LengthM, Spread OverlapShare)? tiling = null)
    {
        const double DefaultRangeM = 50;
        var widthSpreadM = rangeM ?? new Spread(DefaultRangeM, DefaultRangeM);
        var uploadSpreadS = uploadS ?? new Spread(1, 1);
        var slackSpreadS = slackS ?? new Spread(0, 0);
        var overlapSpread = tiling?.OverlapShare ?? OffspeedingShare;
        var nodes = new List<CorridorNode>(count);
        var nextStartM = 0.0;
        var lengthM = 0.0;
        var totalUploadS = 0.0;
        for (var node = 0; node < count; node++)
        {
            var random = new SeededRandom(seed, node);
            var widthM = widthSpreadM.Draw(ref random);
            var nodeUploadS = uploadSpreadS.Draw(ref random);
            var nodeComputeS = computeS?.Draw(ref random) ?? (nodeUploadS * OffspeedingShare.Draw(ref random));
            var nodeSlackS = slackSpreadS.Draw(ref random);
            var overlapShare = overlapSpread.Draw(ref random);

            var startM = nextStartM;
            double endM;
            if (tiling is { } tiled)
            {
                var partM = tiled.LengthM / count;
                endM = partM * Math.Min(count, node + 1 + (overlapShare / 2));
                nextStartM = partM * (node + 1 - (overlapShare / 2));
            }
            else
            {
                endM = startM + widthM;
                nextStartM = startM + (widthM * (1 - overlapShare));
            }

            totalUploadS += nodeUploadS;
            lengthM = Math.Max(lengthM, endM);
            nodes.Add(new CorridorNode
            {
                Id = IdOf(node),
                StartM = startM,
                EndM = endM,
                UploadS = nodeUploadS,
                ComputeS = nodeComputeS,
                DeadlineS = totalUploadS + nodeComputeS + nodeSlackS,
            });
        }

        return Mission(Airframe.FixedWing, count == 0 ? DefaultRangeM : lengthM, seed, nodes);
    }

    /// <summary>
    /// Huang et al. 2025: nodes 40 m apart, heard up to 130 m overhead, that upload for a second for every 2 m of their
    /// widest range. A given length stretches the spacing to fit.
    /// </summary>
    public static CorridorMission Assume(
        int count = 30,
        long seed = 0,
        double? lengthM = null,
        AirToGround? radio = null,
        Spread? uploadS = null,
        Spread? spacingM = null,
        Spread? ceilingM = null,
        double? rangePerUploadMps = null)
    {
        // The corridor runs on for this far before the first node and after the last.
        const double MarginM = 100;
        var model = radio ?? AirToGround.Default;
        var limits = new AltitudeLimits();
        var spacingSpreadM = spacingM ?? new Spread(20, 60);
        var ceilingSpreadM = ceilingM ?? new Spread(110, 150);
        var drawn = new List<(double PositionM, double MaxLossDb, double UploadS)>(count);
        var positionM = MarginM;
        for (var node = 0; node < count; node++)
        {
            var random = new SeededRandom(seed, node);
            if (node > 0)
            {
                positionM += spacingSpreadM.Draw(ref random);
            }

            var maxLossDb = model.PathLossDb(ceilingSpreadM.Draw(ref random), 0);
            var widestRangeM = 2 * limits.LevelsM().Max(altitudeM => model.RadiusM(altitudeM, maxLossDb) ?? 0);
            var meanUploadS = widestRangeM / (rangePerUploadMps ?? 2);
            var uploadSpreadS = uploadS ?? new Spread(meanUploadS / 2, meanUploadS * 3 / 2);
            drawn.Add((positionM, maxLossDb, uploadSpreadS.Draw(ref random)));
        }

        var drawnLengthM = positionM + MarginM;
        var scale = lengthM is { } wantedM ? wantedM / drawnLengthM : 1;
        var nodes = drawn.Select((node, index) => new CorridorNode
        {
            Id = IdOf(index),
            UploadS = node.UploadS,
            Site = new NodeSite(node.PositionM * scale, OffsetM: 0, node.MaxLossDb),
        });
        var mission = Mission(Airframe.Hexacopter, lengthM ?? drawnLengthM, seed, nodes);
        return mission with { Altitude = limits, Radio = model };
    }

    private static string IdOf(int node) => $"g{node + 1}";

    private static CorridorMission Mission(Airframe airframe, double lengthM, long seed, IEnumerable<CorridorNode> nodes) => new()
    {
        Policy = Policies.CorridorPolicy.Default.Name,
        SlotS = SlotS,
        Seed = seed,
        Airframe = airframe,
        LengthM = lengthM,
        Nodes = [.. nodes],
    };
}
