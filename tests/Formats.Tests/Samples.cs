using System.Text;
using Fleet.Formats.FlightLogs;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Missions.Airframes;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Tests;

/// <summary>A small, clean file for one reader.</summary>
/// <param name="Scenario">Names the file as "data", in the field <paramref name="Field"/>. A flight log has none.</param>
internal sealed record Sample(string Scenario, string Field, string Text)
{
    public byte[] Bytes => Encoding.UTF8.GetBytes(Text);

    /// <param name="settings">Fields to put beside "file", each as path=value.</param>
    public Scenario Read(byte[] content, params string[] settings) => Testing.Scenarios.WithFiles(
        Scenario, new() { ["data"] = content }, [.. settings.Select(setting => $"{Field}.{setting}")]);

    /// <summary>All that a user gets from the file: the mission's result, or the fitted airframe.</summary>
    public string Outcome(byte[] content, params string[] settings)
    {
        if (Scenario is null)
        {
            return new FittedAirframe("fitted", [InputFile.FromBytes("data", content)], LogDocument.Of(settings), _ => { })
                .ToJson();
        }

        using var scenario = Read(content, settings);
        if (MissionKind.Of(scenario.Mission) is PlannedKind planned)
        {
            return MissionKind.ReportOf(scenario.Mission, planned.Plan(scenario.Mission, default)).ToJson();
        }

        var run = OffloadRun.Of(scenario);
        return MissionKind.ReportOf(run.Mission, run.Result).ToJson()
            + string.Join(' ', Enumerable.Range(0, run.Mission.Clients.Count).Select(run.Mission.Clients.IdAt));
    }
}

internal static class Samples
{
    private const string Clients = """
        {"kind": "offload", "policy": "mutaa", "slots": 12, "uavs": {"generate": {"count": 1}}, "clients": {"file": "data"}}
        """;

    private const string Route = """
        {"kind": "corridor", "route": {"file": "data"}, "nodes": [{"positionM": 100, "rangeM": 40, "uploadS": 30}]}
        """;

    private const string Nodes = """
        {"kind": "corridor", "origin": {"lat": 50, "lon": 8}, "lengthM": 2000, "nodes": {"file": "data"}}
        """;

    public static Dictionary<string, Sample> Tables { get; } = new()
    {
        ["clients"] =
            new(Clients, "clients", "id,xM,yM,vxMps,taskMB\nKöln,10.5,20,1.5,4\nc10,200,120.25,0,1234.5\nc2,90,30,-2,7\n"),
        ["trace"] = new(Clients, "clients",
            "timeS,id,lat,lon\n0,Köln,50.0001,8.5\n0,b,50.0002,8.5003\n0.5,Köln,50.0002,8.5001\n1.25,b,50.0003,8.5\n"),
        ["nodes"] = new(Nodes, "nodes",
            "id,positionM,rangeM,uploadS\nKöln,1200.5,100,30\ng2,300,80.5,12.25\ng3,350,120,40\n"),
        ["devices"] = new(
            """{"kind": "hover", "policy": "unscheduled", "hoverPoints": [{"xM": 3, "yM": 3}], "devices": {"file": "data"}}""",
            "devices", "id,xM,yM,dataKB\nKöln,1.5,2,40\nd2,6,3.25,25.5\nd3,2,5,60\n"),
        ["hover points"] = new(
            """
            {"kind": "hover", "policy": "unscheduled", "hoverPoints": {"file": "data"},
             "devices": [{"xM": 1, "yM": 1}, {"xM": 30, "yM": 2}]}
            """,
            "hoverPoints", "id,xM,yM\nKöln,1.5,2\np2,29,3.25\n"),
        ["base stations"] = new(
            """{"kind": "offload", "slots": 3, "clients": {"generate": {"count": 5}}, "baseStations": {"file": "data"}}""",
            "baseStations", "id,lat,lon,heightM\nKöln,50.0001,8.5,25.5\nb,50.0012,8.5013,30\n"),
        ["UAVs"] = new(
            """{"kind": "offload", "policy": "mutaa", "clients": {"generate": {"count": 5}}, "uavs": {"file": "data"}}""",
            "uavs", "id,xM,yM,rangeM,airframe,outside\nKöln,10.5,20,90.5,hexacopter,false\nu2,200,100,75,rotary,false\n"),
        ["route"] = new(Route, "route", "lat,lon\n50,8\n50.001,8.0025\n50.0035,8.004\n"),
        ["flight log"] = new(null, null, "timeS,speedMps,powerW,altitudeM\n" + string.Concat(Enumerable.Range(0, 64).Select(
            row =>
                $"{row * 0.5},{row / 16 * 4.5},{Math.Round(Airframe.Hexacopter.PowerW(row / 16 * 4.5) + (row % 3), 2)},30\n"))),
    };

