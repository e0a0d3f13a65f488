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
    public const int LongestId = 128;

    public PositionDocument[] Positions { get; set; } = [];

    public RequestDocument[] Requests { get; set; } = [];

    public string[] Leaves { get; set; } = [];

    public UavReportDocument[] Uavs { get; set; } = [];

    internal LiveReport ToReport(OffloadMission mission)
    {
        var (plane, uavs) = (mission.Origin is { } origin ? new LocalPlane(origin) : null, mission.UavNames);
        return new LiveReport(
            [.. Positions.Select(fix => new ClientFix(Id(fix.Client, fix.At), fix.PointOn(plane), fix.VxMps, fix.VyMps))],
            [.. Requests.Select(request => RequestOf(
                Id(request.Client, request.At), request.TaskMB, request.LocalMBps, request.DeadlineS, request.Priority))],
            Leaves,
            [.. Uavs.Select(report => new UavFix(
                Array.IndexOf(uavs, report.Uav) is >= 0 and var uav
                    ? uav
                    : throw report.At.Field("uav").Error(Wording.Unknown("UAV", report.Uav, uavs)),
                report is { XM: null, YM: null, Lat: null, Lon: null } ? null : report.PointOn(plane),
                report.BatteryWh is null || mission.Uavs[uav].BatteryJ is not null
                    ? report.BatteryWh * Energy.JPerWh
                    : throw report.At.Field("batteryWh")
                        .Error("the UAV has no batteryWh in its scenario or fleet, so there is no reserve to keep.")))]);
    }

    internal static WorkRequest RequestOf(string client, double taskMB, double? localMBps, double? deadlineS, double? priority) =>
        new(client, (long)Math.Round(taskMB * 1e6), localMBps * 1e6, deadlineS, priority);

    private static string Id(string client, Location at) => client.Length is > 0 and <= LongestId
        ? client
        : throw at.Field("client").Expected($"an id of 1 to {LongestId} characters", $"{client.Length}");

    internal sealed class PositionDocument : PlaceDocument
    {
        public required string Client { get; set; }

        [Between(-1000, 1000)]
        public double VxMps { get; set; }

        [Between(-1000, 1000)]
        public double VyMps { get; set; }
    }

    internal sealed class RequestDocument : Document
    {
        public required string Client { get; set; }

        [Between(0, 100_000)]
        public required double TaskMB { get; set; }

        [Between(0, 10_000)]
        public double? LocalMBps { get; set; }

        [Positive(1e9)]
        public double? DeadlineS { get; set; }

        [Between(NewWork.LeastPriority, NewWork.MostPriority)]
        public double? Priority { get; set; }
    }

    internal sealed class UavReportDocument : PlaceDocument
    {
        public required string Uav { get; set; }

        [Between(0, 1e9)]
        public double? BatteryWh { get; set; }
    }
}
