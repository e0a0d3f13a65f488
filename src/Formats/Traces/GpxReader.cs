using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Traces;

/// <summary>Reads the tracks of a GPX file. Each is a vehicle, which is away between the track's segments.</summary>
internal static class GpxReader
{
    public const string Root = "gpx";

    public static Trace Read(InputFile file) => new Trace(file.Location) { InDegrees = true, TimesMayRepeat = true }.Fill(trace =>
    {
        using var xml = new XmlFile(file);
        var (name, startsRun) = ("", true);
        Vehicle? vehicle = null;
        while (xml.Read())
        {
            if (xml.IsStartOf("trk"))
            {
                (name, vehicle) = ("", null);
            }
            else if (xml.IsStartOf("name") && xml.Depth == 2)
            {
                name = xml.AsName(xml.ReadText());
            }
            else if (xml.IsStartOf("trkseg"))
            {
                startsRun = true;
            }
            else if (xml.IsStartOf("trkpt"))
            {
                var (at, place) = (xml.Location, new Point(xml.Number("lon", 180), xml.Number("lat", 90)));
                vehicle ??= trace.VehicleNamed(FreeName(trace, name), at);
                trace.Add(vehicle, TimeOfPoint(xml), place, at, startsRun);
                startsRun = false;
            }
        }
    });

    // Loggers give every track the same name, or none.
    private static string FreeName(Trace trace, string name)
    {
        var id = name;
        for (var number = trace.VehicleCount + 1; id.Length == 0 || trace.Has(id); number++)
        {
            id = $"{(name.Length > 0 ? name : "track")}-{number}";
        }

        return id;
    }

    private static long TimeOfPoint(XmlFile xml)
    {
        var (at, depth) = (xml.Location, xml.Depth);
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.IsStartOf("time"))
            {
                return Timestamp.Ticks(xml.ReadText(), xml.Location.Field("time"));
            }
        }

        throw at.Expected("a <time> in every <trkpt> of a trace", "none");
    }
}
