namespace Fleet.Grains.Telemetry;

/// <summary>What a conductor shows between two slots. Bytes and energy are totals since the mission's start.</summary>
internal readonly record struct MissionReading(double EnergyJ, double UavBytes = 0, double BaseStationBytes = 0, double LocalBytes = 0)
{
    /// <summary>Those of the last slot only.</summary>
    public int Requests { get; init; }

    /// <summary>Those of the last slot only.</summary>
    public int Grants { get; init; }

    /// <summary>The work that clients have left, where the mission's kind has any.</summary>
    public double BacklogBytes { get; init; }
}
