using System.Text;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Benchmarks;

/// <summary>Generates the offload missions that the benchmarks run.</summary>
internal static class BenchmarkScenario
{
    /// <summary>Returns a mission with 100 UAVs, 20 base stations and 100 km² for each million clients.</summary>
    public static OffloadMission OfMillions(double millions) => Offload(
        clients: (int)(millions * 1e6),
        uavs: (int)(millions * 100),
        baseStations: (int)Math.Ceiling(millions * 20),
        sideM: 10_000 * Math.Sqrt(millions),
        slots: (int)Math.Clamp(300 / millions, 100, 1000));

    /// <summary>A generated offload mission in a square, with the default policy.</summary>
    public static OffloadMission Offload(int clients, int uavs, int baseStations, double sideM, int slots)
    {
        var scenario = $$"""
            {"kind": "offload", "slots": {{slots}}, "area": {"widthM": {{sideM}}, "heightM": {{sideM}} },
             "clients": {"generate": {"count": {{clients}} } }, "uavs": {"generate": {"count": {{uavs}} } },
             "baseStations": {"generate": {"count": {{baseStations}} } } }
            """;
        var file = InputFile.FromBytes("benchmark", Encoding.UTF8.GetBytes(scenario));
        return (OffloadMission)ScenarioReader.Read(file, [], ScenarioContext.Beside("", Console.WriteLine)).Mission;
    }
}
