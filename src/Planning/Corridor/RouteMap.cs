using Fleet.Planning.Geometry;

namespace Fleet.Planning.Corridor;

/// <summary>Where a corridor and its nodes lie on the mission's plane. Planning needs none of it: maps and exports do.</summary>
/// <param name="AlongM">The distance along the route of each of its points.</param>
/// <param name="IsOnEarth">Whether those distances are geodesic, and not the plane's.</param>
/// <param name="Sites">By id, the nodes that were given a place.</param>
[GenerateSerializer, Immutable, Alias("route-map")]
internal sealed record RouteMap(
    [property: Id(0)] Point[] Points,
    [property: Id(1)] double[] AlongM,
    [property: Id(2)] bool IsOnEarth,
    [property: Id(3)] Dictionary<string, Point> Sites);
