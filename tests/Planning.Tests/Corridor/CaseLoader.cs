using System.Text.Json.Nodes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>Reads just the fields that the reference cases use.</summary>
internal static class CaseLoader
{
    public static CorridorMission Load(string name)
    {
        var json = JsonNode.Parse(File.ReadAllText(Cases.PathOf(name)));
        var airframe = Airframe.BuiltIn.Single(airframe => airframe.Name == (string)json["airframe"]);
        var mission = Sample.Mission(airframe, (double)json["lengthM"], [.. json["nodes"].AsArray().Select(Node)]);
        return json["altitude"] is not { } altitude ? mission : mission with
        {
            Altitude = new AltitudeLimits
            {
                MinM = (double)altitude["minM"],
                MaxM = (double)altitude["maxM"],
                StepM = (double)altitude["stepM"],
                ClimbJPerM = (double)altitude["climbJPerM"],
            },
            Radio = new AirToGround(
                RadioEnvironment.BuiltIn.Single(environment => environment.Name == (string)json["radio"]["environment"]),
                (double)json["radio"]["carrierHz"]),
        };
    }

    private static CorridorNode Node(JsonNode json) => new()
    {
        Id = (string)json["id"],
        UploadS = (double)json["uploadS"],
        ComputeS = (double?)json["computeS"],
        DeadlineS = (double?)json["deadlineS"],
        StartM = (double?)json["startM"] ?? 0,
        EndM = (double?)json["endM"] ?? 0,
        Site = json["positionM"] is { } positionM ? new NodeSite((double)positionM, 0, (double)json["maxPathLossDb"]) : null,
    };
}
