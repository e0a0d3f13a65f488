using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>
/// The unfinished clients in one square of a grid. Their places are summed in whole centimetres, so the sums are the same in
/// any order.
/// </summary>
[GenerateSerializer, Immutable, Alias("demand-cell")]
internal readonly record struct DemandCell(
    [property: Id(0)] int Column,
    [property: Id(1)] int Row,
    [property: Id(2)] int Clients,
    [property: Id(3)] long XSumCm,
    [property: Id(4)] long YSumCm)
{
    private const double CmPerM = 100;
    private const double MPerCm = 0.01;

    public Point Centroid => new Point(XSumCm, YSumCm) * (MPerCm / Clients);

    /// <summary>The cell of a single client, in a grid of squares that starts at (0, 0).</summary>
    public static DemandCell Of(Point place, double sideM) => new(
        Column: (int)Math.Floor(place.XM / sideM),
        Row: (int)Math.Floor(place.YM / sideM),
        Clients: 1,
        XSumCm: (long)(place.XM * CmPerM),
        YSumCm: (long)(place.YM * CmPerM));

    /// <summary>Adds up the entries for the same square.</summary>
    public static DemandCell[] Merge(IEnumerable<DemandCell> cells)
    {
        var merged = new Dictionary<(int, int), DemandCell>();
        foreach (var cell in cells)
        {
            var key = (cell.Column, cell.Row);
            merged[key] = cell.Plus(merged.GetValueOrDefault(key));
        }

        return [.. merged.Values];
    }

    private DemandCell Plus(DemandCell other) =>
        this with { Clients = Clients + other.Clients, XSumCm = XSumCm + other.XSumCm, YSumCm = YSumCm + other.YSumCm };
}
