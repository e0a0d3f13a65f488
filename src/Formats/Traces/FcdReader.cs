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
    /// <summary>The name of the format's root element.</summary>
    public const string Root = "fcd-export";

    private readonly FcdUnitDetector _unitDetector = new();

    // By vehicle number.
    private readonly List<Sighting> _lastSightings = [];

    // The current time step, counted from 1, or 0 before the first.
    private long _step;
    private long _stepTicks;

    /// <summary>Reads a whole trace. The caller disposes it.</summary>
    public static Trace Read(InputFile file, Coordinates coordinates) =>
        new Trace(file.Location).Fill(trace => new FcdReader(trace).ReadFile(file, coordinates));

    // SUMO copies its options into a comment at the top of the file, and this one switches the output to degrees.
    [GeneratedRegex("""fcd-output\.geo\s+value\s*=\s*["'](true|1|yes|on)""")]
    private static partial Regex GeoOption();

    private void ReadFile(InputFile file, Coordinates coordinates)
    {
        using var xml = new XmlFile(file);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Comment && GeoOption().IsMatch(xml.Value))
            {
                _unitDetector.DeclareDegrees();
            }
            else if (xml.IsStartOf("timestep"))
            {
                ReadTimeStep(xml);
            }
            else if (xml.IsStartOf("vehicle") || xml.IsStartOf("person"))
            {
                ReadSample(xml);
            }
        }

        trace.InDegrees = coordinates switch
        {
            Coordinates.Auto => _unitDetector.LooksLikeDegrees(trace.Location),
            Coordinates.Degrees => true,
            _ => false,
        };
    }

    private void ReadTimeStep(XmlFile xml)
    {
        var time = xml.RequiredAttribute("time");
        var at = xml.Location.Field("time");
        var ticks = Timestamp.Ticks(time.Trim(), at);
        if (_step > 0 && ticks <= _stepTicks)
        {
            throw at.Expected("a time after that of the step before", Wording.Quote(time));
        }

        _step++;
        _stepTicks = ticks;
    }

    private void ReadSample(XmlFile xml)
    {
        if (_step == 0)
        {
            throw xml.Location.Expected($"a <timestep> around <{xml.Name}>", "none");
        }

        var place = ReadPlace(xml);
        var vehicle = ReadVehicle(xml);
        var isNewVehicle = vehicle.Number == _lastSightings.Count;
        if (isNewVehicle)
        {
            // A step long past makes the first sample follow an absence.
            _lastSightings.Add(new Sighting(Step: -1, Ticks: 0, place));
        }

        var last = _lastSightings[vehicle.Number];
        var wasAway = last.Step < _step - 1;
        trace.Add(vehicle, _stepTicks, place, xml.Location, followsAbsence: wasAway);
        _lastSightings[vehicle.Number] = new Sighting(_step, _stepTicks, place);

        _unitDetector.AddPlace(place);
        if (!wasAway && xml.Attribute("speed") is not null)
        {
            var speedMps = Math.Abs(xml.NumberAttribute("speed", Limits.Metres));
            var drivenM = speedMps * (_stepTicks - last.Ticks) / TimeSpan.TicksPerSecond;
            _unitDetector.AddMove(last.Place.DistanceTo(place), drivenM);
        }
    }

    private Point ReadPlace(XmlFile xml)
    {
        if (xml.Attribute("x") is null && xml.Attribute("lon") is not null)
        {
            _unitDetector.DeclareDegrees();
            return new Point(xml.NumberAttribute("lon", 180), xml.NumberAttribute("lat", 90));
        }

        return new Point(xml.NumberAttribute("x", Limits.Metres), xml.NumberAttribute("y", Limits.Metres));
    }

    private TraceVehicle ReadVehicle(XmlFile xml)
    {
        var id = xml.AsName(xml.RequiredAttribute("id").Trim());

        // SUMO numbers persons and vehicles apart, so both may be "0".
        return trace.GetOrAddVehicle(xml.Name == "person" ? $"person:{id}" : id, xml.Location);
    }

    /// <summary>When and where a vehicle had a sample.</summary>
    private readonly record struct Sighting(long Step, long Ticks, Point Place);
}
