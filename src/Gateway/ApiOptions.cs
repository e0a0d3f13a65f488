namespace Fleet.Gateway;

/// <summary>A gateway's keys and limits.</summary>
internal sealed class ApiOptions
{
    /// <summary>Without it, the admin key is the one that was made on the first start.</summary>
    public string? AdminKey { get; init; }

    /// <summary>A key that opens only <c>/metrics</c>. Without it, that route is for the admin alone.</summary>
    public string? MetricsKey { get; init; }

    /// <summary>Without it, the dashboard draws no map under a mission.</summary>
    public Dashboard.MapTiles? MapTiles { get; init; }

    public long MaxBodyBytes { get; init; } = 32 << 20;

    /// <summary>For each key, and for each address that has not shown a valid one. Twice as many may come in a burst.</summary>
    public int RequestsPerS { get; init; } = 2000;

    /// <summary>Reading a scenario takes memory before the service can weigh it, so only so many are read at once.</summary>
    public int SubmissionsAtOnce { get; init; } = 8;

    /// <summary>How long another gateway may go on accepting a key after it is revoked.</summary>
    public TimeSpan KeyCacheTime { get; init; } = TimeSpan.FromSeconds(1);
}
