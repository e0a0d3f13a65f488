namespace Fleet.Planning;

/// <summary>What a UAV knows when it plans its flight.</summary>
public sealed class UavOutlook
{
    internal UavOutlook()
    {
    }

    /// <summary>Its place, in metres east of the scenario's origin. It is finite, and may be negative.</summary>
    public double XM { get; internal init; }

    /// <summary>Its place, in metres north of the scenario's origin. It is finite, and may be negative.</summary>
    public double YM { get; internal init; }

    /// <summary>How far over the ground it can serve, in metres. It is at least 0.01, and a scenario's default is 50.</summary>
    public double RangeM { get; internal init; }

    /// <summary>
    /// Its speed limit, in metres a second, from 0 to its airframe's top speed. A scenario's default is 40, or that top speed
    /// if it is lower. At 0 the UAV stays at home.
    /// </summary>
    public double MaxSpeedMps { get; internal init; }

    /// <summary>
    /// From 0 to 8 unfinished clients, in range or not, that no other UAV has claimed. They are ranked as the policy
    /// <c>auto</c> ranks them, so the nearest in need come first. The list is never null, and is empty at a speed limit of 0.
    /// </summary>
    public IReadOnlyList<ClientRequest> Targets { get; internal init; } = [];
}
