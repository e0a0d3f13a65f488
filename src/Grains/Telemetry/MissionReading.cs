namespace Fleet.Grains.Telemetry;

/// <summary>
/// A mission's figures for the metrics, between two slots. The energy, and the bytes that each kind of server has processed,
/// are totals since the mission's start.
/// </summary>
internal readonly record struct MissionReading(
    double EnergyJ, double UavBytes = 0, double BaseStationBytes = 0, double LocalBytes = 0)
{
    /// <summary>How many offload requests the servers ranked in the last slot.</summary>
    public int Requests { get; init; }

    /// <summary>How many offload grants were issued in the last slot.</summary>
    public int Grants { get; init; }

    /// <summary>The work that clients have left, where the mission's kind has any.</summary>
    public double BacklogBytes { get; init; }
}
