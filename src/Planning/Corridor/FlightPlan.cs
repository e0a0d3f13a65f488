using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Fleet.Planning.Corridor.Real;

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
    /// <summary>Returns all that a node needs before any of it is done.</summary>
    public static PendingUpload Whole(CorridorMission mission, int nodeIndex)
    {
        var node = mission.Nodes[nodeIndex];
        return new PendingUpload(nodeIndex, node.UploadS, node.ComputeS ?? 0, Begun: false);
    }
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

    /// <summary>Returns the energy of <c>Legs[index]</c>. A climb is priced by the metre, and any other leg by power.</summary>
    public double LegEnergyJ(CorridorMission mission, int index)
    {
        var leg = Legs[index];
        var climbM = Math.Abs(leg.AltitudeM - AltitudeBeforeM(index));
        if (climbM > 0 && mission.Altitude is { } limits)
        {
            return climbM * limits.ClimbJPerM;
        }

        if (mission.Conditions.IsReal)
        {
            var track = CorridorTrack.Of(mission);
            return track.RunsOf(leg).Sum(run => run.EnergyJ(track.Model));
        }

        // In wind, a real UAV covers the ground at speeds for which its airframe has no power.
        var speedMps = Math.Clamp(leg.SpeedMps, mission.Airframe.MinSpeedMps, mission.Airframe.MaxSpeedMps);
        return leg.DurationS * mission.Airframe.PowerW(speedMps);
    }

    /// <summary>Returns the state at a time. A time before the plan gives its start, and a time after it gives its end.</summary>
    public FlightState StateAt(double timeS)
    {
        if (Legs.IsEmpty || timeS <= From.TimeS)
        {
            return From;
        }

        timeS = Math.Min(timeS, EndS);
        var index = Sorted.FirstAtLeast(Legs.AsSpan(), timeS, leg => leg.EndS);
        var leg = Legs[index];
        var remainingShare = (leg.EndS - timeS) / leg.DurationS;
        var positionM = leg.ToM - ((leg.ToM - leg.FromM) * remainingShare) - leg.LagM(timeS);
        var altitudeM = leg.AltitudeM - ((leg.AltitudeM - AltitudeBeforeM(index)) * remainingShare);
        return new FlightState(positionM, timeS, altitudeM);
    }

    /// <summary>Returns the state on first reaching a place on the corridor, before any hover or climb there.</summary>
    public FlightState ArrivalAt(double positionM)
    {
        if (Legs.IsEmpty || positionM <= From.PositionM)
        {
            return From;
        }

        positionM = Math.Min(positionM, Legs[^1].ToM);
        var leg = Legs[Sorted.FirstAtLeast(Legs.AsSpan(), positionM, leg => leg.ToM)];
        return new FlightState(positionM, leg.ArrivalS(positionM), leg.AltitudeM);
    }

    /// <summary>
    /// Returns the true ground speed at a time. Only a flight in real conditions has one that a new plan must keep.
    /// </summary>
    public double GroundSpeedMps(CorridorMission mission, double timeS)
    {
        if (!mission.Conditions.IsReal || Legs.IsEmpty)
        {
            return 0;
        }

        var leg = Legs[Math.Min(Sorted.FirstAtLeast(Legs.AsSpan(), timeS, leg => leg.EndS), Legs.Length - 1)];
        return CorridorTrack.Of(mission).GroundSpeedMps(leg, Math.Clamp(timeS, leg.StartS, leg.EndS));
    }

    /// <summary>Returns the legs that start before a state's time. The one under way then is made to end at that state.</summary>
    public IEnumerable<Leg> LegsUntil(FlightState end)
    {
        foreach (var leg in Legs.TakeWhile(leg => leg.StartS < end.TimeS))
        {
            yield return leg.EndS < end.TimeS
                ? leg
                : leg with { ToM = end.PositionM, EndS = end.TimeS, AltitudeM = end.AltitudeM };
        }
    }

    /// <summary>Returns the services that start before a time by more than rounding, cut off at that time.</summary>
    public IEnumerable<Service> ServicesUntil(double timeS) => Services
        .TakeWhile(service => service.StartS < timeS - Tolerance.SliverS(timeS))
        .Select(service => service with { EndS = Math.Min(service.EndS, timeS) });

    /// <summary>Returns what is left at a time of the uploads that this plan was made for, without those it missed.</summary>
    public ImmutableArray<PendingUpload> PendingAt(double timeS, IEnumerable<PendingUpload> uploads)
    {
        var servicesByNode = Services.ToLookup(service => service.NodeIndex);
        var remaining = uploads
            .Where(upload => servicesByNode.Contains(upload.NodeIndex))
            .Select(upload => RemainingUpload(upload, servicesByNode[upload.NodeIndex], timeS));
        return [.. remaining.OfType<PendingUpload>()];
    }

    // Returns null once both the upload and its computing are over.
    private static PendingUpload? RemainingUpload(PendingUpload upload, IEnumerable<Service> services, double timeS)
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
