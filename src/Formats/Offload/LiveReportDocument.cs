using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

/// <summary>A batch of live inputs to an offload mission.</summary>
internal sealed class LiveReportDocument : Document
{
    public const int MaxIdLength = 128;

    public PositionDocument[] Positions { get; set; } = [];

    public RequestDocument[] Requests { get; set; } = [];

    /// <summary>The ids of the clients that leave the mission.</summary>
    public string[] Leaves { get; set; } = [];

    public UavReportDocument[] Uavs { get; set; } = [];

    /// <summary>Checks the batch against its mission, and brings its places onto the mission's plane.</summary>
    internal LiveReport ToReport(OffloadMission mission)
    {
        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        var uavIds = mission.UavNames;
        return new LiveReport(
            [.. Positions.Select(position => ToClientFix(position, plane))],
            [.. Requests.Select(ToWorkRequest)],
            Leaves,
            [.. Uavs.Select(report => ToUavFix(report, mission, uavIds, plane))]);
    }

    /// <summary>Converts a request's figures from the units of the file to those of the mission.</summary>
    internal static NamedWork RequestOf(string client, double taskMB, double? localMBps, double? deadlineS, double? priority)
    {
        var taskBytes = (long)Math.Round(taskMB * OffloadDocument.BytesPerMB);
        return new NamedWork(client, taskBytes, localMBps * OffloadDocument.BytesPerMB, deadlineS, priority);
    }

    private static NamedMove ToClientFix(PositionDocument position, LocalPlane? plane) =>
        new(CheckedId(position.Client, position.At), position.PointOn(plane), position.VxMps, position.VyMps);

    private static NamedWork ToWorkRequest(RequestDocument request) =>
        RequestOf(CheckedId(request.Client, request.At), request.TaskMB, request.LocalMBps, request.DeadlineS, request.Priority);

    private static UavFix ToUavFix(UavReportDocument report, OffloadMission mission, string[] uavIds, LocalPlane? plane)
    {
        var uav = Array.IndexOf(uavIds, report.Uav);
        if (uav < 0)
        {
            throw report.At.Field("uav").Error(Wording.Unknown("UAV", report.Uav, uavIds));
        }

        Point? place = report is { XM: null, YM: null, Lat: null, Lon: null } ? null : report.PointOn(plane);
        if (report.BatteryWh is not null && mission.Uavs[uav].BatteryJ is null)
        {
            throw report.At.Field("batteryWh")
                .Error("the UAV has no batteryWh in its scenario or fleet, so there is no reserve to keep.");
        }

        return new UavFix(uav, place, report.BatteryWh * Energy.JPerWh);
    }

    private static string CheckedId(string client, Location at) => client.Length is > 0 and <= MaxIdLength
        ? client
        : throw at.Field("client").Expected($"an id of 1 to {MaxIdLength} characters", $"{client.Length}");

    /// <summary>Where a client is, and its velocity.</summary>
    internal sealed class PositionDocument : PlaceDocument
    {
        public required string Client { get; set; }

        [Between(-1000, 1000)]
        public double VxMps { get; set; }

        [Between(-1000, 1000)]
        public double VyMps { get; set; }
    }

    /// <summary>A new task of a client.</summary>
    internal sealed class RequestDocument : Document
    {
        public required string Client { get; set; }

        [Between(0, 100_000)]
        public required double TaskMB { get; set; }

        [Between(0, 10_000)]
        public double? LocalMBps { get; set; }

        [Positive(1e9)]
        public double? DeadlineS { get; set; }

        [Between(NewWork.MinPriority, NewWork.MaxPriority)]
        public double? Priority { get; set; }
    }

    /// <summary>A UAV's report. It may give its place, the charge of its battery, both or neither.</summary>
    internal sealed class UavReportDocument : PlaceDocument
    {
        public required string Uav { get; set; }

        [Between(0, 1e9)]
        public double? BatteryWh { get; set; }
    }
}
