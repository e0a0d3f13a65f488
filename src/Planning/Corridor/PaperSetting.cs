using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Corridor;

/// <summary>
/// Seeded missions in each paper's simulation setting, to be changed with <c>with</c>. The papers give means, and these
/// draw uniformly round them. Each node has its own random stream.
/// </summary>
internal static class PaperSetting
{
    public const double SlotS = 0.1;

    /// <summary>Shan et al. 2020: aligned ranges of 50 m and uploads of 20 s, scattered at 90 nodes to 10 km.</summary>
    public static CorridorMission LookingBeforeCrossing(
        int count = 90, long seed = 0, double? lengthM = null, Spread? rangeM = null, Spread? uploadS = null)
    {
        var corridorM = lengthM ?? (Math.Max(count, 1) * 10_000.0 / 90);
        var (startsM, endsM, uploadsS) = (new double[count], new double[count], new double[count]);
        for (var node = 0; node < count; node++)
        {
            var random = new SeededRandom(seed, node);
            var widthM = Math.Min((rangeM ?? new(25, 75)).Draw(ref random), corridorM);
            startsM[node] = random.Uniform(0, corridorM - widthM);
            (endsM[node], uploadsS[node]) = (startsM[node] + widthM, (uploadS ?? new(10, 30)).Draw(ref random));
        }

        // Pairing the starts and ends in order aligns the ranges and keeps their mean width.
        Array.Sort(startsM);
        Array.Sort(endsM);
        return Mission(Airframe.Hexacopter, corridorM, seed, Enumerable.Range(0, count).Select(node =>
            new CorridorNode { Id = IdOf(node), StartM = startsM[node], EndM = endsM[node], UploadS = uploadsS[node] }));
    }

    /// <summary>
    /// Ye et al. 2020: a fixed wing, 50 m ranges that overlap by 15 to 35%, uploads of 1 s, computing for 15 to 35% of that,
    /// and deadlines that leave no pause, plus <paramref name="slackS"/>.
    /// </summary>
    /// <param name="tiling">Their density experiment: ranges divide a length evenly, and overlap by a share of a part.</param>
    public static CorridorMission Offspeeding(
        int count = 50, long seed = 0, Spread? rangeM = null, Spread? uploadS = null, Spread? slackS = null,
        Spread? computeS = null, (double LengthM, Spread OverlapShare)? tiling = null)
    {
        var (nodes, share) = (new List<CorridorNode>(count), new Spread(0.15, 0.35));
        var (startM, lengthM, uploadedS) = (0.0, 0.0, 0.0);
        for (var node = 0; node < count; node++)
        {
            var random = new SeededRandom(seed, node);
            var (widthM, ownS) = ((rangeM ?? new(50, 50)).Draw(ref random), (uploadS ?? new(1, 1)).Draw(ref random));
            var ownComputeS = computeS?.Draw(ref random) ?? (ownS * share.Draw(ref random));
            uploadedS += ownS;
            var deadlineS = uploadedS + ownComputeS + slackS.GetValueOrDefault().Draw(ref random);
            var overlap = (tiling?.OverlapShare ?? share).Draw(ref random);
            var (endM, nextStartM) = tiling?.LengthM / count is { } partM
                ? (partM * Math.Min(count, node + 1 + (overlap / 2)), partM * (node + 1 - (overlap / 2)))
                : (startM + widthM, startM + (widthM * (1 - overlap)));
            var plain = new CorridorNode { Id = IdOf(node), StartM = startM, EndM = endM, UploadS = ownS };
            nodes.Add(plain with { ComputeS = ownComputeS, DeadlineS = deadlineS });
            (startM, lengthM) = (nextStartM, Math.Max(lengthM, endM));
        }

        return Mission(Airframe.FixedWing, count == 0 ? 50 : lengthM, seed, nodes);
    }

    /// <summary>
    /// Huang et al. 2025: nodes 40 m apart, heard up to 130 m overhead, that upload for a second for every 2 m of their
    /// widest range. A given length stretches the spacing to fit.
    /// </summary>
    public static CorridorMission Assume(
        int count = 30, long seed = 0, double? lengthM = null, AirToGround? radio = null, Spread? uploadS = null,
        Spread? spacingM = null, Spread? ceilingM = null, double? rangePerUploadMps = null)
    {
        const double MarginM = 100;
        var (model, limits) = (radio ?? AirToGround.Default, new AltitudeLimits());
        var (drawn, positionM) = (new List<(double PositionM, double LossDb, double UploadS)>(count), MarginM);
        for (var node = 0; node < count; node++)
        {
            var random = new SeededRandom(seed, node);
            positionM += node == 0 ? 0 : (spacingM ?? new(20, 60)).Draw(ref random);
            var lossDb = model.PathLossDb((ceilingM ?? new(110, 150)).Draw(ref random), 0);
            var widestM = 2 * limits.LevelsM().Max(altitudeM => model.RadiusM(altitudeM, lossDb) ?? 0);
            var meanS = widestM / (rangePerUploadMps ?? 2);
            drawn.Add((positionM, lossDb, (uploadS ?? new(meanS / 2, meanS * 3 / 2)).Draw(ref random)));
        }

        var stretch = lengthM / (positionM + MarginM) ?? 1;
        var nodes = drawn.Select((node, index) =>
            new CorridorNode { Id = IdOf(index), UploadS = node.UploadS, Site = new(node.PositionM * stretch, 0, node.LossDb) });
        var mission = Mission(Airframe.Hexacopter, lengthM ?? (positionM + MarginM), seed, nodes);
        return mission with { Altitude = limits, Radio = model };
    }

    private static string IdOf(int node) => $"g{node + 1}";

    private static CorridorMission Mission(Airframe airframe, double lengthM, long seed, IEnumerable<CorridorNode> nodes) => new()
    {
        Policy = Policies.CorridorPolicy.All[0].Name,
        SlotS = SlotS,
        Seed = seed,
        Airframe = airframe,
        LengthM = lengthM,
        Nodes = [.. nodes],
    };
}
