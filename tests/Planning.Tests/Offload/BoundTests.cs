using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Bound;
using Google.OrTools.LinearSolver;

namespace Fleet.Planning.Tests.Offload;

public class BoundTests
{
    // docs/offload.md says that the search proves the bound within 0.1% of the optimum.
    private const double DocumentedRatio = 1.001;

    // The relative accuracy of the linear program's solver.
    private const double SolverError = 1e-7;

    [Theory]
    [MemberData(nameof(PolicyTests.ReferenceCases), MemberType = typeof(PolicyTests))]
    public void Bound_is_just_above_the_reference_optimum(string name)
    {
        var optimumMB = Cases.Optimum(name).Value;

        var bound = BoundOf(OffloadRun.Of(Scenarios.Case<OffloadMission>(name)));

        Assert.InRange(bound.UpperBytes / 1e6, optimumMB, optimumMB * DocumentedRatio);
    }

    [Fact]
    public void Bound_brackets_the_linear_program_on_random_flights() => Assert.All(Enumerable.Range(2000, 120), seed =>
    {
        var run = OffloadRun.Of(RandomOffload.Mission(seed));
        var optimumBytes = OptimumBytes(run);

        var bound = BoundOf(run);

        // The upper bound is rounded up to a whole byte.
        var minUpperBytes = Math.Max(run.Result.ProcessedBytes, optimumBytes * (1 - SolverError));
        Assert.InRange(bound.UpperBytes, minUpperBytes, (optimumBytes * DocumentedRatio) + 1);
        Assert.InRange(bound.AttainableBytes, (bound.UpperBytes - 1) / DocumentedRatio, (optimumBytes * (1 + SolverError)) + 1);
    });

    private static WorkBound BoundOf(OffloadRun run) =>
        HindsightBound.Of(run.Mission, [], [.. run.Frames.Select(frame => frame.Uavs)]);

    // The paper's P2 as printed, with a variable for every link and for local computing.
    private static double OptimumBytes(OffloadRun run)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var mission = run.Mission;
        var audit = run.Audit;
        var tasks = Enumerable.Range(0, mission.Clients.Count)
            .Select(client => solver.MakeConstraint(0, mission.Clients[client].TaskBytes / 1e6)).ToArray();
        for (var slot = 0; slot < mission.Slots; slot++)
        {
            var servers = Enumerable.Range(0, mission.ServerCount).Select(_ => solver.MakeConstraint(0, 1)).ToArray();
            for (var client = 0; client < tasks.Length; client++)
            {
                var time = solver.MakeConstraint(0, 1);
                for (var server = Grant.Local; server < servers.Length; server++)
                {
                    var capacityMB = audit.CapacityBytes(client, server, slot) / 1e6;
                    if (capacityMB > 0)
                    {
                        var share = solver.MakeNumVar(0, 1, "");
                        time.SetCoefficient(share, 1);
                        tasks[client].SetCoefficient(share, capacityMB);
                        solver.Objective().SetCoefficient(share, capacityMB);
                        if (server != Grant.Local)
                        {
                            servers[server].SetCoefficient(share, 1);
                        }
                    }
                }
            }
        }

        solver.Objective().SetMaximization();
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return solver.Objective().Value() * 1e6;
    }
}
