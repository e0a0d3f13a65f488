namespace Fleet.Planning.Geometry;

/// <summary>A place on the WGS 84 ellipsoid, in degrees.</summary>
[GenerateSerializer, Immutable, Alias("lat-lon")]
internal readonly record struct LatLon([property: Id(0)] double Lat, [property: Id(1)] double Lon);
