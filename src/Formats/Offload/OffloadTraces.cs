using System.Text.Json;
using Fleet.Formats.Results;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Formats.Offload;

/// <summary>Streams uavs.csv, with every UAV at the start of every slot, and grants.csv, with all the work done.</summary>
internal sealed class OffloadTraces(OffloadMission mission, OutputFolder folder) : TraceFiles
{
    /// <summary>What grants.csv gives as the server of work that a client does itself. No server may have this id.</summary>
    public const string LocalServer = "local";

    private static readonly string[] PhaseNames =
        [.. Enum.GetNames<UavPhase>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)];

    private readonly CsvFile _uavs = new(
        folder.Create("uavs.csv"), "slot", "uav", "xM", "yM", "altitudeM", "state", "distanceM", "energyJ");
    private readonly CsvFile _grants = new(folder.Create("grants.csv"), "slot", "client", "server", "share", "bytes");

    public override bool NeedsFrames => true;

    public override void Write(MissionFrame frame)
    {
        var (uavs, grants) = (OffloadFrame)frame;
        foreach (var (uav, state) in mission.Uavs.Zip(uavs))
        {
            var altitudeM = state.HasLanded ? 0 : uav.AltitudeM;
            _uavs.Add(frame.Slot).Add(uav.Id).Add(state.Place.XM).Add(state.Place.YM).Add(altitudeM)
                .Add(PhaseNames[(int)state.Phase]).Add(state.DistanceM).Add(state.EnergyJ).EndRow();
        }

        foreach (var grant in grants)
        {
            var client = mission.Clients.IdAt(grant.Client);
            var server = grant.Server == Grant.Local ? LocalServer : mission.ServerId(grant.Server);
            _grants.Add(frame.Slot).Add(client).Add(server).Add(grant.Share).Add(grant.Bytes).EndRow();
        }
    }
}
