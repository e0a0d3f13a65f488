namespace Fleet.Planning;

/// <summary>What a UAV knows when it plans its flight.</summary>
public sealed class UavOutlook
{
    internal UavOutlook()
    {
    }

    /// <summary>Its place, in metres east.</summary>
    public double XM { get; internal init; }

    /// <summary>Its place, in metres north.</summary>
    public double YM { get; internal init; }

    /// <summary>How far over the ground it can serve.</summary>
    public double RangeM { get; internal init; }

    /// <summary>Its speed limit.</summary>
    public double MaxSpeedMps { get; internal init; }

    /// <summary>
    /// Up to 8 unfinished clients, in range or not, that no other UAV has claimed. The nearest in need come first.
    /// </summary>
    public IReadOnlyList<ClientRequest> Targets { get; internal init; } = [];
}
