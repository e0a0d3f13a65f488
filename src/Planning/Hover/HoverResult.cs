using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>A hover plan and what it costs. Every time counts from the moment that the UAV leaves its start.</summary>
[GenerateSerializer, Immutable, Alias("hover-result")]
internal sealed record HoverResult : MissionResult
{
    /// <summary>Battery weight · (CPU + radiated energy) + hover weight · hover energy.</summary>
    [Id(0)]
    public required double ObjectiveJ { get; init; }

    /// <summary>No plan over the same hover points has a lower objective.</summary>
    [Id(1)]
    public required double LowerBoundJ { get; init; }

    /// <summary>The total time at the stops.</summary>
    [Id(2)]
    public required double HoverS { get; init; }

    /// <summary>When the UAV is back at its start.</summary>
    [Id(3)]
    public required double DurationS { get; init; }

    [Id(4)]
    public required HoverEnergy Energy { get; init; }

    [Id(5)]
    public required HoverTour Tour { get; init; }

    /// <summary>The points that serve a device, in the order flown.</summary>
    [Id(6)]
    public required ImmutableArray<HoverStop> Stops { get; init; }

    /// <summary>Null if the UAV's battery is not given.</summary>
    [Id(7)]
    public HoverBattery? Battery { get; init; }

    /// <summary>The most that another plan could save, as a share of this objective. 0 proves the plan optimal.</summary>
    public double Gap => ObjectiveJ > 0 ? 1 - (LowerBoundJ / ObjectiveJ) : 0;
}

/// <summary>Energy by use, without weights.</summary>
/// <param name="RadiatedJ">What charging takes from the UAV.</param>
/// <param name="HarvestedJ">The part of that which the devices can spend.</param>
/// <param name="FlightJ">The tour, which is outside the objective.</param>
[GenerateSerializer, Immutable, Alias("hover-energy")]
internal sealed record HoverEnergy(
    [property: Id(0)] double CpuJ,
    [property: Id(1)] double RadiatedJ,
    [property: Id(2)] double HarvestedJ,
    [property: Id(3)] double HoverJ,
    [property: Id(4)] double FlightJ)
{
    /// <summary>All that the UAV spends.</summary>
    public double TotalJ => CpuJ + RadiatedJ + HoverJ + FlightJ;
}

/// <summary>Straight flights from the start, through the stops and back.</summary>
/// <param name="SpeedMps">The one speed of the paper's tour, or the highest ground speed of a real one.</param>
[GenerateSerializer, Immutable, Alias("hover-tour")]
internal sealed record HoverTour(
    [property: Id(0)] Point Start,
    [property: Id(1)] double DistanceM,
    [property: Id(2)] double SpeedMps);

/// <summary>A visit to one hover point, given by its id and its place.</summary>
/// <param name="Services">In the order served, which is the same on the radio and on the CPU.</param>
[GenerateSerializer, Immutable, Alias("hover-stop")]
internal sealed record HoverStop(
    [property: Id(0)] string Point,
    [property: Id(1)] Point Place,
    [property: Id(2)] double ArriveS,
    [property: Id(3)] double LeaveS,
    [property: Id(4)] ImmutableArray<HoverService> Services)
{
    public double HoverS => LeaveS - ArriveS;
}

/// <summary>When one device is served. Charging lasts until the upload starts. The data may then wait for the CPU.</summary>
[GenerateSerializer, Immutable, Alias("hover-service")]
internal sealed record HoverService(
    [property: Id(0)] string Device,
    [property: Id(1)] double ChargeStartS,
    [property: Id(2)] double UploadStartS,
    [property: Id(3)] double UploadEndS,
    [property: Id(4)] double ComputeStartS,
    [property: Id(5)] double ComputeEndS,
    [property: Id(6)] double CpuHz);

/// <summary>Whether the UAV's battery lasts through the plan.</summary>
/// <param name="MarginJ">The energy left at the end. It is negative if the battery is too small.</param>
/// <param name="EmptyAtS">When the battery runs out, if it does.</param>
/// <param name="EmptyAt">Where the UAV is then.</param>
[GenerateSerializer, Immutable, Alias("hover-battery")]
internal sealed record HoverBattery(
    [property: Id(0)] double MarginJ,
    [property: Id(1)] double? EmptyAtS,
    [property: Id(2)] Point? EmptyAt);
