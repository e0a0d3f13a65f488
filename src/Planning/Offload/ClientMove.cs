using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>
/// A client, given by number, is at a place in this slot and goes straight on. When the move's slots are over the client has
/// left, unless another move follows. Blocks of clients take every position update in this form.
/// </summary>
/// <param name="Slots">How many slots the move lasts, this one included.</param>
[GenerateSerializer, Immutable, Alias("client-move")]
internal readonly record struct ClientMove(
    [property: Id(0)] int Client,
    [property: Id(1)] Point Place,
    [property: Id(2)] double VxMps,
    [property: Id(3)] double VyMps,
    [property: Id(4)] int Slots)
{
    /// <summary>The <see cref="Slots"/> of a move that a live client reported itself.</summary>
    public const int UntilNextReport = int.MaxValue;

    /// <summary>The move of a client that is absent from this slot on.</summary>
    public static ClientMove Leaving(int client) => new(client, default, 0, 0, Slots: 0);
}

/// <summary>A <see cref="ClientMove"/> as a live client reports it: by id, and lasting until its next report.</summary>
/// <remarks>
/// There are two types because a live report is journalled before its slot begins, when a new client has an id but no number
/// yet. A trace's clients are numbered in advance, so its millions of moves are stored without ids, and with their ends.
/// </remarks>
[GenerateSerializer, Immutable, Alias("client-fix")]
internal readonly record struct NamedMove(
    [property: Id(0)] string ClientId,
    [property: Id(1)] Point Place,
    [property: Id(2)] double VxMps,
    [property: Id(3)] double VyMps)
{
    /// <summary>The same move, once the client's number is known.</summary>
    public ClientMove Numbered(int client) => new(client, Place, VxMps, VyMps, ClientMove.UntilNextReport);
}
