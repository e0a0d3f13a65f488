using System.Collections.Immutable;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>New plans for a UAV that is in the air, and so must be given one whatever has happened.</summary>
internal static class Replanning
{
    public static CorridorFlight After(
        this CorridorFlight flight, CorridorMission mission, Detour detour, CancellationToken cancellation) =>
        flight with
        {
            FlownLegs = [.. detour.Flown.Legs],
            FlownServices = [.. detour.Flown.Services],
            Missed = [.. detour.Flown.Missed],
            Pending = detour.Pending,
            Plan = PlanFrom(mission, flight.IsTimed, detour.Now, detour.Pending, cancellation),
        };

    /// <summary>
    /// Gives up nodes until the plan takes no more than the energy that is left, and all of them if even that is too little.
    /// The longest uploads go first, as they slow the UAV most.
    /// </summary>
    public static CorridorFlight Within(
        this CorridorFlight flight, CorridorMission mission, double leftJ, CancellationToken cancellation)
    {
        var neededJ = flight.Plan.EnergyJ(mission);
        if (neededJ <= leftJ)
        {
            return flight;
        }

        var served = flight.Plan.Services.Select(service => service.NodeIndex).ToHashSet();
        ImmutableArray<PendingUpload> uploads =
            [.. flight.Pending.Where(upload => served.Contains(upload.NodeIndex)).OrderBy(upload => upload.UploadS)];
        var (fits, tooMany) = (0, uploads.Length);
        while (tooMany - fits > 1)
        {
            var count = (fits + tooMany) / 2;
            (fits, tooMany) = PlanFor(count).EnergyJ(mission) <= leftJ ? (count, tooMany) : (fits, count);
        }

        var givenUp = uploads[fits..].Select(upload => mission.Nodes[upload.NodeIndex].Id).Select(id => new MissedNode(
            id, $"Node {id} was given up at {flight.Plan.From.PositionM:0} m: "
                + $"the rest of the flight needed {neededJ:0} J, and the battery held {leftJ:0} J."));
        return flight with
        {
            Missed = [.. flight.Missed, .. flight.Plan.Missed, .. givenUp],
            Pending = uploads[..fits],
            Plan = PlanFor(fits),
        };

        FlightPlan PlanFor(int count) => PlanFrom(mission, flight.IsTimed, flight.Plan.From, uploads[..count], cancellation);
    }

    private static FlightPlan PlanFrom(
        CorridorMission mission, bool isTimed, FlightState from, ImmutableArray<PendingUpload> uploads,
        CancellationToken cancellation)
    {
        try
        {
            return CorridorPlanner.Replan(mission, isTimed, from, [.. uploads], cancellation);
        }
        catch (InfeasibleException)
        {
            // A baseline's rule may fail where a flight exists. The default policy finds it.
            return CorridorPlanner.Replan(
                mission with { Policy = CorridorPolicy.All[0].Name }, isTimed, from, [.. uploads], cancellation);
        }
    }
}
