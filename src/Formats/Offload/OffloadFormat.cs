using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

internal sealed class OffloadFormat : MissionFormat
{
    public override string Kind => OffloadMission.KindName;

    public override Scenario Read(JsonObject scenario, Location at, ScenarioContext context) =>
        new OffloadReader(JsonBinder.Bind<OffloadDocument>(scenario, at), context).Read();

    public override string Describe(Mission mission)
    {
        var offload = (OffloadMission)mission;
        return $"{Wording.Count(offload.Clients.Count, "client")}, {Wording.Count(offload.Uavs.Length, "UAV")} and "
            + $"{Wording.Count(offload.BaseStations.Length, "base station")} in {offload.Area.WidthM:N0} by {offload.Area.HeightM:N0} m, "
            + $"for {Wording.Count(offload.Slots, "slot")} of {offload.SlotS} s";
    }

    public override ResultDocument Report(Mission mission, MissionResult result) => OffloadReport.From((OffloadMission)mission, (OffloadResult)result);

    public override SceneDocument Scene(Mission outline) => OffloadScene.From((OffloadMission)outline);

    public override FrameDocument Show(Mission outline, MissionFrame view) => OffloadFrameDocument.From((OffloadMission)outline, (OffloadView)view);

    public override MissionInput ReadInput(Mission outline, JsonNode? batch, Location at) =>
        JsonBinder.Bind<LiveReportDocument>(batch, at).ToReport((OffloadMission)outline);

    public override MissionInput? ScanInput(Mission outline, ReadOnlySpan<byte> batch) =>
        LiveReportScanner.Scan(batch, (OffloadMission)outline);

    public override TraceFiles StartTraces(Mission mission, OutputFolder folder) => new OffloadTraces((OffloadMission)mission, folder);
}
