using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover.Flying;

/// <summary>The UAV at the end of a slot, and the devices that it served in the slot.</summary>
[GenerateSerializer, Immutable, Alias("hover-frame")]
internal sealed record HoverFrame : MissionFrame
{
    [Id(0)]
    public required double TimeS { get; init; }

    [Id(1)]
    public required Point Place { get; init; }

    /// <summary>Above the place where the UAV took off.</summary>
    [Id(2)]
    public required double AltitudeM { get; init; }

    [Id(3)]
    public required double SpeedMps { get; init; }

    /// <summary>All that the UAV has spent so far.</summary>
    [Id(4)]
    public required double EnergyJ { get; init; }

    /// <summary>The ids of the devices that were charged during the slot.</summary>
    [Id(5)]
    public required string[] Charging { get; init; }

    /// <summary>The ids of the devices that uploaded during the slot.</summary>
    [Id(6)]
    public required string[] Uploading { get; init; }

    /// <summary>All that the devices have sent so far.</summary>
    [Id(7)]
    public double UploadedBytes { get; init; }

    public override int Size => 1 + Charging.Length + Uploading.Length;
}
