using System.Text.Json.Nodes;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Reads the fields that the reference cases use, and no others.</summary>
internal static class HoverCaseLoader
{
    public static HoverMission Load(string name)
    {
        var root = JsonNode.Parse(File.ReadAllText(Cases.PathOf(name)));
        var (weights, radio, uav) = (root["weights"], root["radio"], root["uav"]);
        return new HoverMission
        {
            Policy = HoverPolicies.Default,
            SlotS = 0.1,
            Weights = new HoverWeights { Battery = (double)weights["battery"], Hover = (double)weights["hover"] },
            Radio = new RadioLink(
                (double)radio["bandwidthHz"],
                (double)radio["transmitPowerW"],
                (double)radio["gainAt1mDb"],
                (double)radio["noiseDbm"]),
            Uav = new HoverUav
            {
                AltitudeM = (double)uav["altitudeM"],
                HoverPowerW = (double)uav["hoverPowerW"],
                ChargePowerW = (double)uav["chargePowerW"],
                MaxCpuHz = (double)uav["maxCpuHz"],
                CpuCapacitance = (double)uav["cpuCapacitance"],
            },
            Points = [.. root["hoverPoints"].AsArray().Select(point => new HoverPoint((string)point["id"], Place(point)))],
            Devices = [.. root["devices"].AsArray().Select(Device)],
        };
    }

    private static HoverDevice Device(JsonNode device) => new()
    {
        Id = (string)device["id"],
        Place = Place(device),
        DataBytes = 1e3 * (double)device["dataKB"],
        Cycles = (double)device["cycles"],
        DeadlineS = (double)device["deadlineS"],
        HarvestEfficiency = (double)device["harvestEfficiency"],
    };

    private static Point Place(JsonNode node) => new((double)node["xM"], (double)node["yM"]);
}
