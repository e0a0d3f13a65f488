using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Bound;
using Google.OrTools.LinearSolver;

namespace Fleet.Planning.Tests.Offload;

public class BoundTests
{
    [Theory]
    [MemberData(nameof(PolicyTests.ReferenceCases), MemberType = typeof(PolicyTests))]
    public void Bound_is_just_above_the_reference_optimum(string name)
    {
        var optimumMB = Cases.Optimum(name).Value;

        Assert.InRange(
            BoundOf(OffloadRun.Of(Scenarios.Case<OffloadMission>(name))).UpperBytes / 1e6, optimumMB, optimumMB * 1.005);
    }

    [Fact]
    public void Bound_brackets_the_linear_program_on_random_flights() => Assert.All(Enumerable.Range(2000, 120), seed =>
    {
        var run = OffloadRun.Of(RandomOffload.Mission(seed));

        var (bound, optimumBytes) = (BoundOf(run), OptimumBytes(run));

        Assert.InRange(
            bound.UpperBytes, Math.Max(run.Result.ProcessedBytes, optimumBytes * (1 - 1e-7)), (optimumBytes * 1.005) + 1);
        Assert.InRange(bound.AttainableBytes, 0, (optimumBytes * (1 + 1e-7)) + 1);
    });

    private static WorkBound BoundOf(OffloadRun run) =>
        HindsightBound.Of(run.Mission, [], [.. run.Frames.Select(frame => frame.Uavs)]);

    // The paper's P2 as printed, with a variable for every link and for local computing.
    private static double OptimumBytes(OffloadRun run)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var (mission, audit) = (run.Mission, run.Audit);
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
                    if (audit.CapacityBytes(client, server, slot) / 1e6 is > 0 and var capacityMB)
                    {
                        var share = solver.MakeNumVar(0, 1, "");
                        time.SetCoefficient(share, 1);
                        servers.ElementAtOrDefault(server)?.SetCoefficient(share, 1);
                        tasks[client].SetCoefficient(share, capacityMB);
                        solver.Objective().SetCoefficient(share, capacityMB);
                    }
                }
            }
        }

        solver.Objective().SetMaximization();
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return solver.Objective().Value() * 1e6;
    }
}
