using Fleet.Formats.Results;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Corridor;

/// <summary>
/// Writes track.csv, legs.csv and services.csv from the result, and nodes.csv with each node as the planner saw it.
/// </summary>
internal sealed class CorridorTraces(CorridorMission mission, OutputFolder folder) : TraceFiles
{
    private readonly TrackFile _track = new(folder);
    private readonly CsvFile _legs = new(folder.Create("legs.csv"), "fromM", "toM", "startS", "endS", "altitudeM", "speedMps");
    private readonly CsvFile _services = new(folder.Create("services.csv"), "node", "startS", "endS");

    private readonly CsvFile _nodes = new(
        folder.Create("nodes.csv"),
        mission.Altitude is null
            ? ["node", "uploadS", "startM", "endM", "computeS", "deadlineS"]
            : ["node", "uploadS", "positionM", "offsetM", "maxPathLossDb"]);

    public override void Finish(MissionResult result, Action<string> warn)
    {
        var plan = (CorridorResult)result;
        _track.Write(CorridorSortie.Of(mission, plan), mission.SlotS, warn);
        foreach (var leg in plan.Legs)
        {
            _legs.Add(leg.FromM).Add(leg.ToM).Add(leg.StartS).Add(leg.EndS).Add(leg.AltitudeM).Add(leg.SpeedMps).EndRow();
        }

        foreach (var service in plan.Services)
        {
            _services.Add(service.Node).Add(service.StartS).Add(service.EndS).EndRow();
        }

        foreach (var node in mission.Nodes)
        {
            _nodes.Add(node.Id).Add(node.UploadS);
            if (node.Site is { } site)
            {
                _nodes.Add(site.PositionM).Add(site.OffsetM).Add(site.MaxPathLossDb);
            }
            else
            {
                _nodes.Add(node.StartM).Add(node.EndM).AddOrBlank(node.ComputeS).AddOrBlank(node.DeadlineS);
            }

            _nodes.EndRow();
        }
    }
}
