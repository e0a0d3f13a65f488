using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Traces;

/// <summary>Reads the tracks of a GPX file. Each is a vehicle, which is away between the track's segments.</summary>
internal static class GpxReader
{
    /// <summary>The name of the format's root element.</summary>
    public const string Root = "gpx";

    // The depth of <gpx><trk><name>. A deeper name belongs to a point.
    private const int TrackNameDepth = 2;

    /// <summary>Reads a whole trace. The caller disposes it.</summary>
    public static Trace Read(InputFile file)
    {
        var empty = new Trace(file.Location) { InDegrees = true, TimesMayRepeat = true };
        return empty.Fill(trace => ReadTracks(file, trace));
    }

    private static void ReadTracks(InputFile file, Trace trace)
    {
        using var xml = new XmlFile(file);
        var trackName = "";
        var isSegmentStart = true;

        // A track gets its vehicle at its first point, when its name is known.
        TraceVehicle? vehicle = null;
        foreach (var element in xml.Descendants())
        {
            switch (element)
            {
                case "trk":
                    trackName = "";
                    vehicle = null;
                    break;
                case "name" when xml.Depth == TrackNameDepth:
                    trackName = xml.AsName(xml.ReadText());
                    break;
                case "trkseg":
                    isSegmentStart = true;
                    break;
                case "trkpt":
                    var at = xml.Location;
                    var place = new Point(xml.NumberAttribute("lon", 180), xml.NumberAttribute("lat", 90));
                    vehicle ??= trace.GetOrAddVehicle(UnusedId(trace, trackName), at);
                    var ticks = ReadTimeOfPoint(xml);
                    trace.Add(vehicle, ticks, place, at, followsAbsence: isSegmentStart);
                    isSegmentStart = false;
                    break;
            }
        }
    }

    // Loggers give every track the same name, or none, so a number is added where that is needed.
    private static string UnusedId(Trace trace, string trackName)
    {
        var stem = trackName.Length > 0 ? trackName : "track";
        var id = trackName;
        for (var number = trace.VehicleCount + 1; id.Length == 0 || trace.HasVehicle(id); number++)
        {
            id = $"{stem}-{number}";
        }

        return id;
    }

    private static long ReadTimeOfPoint(XmlFile xml)
    {
        var pointAt = xml.Location;
        var pointDepth = xml.Depth;
        while (xml.Read() && xml.Depth > pointDepth)
        {
            if (xml.IsStartOf("time"))
            {
                var time = xml.ReadText();
                return Timestamp.Ticks(time, xml.Location.Field("time"));
            }
        }

        throw pointAt.Expected("a <time> in every <trkpt> of a trace", "none");
    }
}
