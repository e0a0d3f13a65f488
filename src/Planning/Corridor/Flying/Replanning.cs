using System.Collections.Immutable;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>Makes new plans for a UAV in the air. It must always get one, so these give up nodes rather than refuse.</summary>
internal static class Replanning
{
    /// <summary>Replaces the flight so far with its reconstruction, and plans the rest from where that ends.</summary>
    public static CorridorFlight ReplanAfter(
        this CorridorFlight flight, CorridorMission mission, FlightReconstruction reconstruction, CancellationToken cancellation)
    {
        var speedMps = reconstruction.Flown.GroundSpeedMps(mission, reconstruction.Now.TimeS);
        return flight with
        {
            FlownLegs = [.. reconstruction.Flown.Legs],
            FlownServices = [.. reconstruction.Flown.Services],
            Missed = [.. reconstruction.Flown.Missed],
            Pending = reconstruction.Pending,
            Plan = PlanFrom(mission, flight.IsTimed, reconstruction.Now, speedMps, reconstruction.Pending, cancellation),
        };
    }

    /// <summary>
    /// Gives up nodes until the plan takes no more than the energy that is left, and all of them if even that is too little.
    /// The longest uploads go first, as they slow the UAV most. A flight that fits already is returned as it is.
    /// </summary>
    public static CorridorFlight FitToBattery(
        this CorridorFlight flight, CorridorMission mission, double remainingJ, CancellationToken cancellation)
    {
        var neededJ = flight.Plan.EnergyJ(mission);
        if (neededJ <= remainingJ)
        {
            return flight;
        }

        var servedNodes = flight.Plan.Services.Select(service => service.NodeIndex).ToHashSet();
        ImmutableArray<PendingUpload> shortestFirst =
            [.. flight.Pending.Where(upload => servedNodes.Contains(upload.NodeIndex)).OrderBy(upload => upload.UploadS)];

        var speedMps = flight.Plan.GroundSpeedMps(mission, flight.Plan.From.TimeS);

        // Bisect for the largest number of uploads that the battery can pay for.
        var keptCount = 0;
        var tooManyCount = shortestFirst.Length;
        while (tooManyCount - keptCount > 1)
        {
            var count = (keptCount + tooManyCount) / 2;
            if (PlanShortest(count).EnergyJ(mission) <= remainingJ)
            {
                keptCount = count;
            }
            else
            {
                tooManyCount = count;
            }
        }

        return flight with
        {
            Missed = [.. flight.Missed, .. flight.Plan.Missed, .. shortestFirst[keptCount..].Select(GiveUp)],
            Pending = shortestFirst[..keptCount],
            Plan = PlanShortest(keptCount),
        };

        FlightPlan PlanShortest(int count) =>
            PlanFrom(mission, flight.IsTimed, flight.Plan.From, speedMps, shortestFirst[..count], cancellation);

        MissedNode GiveUp(PendingUpload upload)
        {
            var id = mission.Nodes[upload.NodeIndex].Id;
            var reason = $"Node {id} was given up at {flight.Plan.From.PositionM:0} m: "
                + $"the rest of the flight needed {neededJ:0} J, and the battery held {remainingJ:0} J.";
            return new MissedNode(id, reason);
        }
    }

    private static FlightPlan PlanFrom(
        CorridorMission mission,
        bool isTimed,
        FlightState from,
        double speedMps,
        ImmutableArray<PendingUpload> uploads,
        CancellationToken cancellation)
    {
        try
        {
            return CorridorPlanner.Replan(mission, isTimed, from, [.. uploads], speedMps, cancellation);
        }
        catch (InfeasibleException)
        {
            // A baseline's rule may fail where a flight exists. The default policy finds it.
            var withDefaultPolicy = mission with { Policy = CorridorPolicy.Default.Name };
            return CorridorPlanner.Replan(withDefaultPolicy, isTimed, from, [.. uploads], speedMps, cancellation);
        }
    }
}
