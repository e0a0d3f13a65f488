using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload;

internal enum OverviewDetail
{
    None,
    Singly,
    Density,
}

/// <summary>A client that is present. A picture needs no more than single precision.</summary>
[GenerateSerializer, Immutable, Alias("client-spot")]
internal readonly record struct ClientSpot(
    [property: Id(0)] int Client, [property: Id(1)] float XM, [property: Id(2)] float YM, [property: Id(3)] bool Busy);

/// <summary>The clients that are present, one by one or counted in cells, and all the work that clients have left.</summary>
/// <param name="Density">Rows of cells across the mission's area, from its south-west corner.</param>
[GenerateSerializer, Immutable, Alias("crowd")]
internal sealed record ClientOverview(
    [property: Id(0)] ClientSpot[] Spots, [property: Id(1)] int[] Density, [property: Id(2)] long BacklogBytes)
{
    public const int MostShownSingly = 2000;
    public const int CellsAcross = 64;

    public static ClientOverview None { get; } = new([], [], 0);

    public static ClientOverview Of(OverviewDetail view, OffloadMission mission, ClientMotion motion, double[] residualBytes)
    {
        if (view == OverviewDetail.None)
        {
            return None;
        }

        var (spots, density, backlogBytes) =
            (new List<ClientSpot>(), new int[view == OverviewDetail.Density ? CellsAcross * CellsAcross : 0], 0L);
        var (corner, count) = (mission.Area.Corner, mission.Clients.Count);
        var (columnsPerM, rowsPerM) = (CellsAcross / mission.Area.WidthM, CellsAcross / mission.Area.HeightM);
        for (var index = 0; index < count; index++)
        {
            var place = motion.PlaceOf(index);
            backlogBytes += double.ConvertToIntegerNative<long>(residualBytes[index]);
            if (double.IsNaN(place.XM))
            {
                continue;
            }

            if (view == OverviewDetail.Density)
            {
                density[(ClientGrid.CellAt((place.YM - corner.YM) * rowsPerM, CellsAcross) * CellsAcross)
                    + ClientGrid.CellAt((place.XM - corner.XM) * columnsPerM, CellsAcross)]++;
            }
            else
            {
                spots.Add(
                    new ClientSpot(mission.Clients.First + index, (float)place.XM, (float)place.YM, residualBytes[index] > 0));
            }
        }

        return new ClientOverview([.. spots], density, backlogBytes);
    }

    public static ClientOverview Merge(IReadOnlyList<ClientOverview> blocks)
    {
        var density = new int[blocks.Count == 0 ? 0 : blocks[0].Density.Length];
        foreach (var block in blocks)
        {
            for (var cell = 0; cell < density.Length; cell++)
            {
                density[cell] += block.Density[cell];
            }
        }

        return new ClientOverview([.. blocks.SelectMany(block => block.Spots)], density, blocks.Sum(block => block.BacklogBytes));
    }
}
