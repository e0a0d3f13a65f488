using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload;

/// <summary>How a <see cref="ClientOverview"/> shows the clients.</summary>
internal enum OverviewDetail
{
    /// <summary>Nobody is watching, so no overview is made.</summary>
    None,

    /// <summary>Each client has a <see cref="ClientSpot"/>.</summary>
    Singly,

    /// <summary>Clients are counted in the cells of a grid.</summary>
    Density,
}

/// <summary>A client that is present. A picture needs no more than single precision.</summary>
/// <param name="Busy">Whether it has work left.</param>
[GenerateSerializer, Immutable, Alias("client-spot")]
internal readonly record struct ClientSpot(
    [property: Id(0)] int Client, [property: Id(1)] float XM, [property: Id(2)] float YM, [property: Id(3)] bool Busy);

/// <summary>The clients that are present, one by one or counted in cells, and all the work that clients have left.</summary>
/// <param name="Density">Rows of cells across the mission's area, from its south-west corner.</param>
[GenerateSerializer, Immutable, Alias("crowd")]
internal sealed record ClientOverview(
    [property: Id(0)] ClientSpot[] Spots, [property: Id(1)] int[] Density, [property: Id(2)] long BacklogBytes)
{
    /// <summary>A mission with more clients than this is shown by density.</summary>
    public const int MaxShownSingly = 2000;

    /// <summary>The number of rows of <see cref="Density"/>, and of cells in each.</summary>
    public const int CellsAcross = 64;

    public static ClientOverview None { get; } = new([], [], 0);

    /// <summary>The overview of one block. Absent clients are not shown, but their work counts toward the backlog.</summary>
    public static ClientOverview Of(OverviewDetail detail, OffloadMission mission, ClientMotion motion, double[] residualBytes)
    {
        if (detail == OverviewDetail.None)
        {
            return None;
        }

        var spots = new List<ClientSpot>();
        var density = new int[detail == OverviewDetail.Density ? CellsAcross * CellsAcross : 0];
        var backlogBytes = 0L;

        var corner = mission.Area.Corner;
        var columnsPerM = CellsAcross / mission.Area.WidthM;
        var rowsPerM = CellsAcross / mission.Area.HeightM;
        var count = mission.Clients.Count;
        for (var index = 0; index < count; index++)
        {
            var place = motion.PlaceOf(index);
            backlogBytes += double.ConvertToIntegerNative<long>(residualBytes[index]);
            if (double.IsNaN(place.XM))
            {
                continue;
            }

            if (detail == OverviewDetail.Density)
            {
                var row = GridAxis.CellAt((place.YM - corner.YM) * rowsPerM, CellsAcross);
                var column = GridAxis.CellAt((place.XM - corner.XM) * columnsPerM, CellsAcross);
                density[(row * CellsAcross) + column]++;
            }
            else
            {
                var client = mission.Clients.First + index;
                spots.Add(new ClientSpot(client, (float)place.XM, (float)place.YM, Busy: residualBytes[index] > 0));
            }
        }

        return new ClientOverview([.. spots], density, backlogBytes);
    }

    /// <summary>Joins the overviews of all blocks, which must have the same detail.</summary>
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

        ClientSpot[] spots = [.. blocks.SelectMany(block => block.Spots)];
        return new ClientOverview(spots, density, blocks.Sum(block => block.BacklogBytes));
    }
}
