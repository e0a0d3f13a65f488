using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;

namespace Fleet.Planning.Tests.Offload;

public class AuditTests
{
    private const int FirstUav = 0;
    private const int BaseStation = 3;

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
        Assert.Empty(run.Audit.Violations(run.Result));

        Break(constraint, run.Frames[5]);

        Assert.Contains(
            run.Audit.Violations(run.Result), violation => violation.StartsWith(constraint, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Acceleration", "rotary")]
    [InlineData("Turn", "fixed-wing")]
    [InlineData("Peak", "rotary")]
    public void The_audit_catches_a_swerve_of_ten_centimetres(string limit, string airframe)
    {
        var run = OffloadRun.Of(Scenarios.Case<OffloadMission>(
            "offload-ample-30.json", "uavs.*.maxSpeedMps=40", "uavs.*.accelerationMps2=4", $"uavs.0.airframe={airframe}"));
        Assert.Empty(run.Audit.Violations(run.Result));

        var uavs = run.Frames[5].Uavs;
        uavs[0] = uavs[0] with { Place = uavs[0].Place + new Point(0.1, 0) };

        Assert.Contains(run.Audit.Violations(run.Result), violation => violation.StartsWith(limit, StringComparison.Ordinal));
    }

    private static void Break(string constraint, OffloadFrame frame)
    {
        var (uavs, grants) = frame;
        var onUav = Array.FindIndex(grants, grant => grant.Server == FirstUav);
        var onBaseStation = Array.FindIndex(grants, grant => grant.Server == BaseStation);
        switch (constraint)
        {
            case "C1":
                grants[0] = grants[onUav] with { Client = 0 };
                break;
            case "C2":
                grants[0] = grants[onBaseStation] with { Client = 0 };
                break;
            case "C3":
                grants[0] = grants[onUav] with { Server = Grant.Local };
                break;
            case "C4":
                uavs[0] = uavs[0] with { Place = uavs[0].Place + new Point(9, 0) };
                break;
            case "C5":
                grants[onUav] = grants[onUav] with { Server = 1 };
                break;
            case "C6":
                uavs[0] = uavs[1];
                break;
            case "C7":
                grants[0] = grants[0] with { Bytes = 31_000_000 };
                break;
        }
    }
}