    public static Dictionary<string, Sample> Others { get; } = new()
    {
        ["FCD"] = new(Clients, "clients", """
            <?xml version="1.0" encoding="UTF-8"?>
            <fcd-export><!-- run 1 -->
            <timestep time="0.00"><vehicle id="Köln" x="10.50" y="0" speed="9"/><person id="0" x="5" y="5"/></timestep>
            <timestep time="1.00"><vehicle id="Köln" x="19.50" y="1" speed="9"/></timestep>
            </fcd-export>
            """),
        ["GPX trace"] = new(Clients, "clients", """
            <gpx><trk><name>Köln</name><trkseg>
            <trkpt lat="52.6" lon="-8.6"><time>2026-01-01T00:00:00Z</time></trkpt>
            <trkpt lat="52.6" lon="-8.5999"><time>2026-01-01T00:00:01.5Z</time></trkpt>
            </trkseg></trk></gpx>
            """),
        ["GPX route"] = new(Route, "route", """<gpx><rte><rtept lat="50" lon="8"/><rtept lat="50.01" lon="8"/></rte></gpx>"""),
        ["KML"] = new(Route, "route", """
            <kml><Placemark><name>Köln</name><LineString><coordinates>8,50,0 8.002,50.001,0</coordinates></LineString></Placemark>
            <Track><coord>8.002 50.001 0</coord><coord>8.004 50.003 0</coord></Track></kml>
            """),
        ["GeoJSON route"] = new(Route, "route", """
            {"type": "FeatureCollection", "crs": {"properties": {"name": "EPSG:4326"}}, "features": [
            {"type": "Feature", "geometry": {"type": "MultiLineString", "coordinates": [[[8, 50], [8.002, 50.001]]]}},
            {"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[8.004, 50.003], [8.002, 50.001]]}}]}
            """),
        ["GeoJSON points"] = new(Nodes, "nodes", """
            {"type": "FeatureCollection", "features": [
            {"type": "Feature", "id": "Köln", "geometry": {"type": "Point", "coordinates": [8.01, 50]},
             "properties": {"uploadS": 20, "range": "90.5"}}]}
            """),
        ["airframe"] = new(
            """{"kind": "corridor", "airframe": {"file": "data"}, "lengthM": 500, "nodes": []}""", "airframe", """
            {"name": "Köln", "minSpeedMps": 0, "points": [{"speedMps": 0, "powerW": 390}, {"speedMps": 16, "powerW": 480.5}]}
            """),
        ["polynomial"] = new(
            """{"kind": "corridor", "airframe": {"file": "data"}, "lengthM": 500, "nodes": []}""", "airframe", """
            {"polynomialW": [390, -13, 0.04, 0.07], "maxSpeedMps": 18, "fit": {"rmsErrorW": 2.5, "warnings": ["none"]}}
            """),
    };

    public static Sample Named(string name) => Tables.GetValueOrDefault(name) ?? Others[name];

    public static string[][] Cells(Sample table) => [.. table.Text.TrimEnd().Split('\n').Select(line => line.Split(','))];
}
