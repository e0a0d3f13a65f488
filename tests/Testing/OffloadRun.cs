using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Testing;

/// <summary>An offload mission run without grains, with every frame kept.</summary>
internal sealed record OffloadRun(OffloadMission Mission, OffloadResult Result, List<OffloadFrame> Frames)
{
    public OffloadAudit Audit => new(Mission, Frames);

    public static OffloadRun Of(Scenario scenario) => Of((OffloadMission)scenario.Mission, scenario.ScheduledInputs);

    public static OffloadRun Of(OffloadMission mission, IEnumerable<ScheduledInput> scheduledInputs = null)
    {
        var frames = new List<OffloadFrame>();
        var result = OffloadSimulation.Run(mission, scheduledInputs ?? [], frames.Add);
        return new OffloadRun(mission, result, frames);
    }

    /// <summary>One line for each slot, which differs if anything in the slot does.</summary>
    public static string[] Lines(IEnumerable<OffloadFrame> frames) => [.. frames.Select(LineOf)];

    private static string LineOf(OffloadFrame frame)
    {
        var uavs = string.Concat(frame.Uavs.Select(uav => (uav.Place, uav.Phase, uav.EnergyJ)));
        return $"{frame.Slot} {uavs} {string.Concat(frame.Grants)}";
    }
}
