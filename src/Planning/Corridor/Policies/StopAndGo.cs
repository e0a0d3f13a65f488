// What an operator flies without a planner: cruise speed, and a hover at each node for whatever upload is left. The radio
// also works on the way in and out, so a node that needs no more than its range takes at cruise gets no stop. If a deadline
// would be missed, the UAV flies up to the last such node at the lowest one speed that meets them all. Where altitude is
// planned, every single altitude is tried, and so is each node's widest.

using System.Runtime.InteropServices;
using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>stop-and-go</c> policy, which every result is also compared with.</summary>
internal static class StopAndGo
{
    public const string Name = "stop-and-go";

    private const int SpeedHalvings = 48;

    public static Schedule Plan(Remainder remainder, CancellationToken cancellation) =>
        Best(remainder, cancellation)?.ToSchedule()
            ?? throw new InfeasibleException(
                $"The {Name} policy cannot serve every node: it would have to hover, and the airframe cannot. "
                + "Use the optimal policy.");

    /// <summary>Returns the energy of the rule's flight, or null if it cannot serve every node.</summary>
    public static double? EnergyJ(Remainder remainder, CancellationToken cancellation) => Best(remainder, cancellation)?.EnergyJ;

    private static Flight? Best(Remainder remainder, CancellationToken cancellation)
    {
        var problems = remainder.LevelSpeedProblems();
        if (remainder.Coverage is not null)
        {
            problems = problems.Append(remainder.SpeedProblem);
        }

        return problems.Select(problem => Fly(problem, cancellation)).OfType<Flight>().MinBy(flight => flight.EnergyJ);
    }

    private static Flight? Fly(SpeedProblem problem, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var waiting = new Waiting(problem);
        var pace = new Pace(problem, problem.From.PositionM, problem.Airframe.CruiseSpeedMps);
        pace.Fly(waiting);
        if (waiting.LastLateWindow is { } lateWindow)
        {
            pace = SlowestInTime(pace with { HurryUntilM = problem.Windows[lateWindow].StartM }, waiting, cancellation);
            pace.Fly(waiting);
        }

        var needsHover = waiting.TotalS > Tolerance.LateS;
        if (waiting.LatenessS > Tolerance.LateS || (needsHover && !problem.Airframe.CanHover))
        {
            return null;
        }

        return new Flight(pace, waiting);
    }

    // Returns the top speed if no speed is in time.
    private static Pace SlowestInTime(Pace late, Waiting waiting, CancellationToken cancellation)
    {
        var inTime = late with { HurryMps = late.Problem.Airframe.MaxSpeedMps };
        for (var halving = 0; halving < SpeedHalvings; halving++)
        {
            cancellation.ThrowIfCancellationRequested();
            var middle = late with { HurryMps = (late.HurryMps + inTime.HurryMps) / 2 };
            middle.Fly(waiting);
            if (waiting.LastLateWindow is null)
            {
                inTime = middle;
            }
            else
            {
                late = middle;
            }
        }

        return inTime;
    }

    // A wait serves only its own window, so it may be anywhere in it. In the middle, braking and starting are in range too.
    private static List<(double PositionM, double HoverS)> Stops(SpeedProblem problem, double[] waitsS)
    {
        var windows = problem.Windows;
        var stops = new List<(double PositionM, double HoverS)>();
        for (var index = 0; index < windows.Length; index++)
        {
            if (waitsS[index] <= 0)
            {
                continue;
            }

            var window = windows[index];
            var positionM = (window.StartM + window.EndM) / 2;
            if (window.ComputeS > 0)
            {
                // The radio is free while this node computes, so the UAV first enters every range that it can.
                var firstBeyond = Sorted.FirstAtLeast<Window>(windows, Math.BitIncrement(window.EndM), each => each.StartM);
                positionM = Math.Max(positionM, windows[firstBeyond - 1].StartM);
            }

            stops.Add((positionM, waitsS[index]));
        }

        Sorted.Ensure(CollectionsMarshal.AsSpan(stops), (a, b) => a.PositionM.CompareTo(b.PositionM));
        return stops;
    }

    /// <summary>Speeds and the waits that they need. Its energy is known without writing out a schedule.</summary>
    private sealed record Flight(Pace Pace, Waiting Waiting)
    {
        public double EnergyJ
        {
            get
            {
                var problem = Pace.Problem;
                var airframe = problem.Airframe;
                var hurriedJ = (Pace.HurryUntilM - problem.From.PositionM) * airframe.PowerW(Pace.HurryMps) / Pace.HurryMps;
                var cruisedJ = (problem.Mission.LengthM - Pace.HurryUntilM) * airframe.CruiseJPerM;
                var hoveredJ = airframe.CanHover ? Waiting.TotalS * airframe.PowerW(0) : 0;
                return problem.ClimbJ + hurriedJ + cruisedJ + hoveredJ;
            }
        }

        public Schedule ToSchedule()
        {
            var problem = Pace.Problem;
            var profile = new Profile(problem);
            foreach (var (positionM, hoverS) in Stops(problem, Waiting.WaitsS))
            {
                Pace.Extend(profile, positionM);
                profile.Spend(positionM, hoverS);
            }

            Pace.Extend(profile, problem.Mission.LengthM);
            return new Schedule(problem, profile);
        }
    }

    /// <summary>The speeds between stops: one up to a place, and cruise from there on.</summary>
    private sealed record Pace(SpeedProblem Problem, double HurryUntilM, double HurryMps)
    {
        public void Fly(Waiting waiting) =>
            waiting.Fly(window => TimeS(Problem.Windows[window].StartM), window => TimeS(Problem.Windows[window].EndM));

        public void Extend(Profile profile, double toM)
        {
            if (profile.End.PositionM < HurryUntilM)
            {
                profile.FlyTo(Math.Min(toM, HurryUntilM), HurryMps);
            }

            profile.CruiseTo(toM);
        }

        private double TimeS(double positionM)
        {
            var hurriedM = Math.Min(positionM, HurryUntilM) - Problem.From.PositionM;
            var cruisedM = Math.Max(0, positionM - HurryUntilM);
            return Problem.From.TimeS + (hurriedM / HurryMps) + (cruisedM / Problem.Airframe.CruiseSpeedMps);
        }
    }
}
