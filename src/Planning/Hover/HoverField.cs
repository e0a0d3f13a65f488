using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>
/// Generates devices and hover points over a rectangle with a corner at (0, 0). The defaults are the setting of
/// Du et al. 2019, with Fleet's own cycles, deadline and harvest efficiency, which the paper does not give.
/// </summary>
internal sealed record HoverField
{
    public const int DefaultDeviceCount = 200;
    public const int DefaultPointCount = 8;

    public double WidthM { get; init; } = 100;

    public double HeightM { get; init; } = 100;

    public Spread DataBytes { get; init; } = new(HoverDevice.DefaultDataBytes, HoverDevice.DefaultDataBytes);

    public Spread Cycles { get; init; } = new(0.5 * HoverDevice.DefaultCycles, 1.5 * HoverDevice.DefaultCycles);

    /// <summary>Null for no deadlines. The default can be met anywhere in the default field from the default grid.</summary>
    public Spread? DeadlineS { get; init; } = new(15, 15);

    public Spread HarvestEfficiency { get; init; } =
        new(HoverDevice.DefaultHarvestEfficiency, HoverDevice.DefaultHarvestEfficiency);

    /// <summary>Devices d1, d2 and so on, placed uniformly. Each depends on the seed and its index alone.</summary>
    public ImmutableArray<HoverDevice> Devices(int count, long seed) =>
        [.. Enumerable.Range(0, count).Select(index => Device(index, seed))];

    /// <summary>Points at the centres of near-square cells, in rows whose lengths differ by one at most.</summary>
    public ImmutableArray<HoverPoint> Grid(int count) => HoverPoint.Numbered(GridPlaces(count));

    /// <summary>A mission over this field, with its points on a grid and every other value at its default.</summary>
    public HoverMission Mission(int deviceCount = DefaultDeviceCount, int pointCount = DefaultPointCount, long seed = 0) => new()
    {
        Policy = HoverPolicies.Default,
        Seed = seed,
        SlotS = 0.1,
        Devices = Devices(deviceCount, seed),
        Points = Grid(pointCount),
    };

    private HoverDevice Device(int index, long seed)
    {
        var random = new SeededRandom(seed, index);

        // The order of these draws is part of what a seed means.
        return new HoverDevice
        {
            Id = $"d{index + 1}",
            Place = new Point(random.Uniform(0, WidthM), random.Uniform(0, HeightM)),
            DataBytes = Math.Round(DataBytes.Draw(ref random)),
            Cycles = Math.Round(Cycles.Draw(ref random)),
            HarvestEfficiency = HarvestEfficiency.Draw(ref random),
            DeadlineS = DeadlineS?.Draw(ref random),
        };
    }

    private IEnumerable<Point> GridPlaces(int count)
    {
        var rows = GridRows(count);
        int PointsBelow(int row) => (int)Math.Round((double)count * row / rows);

        for (var row = 0; row < rows; row++)
        {
            var columns = PointsBelow(row + 1) - PointsBelow(row);
            for (var column = 0; column < columns; column++)
            {
                yield return new Point(WidthM * (column + 0.5) / columns, HeightM * (row + 0.5) / rows);
            }
        }
    }

    // The number of rows that makes the cells most nearly square. A field without width has one point in each row.
    private int GridRows(int count)
    {
        if (WidthM > 0)
        {
            var rowsOfSquares = Math.Round(Math.Sqrt(count * HeightM / WidthM));
            return (int)Math.Min(count, Math.Max(1, rowsOfSquares));
        }

        return count;
    }
}
