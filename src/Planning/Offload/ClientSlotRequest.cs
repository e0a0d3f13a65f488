using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>A server's radio in one slot.</summary>
/// <param name="RangeM">Measured on the ground.</param>
/// <param name="Depth">How many of its best requests the server needs to hear. At 0 it is off the air.</param>
[GenerateSerializer, Immutable, Alias("antenna")]
internal readonly record struct Antenna(
    [property: Id(0)] Point Place,
    [property: Id(1)] double HeightM,
    [property: Id(2)] double RangeM,
    [property: Id(3)] int Depth)
{
    public bool IsOnAir => Depth > 0;

    /// <summary>Whether a place is in range. The edge of the range is included.</summary>
    public bool Covers(Point place) => Place.SquaredDistanceTo(place) <= RangeM * RangeM;
}

/// <summary>What a block of clients is told at the start of a slot.</summary>
/// <param name="Servers">Every server's antenna, UAVs first.</param>
/// <param name="Grants">Its clients' grants of the slot before, in order of client.</param>
/// <param name="Input">Its clients' moves and new tasks in this slot.</param>
/// <param name="Recorded">Whether to list every client's work, which costs time in proportion to the clients.</param>
/// <param name="Detail">How to show the clients to those who watch.</param>
[GenerateSerializer, Immutable, Alias("survey")]
internal sealed record ClientSlotRequest(
    [property: Id(0)] int Slot,
    [property: Id(1)] Antenna[] Servers,
    [property: Id(2)] Grant[] Grants,
    [property: Id(3)] OffloadInput Input,
    [property: Id(4)] bool Recorded,
    [property: Id(5)] OverviewDetail Detail);

/// <summary>Asks a block for more requests, for servers whose best few were all taken by others.</summary>
/// <param name="Servers">The numbers of those servers.</param>
/// <param name="Antennas">One for each of those servers, with its greater depth.</param>
[GenerateSerializer, Immutable, Alias("recall")]
internal sealed record FollowUpQuery([property: Id(0)] int[] Servers, [property: Id(1)] Antenna[] Antennas);
