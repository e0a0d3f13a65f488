using System.Text.RegularExpressions;
using System.Xml;
using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Traces;

/// <summary>What the x and y of a SUMO trace hold.</summary>
internal enum Coordinates
{
    /// <summary>Whatever the file shows.</summary>
    Auto,
    Metres,
    Degrees,
}

/// <summary>
/// Reads SUMO's floating car data. Vehicles and persons are clients, and one that a time step leaves out is away.
/// SUMO writes longitude and latitude under the same names as metres, so the unit has to be worked out.
/// </summary>
internal sealed partial class FcdReader(Trace trace)
{
    public const string Root = "fcd-export";

    // No trace that UAVs could serve spans more degrees than this.
    private const double WidestDegrees = 5;

    private readonly List<(long Step, long Ticks, Point Place)> _lastSeen = [];
    private (long Step, long Ticks) _now;
    private Area? _extent;
    private double _moved, _drivenM;
    private bool _declaredDegrees, _finerThanCentimetres;

    public static Trace Read(InputFile file, Coordinates coordinates) => new Trace(file.Location).Fill(trace =>
    {
        var reader = new FcdReader(trace);
        using var xml = new XmlFile(file);
        while (xml.Read())
        {
            reader.Take(xml);
        }

        trace.InDegrees = coordinates == Coordinates.Auto ? reader.LooksLikeDegrees() : coordinates == Coordinates.Degrees;
    });

    [GeneratedRegex("""fcd-output\.geo\s+value\s*=\s*["'](true|1|yes|on)""")]
    private static partial Regex GeoOption();

    private void Take(XmlFile xml)
    {
        if (xml.NodeType == XmlNodeType.Comment)
        {
            _declaredDegrees |= GeoOption().IsMatch(xml.Value);
        }
        else if (xml.IsStartOf("timestep"))
        {
            var ticks = Timestamp.Ticks(xml.Text("time").Trim(), xml.Location.Field("time"));
            _now = _now.Step == 0 || ticks > _now.Ticks
                ? (_now.Step + 1, ticks)
                : throw xml.Location.Field("time")
                    .Expected("a time after that of the step before", Wording.Quote(xml.Text("time")));
        }
        else if (xml.IsStartOf("vehicle") || xml.IsStartOf("person"))
        {
            TakeSample(xml);
        }
    }

    private void TakeSample(XmlFile xml)
    {
        if (_now.Step == 0)
        {
            throw xml.Location.Expected($"a <timestep> around <{xml.Name}>", "none");
        }

        var named = xml.Attribute("x") is null && xml.Attribute("lon") is not null;
        var place = named
            ? new Point(xml.Number("lon", 180), xml.Number("lat", 90))
            : new Point(xml.Number("x", Limits.Metres), xml.Number("y", Limits.Metres));

        // SUMO numbers persons and vehicles apart, so both may be "0".
        var id = xml.AsName(xml.Text("id").Trim());
        var vehicle = trace.VehicleNamed(xml.Name == "person" ? $"person:{id}" : id, xml.Location);
        if (vehicle.Number == _lastSeen.Count)
        {
            _lastSeen.Add((-1, 0, place));
        }

        var last = _lastSeen[vehicle.Number];
        var away = last.Step < _now.Step - 1;
        trace.Add(vehicle, _now.Ticks, place, xml.Location, startsRun: away);
        _lastSeen[vehicle.Number] = (_now.Step, _now.Ticks, place);

        _declaredDegrees |= named;
        _finerThanCentimetres |= Math.Round(place.XM, 2) != place.XM || Math.Round(place.YM, 2) != place.YM;
        _extent = _extent is { } extent ? extent.Contains(place) ? extent : Area.Around([extent.Corner, extent.FarCorner, place])
            : new Area(place, 0, 0);
        if (!away && xml.Attribute("speed") is not null)
        {
            _moved += last.Place.DistanceTo(place);
            _drivenM += Math.Abs(xml.Number("speed", Limits.Metres)) * (_now.Ticks - last.Ticks) / TimeSpan.TicksPerSecond;
        }
    }

    private bool LooksLikeDegrees()
    {
        if (_declaredDegrees || _extent is not { } extent)
        {
            return _declaredDegrees;
        }

        var globe = new Area(new Point(-180, -90), 360, 180);
        if (!globe.Contains(extent.Corner) || !globe.Contains(extent.FarCorner)
            || Math.Max(extent.WidthM, extent.HeightM) > WidestDegrees)
        {
            return false;
        }

        // A degree is some 100 km, so against the reported speeds the two units are far apart.
        if (_drivenM > 0 && _moved > 0)
        {
            return _moved < _drivenM / 300;
        }

        // Two decimals of a degree would be a kilometre, and a whole trace within 10 cm would be no trace.
        return _finerThanCentimetres && (Math.Max(extent.WidthM, extent.HeightM) is > 0 and < 0.1
            ? true
            : throw trace.File.Error("x and y could be metres or degrees, and there are no speeds to show which. "
                + "Add \"coordinates\": \"metres\" or \"degrees\" beside \"file\" in the scenario."));
    }
}
