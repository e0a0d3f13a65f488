namespace Fleet.Planning.Offload;

/// <summary>A share of one slot on one server, and the whole bytes that it carries.</summary>
[GenerateSerializer, Immutable, Alias("grant")]
internal readonly record struct Grant(
    [property: Id(0)] int Client,
    [property: Id(1)] int Server,
    [property: Id(2)] double Share,
    [property: Id(3)] long Bytes)
{
    /// <summary>The server number of a client's own processor.</summary>
    public const int Local = -1;
}
