using Fleet.Planning.Hover;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Checks that the audit, on which the other hover tests rely, finds faults.</summary>
public class HoverAuditTests
{
    private static readonly HoverMission Mission = new HoverField().Mission(40) with { Uav = new() { BatteryWh = 1 } };
    private static readonly HoverResult Plan = HoverPlanner.Plan(Mission with { Policy = "multi-workflow" });

    // Each plan has one planted fault, and its key is part of the message that the audit must give.
    private static readonly Dictionary<string, HoverResult> FaultyPlans = new()
    {
        ["never served"] = Plan with { Stops = Plan.Stops[..^1] },
        ["wrong flight time"] = WithStop(stop => stop with { ArriveS = stop.ArriveS - 0.01 }),
        ["not a hover point"] = WithStop(stop => stop with { Point = "elsewhere" }),
        ["after the UAV leaves"] = WithStop(stop => stop with { LeaveS = stop.LeaveS - 0.01 }),
        ["cannot pay"] = WithService(service => service with { ChargeStartS = service.ChargeStartS + 1e-6 }),
        ["misses its deadline"] = WithService(service => service with { ChargeStartS = service.ChargeStartS - 1e-6 }),
        ["radio is free"] = WithService(service => service with { ChargeStartS = 0 }),
        ["CPU is free"] = WithService(service => service with { ComputeStartS = service.ComputeStartS - 0.01 }),
        ["wrong upload time"] = WithService(service => service with { UploadEndS = service.UploadStartS }),
        ["impossible clock"] = WithService(service => service with { CpuHz = 1e9 }),
        ["objective"] = Plan with { ObjectiveJ = Plan.ObjectiveJ * 0.9999 },
        ["radiated energy"] = Plan with { Energy = Plan.Energy with { RadiatedJ = Plan.Energy.HarvestedJ } },
        ["battery runs out"] = Plan with { Battery = Plan.Battery with { EmptyAtS = Plan.Battery.EmptyAtS + 1 } },
    };

    public static TheoryData<string> FaultNames => [.. FaultyPlans.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void The_audit_finds_a_planted_fault(string fault)
    {
        Assert.Empty(HoverAudit.Faults(Mission, Plan));
        Assert.Contains(fault, string.Join("; ", HoverAudit.Faults(Mission, FaultyPlans[fault])));
    }

    private static HoverResult WithStop(Func<HoverStop, HoverStop> change) =>
        Plan with { Stops = Plan.Stops.SetItem(1, change(Plan.Stops[1])) };

    private static HoverResult WithService(Func<HoverService, HoverService> change) =>
        WithStop(stop => stop with { Services = stop.Services.SetItem(1, change(stop.Services[1])) });
}
