using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;
using Fleet.Planning.Radio;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>A node as the radio knows it: a place, and a radius or a limit on path loss.</summary>
internal sealed record RadioNode(Point Place, double UploadS)
{
    public double? RangeM { get; init; }

    public double? MaxPathLossDb { get; init; }

    public double ComputeS { get; init; }

    public double DeadlineS { get; init; } = double.PositiveInfinity;

    public bool Hears(SpaceVector position)
    {
        var awayM = position.Level.DistanceTo(Place);
        return awayM <= RangeM
            || (MaxPathLossDb is not null && AirToGround.Default.PathLossDb(position.Up, awayM) <= MaxPathLossDb);
    }
}

/// <summary>A flight, real or modelled, at even ticks. What it measures shares no logic with the export.</summary>
internal sealed record FlownTrack(List<SpaceVector> Positions)
{
    public const double TickS = 0.05;

    public double DurationS => (Positions.Count - 1) * TickS;

    /// <summary>A real flight, from arming to landing.</summary>
    public static FlownTrack Of(SimulatedFlight flight, LocalPlane plane) =>
        Sampled([.. flight.Track.Select(fix => (fix.TimeS, new SpaceVector(plane.ToPoint(fix.Place), fix.AltitudeM)))]);

    /// <summary>A model's flight of a file, from its take-off altitude to its last waypoint.</summary>
    public static FlownTrack Of(AutopilotModel autopilot, MissionFile file, LocalPlane plane)
    {
        var waypoints = new List<MissionWaypoint>();
        var speedMps = autopilot == AutopilotModel.Px4 ? 5.0 : 10.0;
        foreach (var (command, _, parameters) in file.Items)
        {
            speedMps = command == 178 ? parameters[1] : speedMps;
            if (command is 16 or 22)
            {
                var position = new SpaceVector(plane.ToPoint(new LatLon(parameters[4], parameters[5])), parameters[6]);
                waypoints.Add(new MissionWaypoint(position, speedMps, HoldS: Math.Floor(parameters[0])));
            }
        }

        return Sampled([.. autopilot.Fly(waypoints).Fixes.Select(fix => (fix.TimeS, fix.Position))]);
    }

    /// <summary>The part from first reaching an altitude until first coming near a place after that.</summary>
    public FlownTrack Between(double altitudeM, Point end)
    {
        var first = Positions.FindIndex(position => position.Up >= altitudeM - 1);
        var nearestM = Positions.Min(position => position.Level.DistanceTo(end));
        var arrival = Positions.FindIndex(first, position => position.Level.DistanceTo(end) <= nearestM + 3);
        var departure = Positions.FindIndex(arrival, position => position.Level.DistanceTo(end) > nearestM + 3);
        return new FlownTrack(Positions[first..(departure < 0 ? Positions.Count : departure)]);
    }

    /// <summary>The energy by a power curve of ground speed, and the work of lifting a weight.</summary>
    public double EnergyJ(Func<double, double> powerW, double weightN)
    {
        // Half a second smooths the noise of a real position.
        const int Ticks = 10;
        var moves = Positions.Where((_, tick) => tick % Ticks == 0).ToList();
        var levelJ = moves.Zip(moves.Skip(1), (from, to) => powerW((to - from).LevelLength / (Ticks * TickS)) * Ticks * TickS)
            .Sum();
        var coarse = Positions.Where((_, tick) => tick % (4 * Ticks) == 0).ToList();
        return levelJ + (weightN * coarse.Zip(coarse.Skip(1), (from, to) => Math.Max(0, to.Up - from.Up)).Sum());
    }

    /// <summary>The time spent within a distance of a position.</summary>
    public double TimeNearS(SpaceVector position, double radiusM) =>
        TickS * Positions.Count(other => (other - position).Length <= radiusM);

    /// <summary>The upload that each node lacks. Of the nodes in range, one radio serves the one that must end first.</summary>
    public double[] ShortS(IReadOnlyList<RadioNode> nodes)
    {
        var inRange = nodes.Select(node => Positions.ConvertAll(node.Hears)).ToArray();
        var lastTicks = nodes
            .Select((node, index) => Math.Min(inRange[index].LastIndexOf(true), node.DeadlineS / TickS) - (node.ComputeS / TickS))
            .ToArray();
        var leftS = nodes.Select(node => node.UploadS).ToArray();
        int[] order = [.. Enumerable.Range(0, nodes.Count).OrderBy(node => lastTicks[node])];
        for (var tick = 0; tick < Positions.Count; tick++)
        {
            var next = Array.FindIndex(order, node => leftS[node] > 0 && inRange[node][tick] && tick <= lastTicks[node]);
            if (next >= 0)
            {
                leftS[order[next]] = Math.Max(0, leftS[order[next]] - TickS);
            }
        }

        return leftS;
    }

    private static FlownTrack Sampled(List<(double TimeS, SpaceVector Position)> fixes)
    {
        List<SpaceVector> positions = [fixes[0].Position];
        foreach (var (from, to) in fixes.Zip(fixes.Skip(1)))
        {
            while (positions.Count * TickS <= to.TimeS)
            {
                var share = ((positions.Count * TickS) - from.TimeS) / (to.TimeS - from.TimeS);
                positions.Add(from.Position + ((to.Position - from.Position) * share));
            }
        }

        return new FlownTrack(positions);
    }
}
