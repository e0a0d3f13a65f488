using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Fleet.Planning.Corridor;

/// <summary>Where a UAV is along the corridor, when, and how high.</summary>
[GenerateSerializer, Immutable, Alias("flight-state")]
internal readonly record struct FlightState(
    [property: Id(0)] double PositionM,
    [property: Id(1)] double TimeS,
    [property: Id(2)] double AltitudeM);

/// <summary>What <c>Nodes[NodeIndex]</c> still needs. An upload that has begun goes on at the present altitude.</summary>
[GenerateSerializer, Immutable, Alias("pending-upload"), StructLayout(LayoutKind.Auto)]
internal readonly record struct PendingUpload(
    [property: Id(0)] int NodeIndex,
    [property: Id(1)] double UploadS,
    [property: Id(2)] double ComputeS,
    [property: Id(3)] bool Begun)
{
    public static PendingUpload Whole(CorridorMission mission, int nodeIndex) =>
        new(nodeIndex, mission.Nodes[nodeIndex].UploadS, mission.Nodes[nodeIndex].ComputeS ?? 0, Begun: false);
}

/// <summary>Legs and services from some state to the end of the corridor.</summary>
[GenerateSerializer, Immutable, Alias("flight-plan")]
internal sealed record FlightPlan(
    [property: Id(0)] FlightState From,
    [property: Id(1)] ImmutableArray<Leg> Legs,
    [property: Id(2)] ImmutableArray<Service> Services,
    [property: Id(3)] ImmutableArray<MissedNode> Missed)
{
    public double EndS => Legs.IsEmpty ? From.TimeS : Legs[^1].EndS;

    public double EnergyJ(CorridorMission mission) => Enumerable.Range(0, Legs.Length).Sum(leg => LegEnergyJ(mission, leg));

    public double LegEnergyJ(CorridorMission mission, int leg)
    {
        // In wind, a real UAV covers the ground at speeds for which its airframe has no power.
        var speedMps = Math.Clamp(Legs[leg].SpeedMps, mission.Airframe.MinSpeedMps, mission.Airframe.MaxSpeedMps);
        var climbM = Math.Abs(Legs[leg].AltitudeM - AltitudeBeforeM(leg));
        return climbM > 0 && mission.Altitude is { } limits
            ? climbM * limits.ClimbJPerM
            : Legs[leg].DurationS * mission.Airframe.PowerW(speedMps);
    }

    /// <summary>The state at a time. Before the plan that is its start, and after it, its end.</summary>
    public FlightState StateAt(double timeS)
    {
        if (Legs.IsEmpty || timeS <= From.TimeS)
        {
            return From;
        }

        timeS = Math.Min(timeS, EndS);
        var index = Sorted.FirstAtLeast(Legs.AsSpan(), timeS, leg => leg.EndS);
        var (leg, belowM) = (Legs[index], AltitudeBeforeM(index));
        var shareLeft = (leg.EndS - timeS) / leg.DurationS;
        return new FlightState(
            leg.ToM - ((leg.ToM - leg.FromM) * shareLeft), timeS, leg.AltitudeM - ((leg.AltitudeM - belowM) * shareLeft));
    }

    /// <summary>The state on first reaching a place on the corridor, before any hover or climb there.</summary>
    public FlightState ArrivalAt(double positionM)
    {
        if (Legs.IsEmpty || positionM <= From.PositionM)
        {
            return From;
        }

        positionM = Math.Min(positionM, Legs[^1].ToM);
        var leg = Legs[Sorted.FirstAtLeast(Legs.AsSpan(), positionM, leg => leg.ToM)];
        return new FlightState(positionM, Math.Max(leg.StartS, leg.EndS - ((leg.ToM - positionM) / leg.SpeedMps)), leg.AltitudeM);
    }

    /// <summary>What is left at a time of the uploads that this plan set out to serve, without those that it missed.</summary>
    public ImmutableArray<PendingUpload> PendingAt(double timeS, IEnumerable<PendingUpload> uploads)
    {
        var services = Services.ToLookup(service => service.NodeIndex);
        return [.. uploads.Where(upload => services.Contains(upload.NodeIndex))
            .Select(upload => Rest(upload, services[upload.NodeIndex], timeS))
            .OfType<PendingUpload>()];
    }

    private static PendingUpload? Rest(PendingUpload upload, IEnumerable<Service> services, double timeS)
    {
        var sliverS = Tolerance.SliverS(timeS);
        if (services.First().StartS >= timeS - sliverS)
        {
            return upload;
        }

        var uploadS = services.Sum(service => Math.Max(0, service.EndS - Math.Max(service.StartS, timeS)));
        var computeS = Math.Clamp(services.Last().EndS + upload.ComputeS - timeS, 0, upload.ComputeS);
        return uploadS + computeS > sliverS ? new PendingUpload(upload.NodeIndex, uploadS, computeS, Begun: true) : null;
    }

    private double AltitudeBeforeM(int leg) => leg == 0 ? From.AltitudeM : Legs[leg - 1].AltitudeM;
}
