using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;

namespace Fleet.Planning.Tests.Offload;

public class AuditTests
{
    [Theory]
    [InlineData("C1")]
    [InlineData("C2")]
    [InlineData("C3")]
    [InlineData("C4")]
    [InlineData("C5")]
    [InlineData("C6")]
    [InlineData("C7")]
    public void The_audit_catches_a_broken_constraint(string constraint)
    {
        var run = OffloadRun.Of(Scenarios.Case<OffloadMission>("offload-ample-100.json", "uavs.*.maxSpeedMps=40"));
        var (uavs, grants) = run.Frames[5];
        var (onUav, onMast) =
            (Array.FindIndex(grants, grant => grant.Server == 0), Array.FindIndex(grants, grant => grant.Server == 3));
        Action spoil = constraint switch
        {
            "C1" => () => grants[0] = grants[onUav] with { Client = 0 },
            "C2" => () => grants[0] = grants[onMast] with { Client = 0 },
            "C3" => () => grants[0] = grants[onUav] with { Server = Grant.Local },
            "C4" => () => uavs[0] = uavs[0] with { Place = uavs[0].Place + new Point(9, 0) },
            "C5" => () => grants[onUav] = grants[onUav] with { Server = 1 },
            "C6" => () => uavs[0] = uavs[1],
            _ => () => grants[0] = grants[0] with { Bytes = 31_000_000 },
        };
        Assert.Empty(run.Audit.Violations(run.Result));

        spoil();

        Assert.Contains(
            run.Audit.Violations(run.Result), violation => violation.StartsWith(constraint, StringComparison.Ordinal));
    }
}
