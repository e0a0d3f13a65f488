using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>A fixed server. Its range is infinite unless the scenario limits it.</summary>
[GenerateSerializer, Immutable, Alias("base-station")]
internal sealed record BaseStation(
    [property: Id(0)] string Id,
    [property: Id(1)] Point Place,
    [property: Id(2)] double HeightM,
    [property: Id(3)] double RangeM);
