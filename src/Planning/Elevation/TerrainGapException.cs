namespace Fleet.Planning.Elevation;

/// <summary>A flight needs ground that its terrain does not have. That is bad input. The message names the place.</summary>
[GenerateSerializer, Alias("terrain-gap")]
internal sealed class TerrainGapException(string message) : Exception(message);
