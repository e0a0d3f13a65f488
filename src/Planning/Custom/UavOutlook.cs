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

    /// <summary>How fast it flew east over the ground in the slot before, in metres a second. It may be negative.</summary>
    public double VxMps { get; internal init; }

    /// <summary>How fast it flew north over the ground in the slot before, in metres a second. It may be negative.</summary>
    public double VyMps { get; internal init; }

    /// <summary>
    /// The limit on its horizontal acceleration, turns included, in metres a second squared. It is above 0, and infinite for a
    /// multirotor whose scenario gives none.
    /// </summary>
    public double AccelerationMps2 { get; internal init; }

    /// <summary>How fast the air moves east, in metres a second. It may be negative, and a scenario's default is 0.</summary>
    public double WindXMps { get; internal init; }

    /// <summary>How fast the air moves north, in metres a second. It may be negative, and a scenario's default is 0.</summary>
    public double WindYMps { get; internal init; }

    /// <summary>How far over the ground it can serve, in metres. It is at least 0.01, and a scenario's default is 50.</summary>
    public double RangeM { get; internal init; }

    /// <summary>
    /// Its limit on airspeed, in metres a second, from 0 to its airframe's top speed. A scenario's default is 40, or that top
    /// speed if it is lower. At 0 the UAV stays at home.
    /// </summary>
    public double MaxSpeedMps { get; internal init; }

    /// <summary>
    /// From 0 to 8 unfinished clients, in range or not, that no other UAV has claimed. They are ranked as the policy
    /// <c>auto</c> ranks them, so the nearest in need come first. The list is never null, and is empty at a speed limit of 0.
    /// </summary>
    public IReadOnlyList<ClientRequest> Targets { get; internal init; } = [];
}
