using Fleet.Formats.Results;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Hover;

/// <summary>
/// Writes track.csv, stops.csv and services.csv from the result, and devices.csv with each device as the planner saw it.
/// </summary>
internal sealed class HoverTraces(HoverMission mission, OutputFolder folder) : TraceFiles
{
    private readonly TrackFile _track = new(folder);
    private readonly CsvFile _stops = new(folder.Create("stops.csv"), "point", "xM", "yM", "arriveS", "leaveS");

    private readonly CsvFile _services = new(
        folder.Create("services.csv"),
        "device", "point", "chargeStartS", "uploadStartS", "uploadEndS", "computeStartS", "computeEndS", "cpuHz");

    private readonly CsvFile _devices = new(
        folder.Create("devices.csv"), "id", "xM", "yM", "dataKB", "cycles", "deadlineS", "harvestEfficiency");

    public override void Finish(MissionResult result, Action<string> warn)
    {
        var plan = (HoverResult)result;
        _track.Write(HoverSortie.Of(mission, plan), mission.SlotS, warn);
        foreach (var stop in plan.Stops)
        {
            _stops.Add(stop.Point).Add(stop.Place.XM).Add(stop.Place.YM).Add(stop.ArriveS).Add(stop.LeaveS).EndRow();
            foreach (var service in stop.Services)
            {
                _services.Add(service.Device).Add(stop.Point).Add(service.ChargeStartS).Add(service.UploadStartS)
                    .Add(service.UploadEndS).Add(service.ComputeStartS).Add(service.ComputeEndS).Add(service.CpuHz).EndRow();
            }
        }

        foreach (var device in mission.Devices)
        {
            _devices.Add(device.Id).Add(device.Place.XM).Add(device.Place.YM).Add(device.DataBytes / DeviceDocument.BytesPerKB)
                .Add(device.Cycles).AddOrBlank(device.DeadlineS).Add(device.HarvestEfficiency).EndRow();
        }
    }
}
