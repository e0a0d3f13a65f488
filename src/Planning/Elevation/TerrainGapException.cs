namespace Fleet.Planning.Elevation;

/// <summary>A flight needs ground that its terrain does not have. The fault is in the input, and the message names the place.</summary>
[GenerateSerializer, Alias("terrain-gap")]
internal sealed class TerrainGapException(string message) : Exception(message);
