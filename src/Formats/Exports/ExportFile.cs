using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Formats.Exports;

/// <summary>
/// A flight plan on its way to disk, in the format that its extension names. Open it before planning, so that a bad path
/// costs no work. It appears on <see cref="Commit"/>, or not at all.
/// </summary>
internal sealed class ExportFile : IDisposable
{
    // How many mission items the two autopilots commonly hold.
    private const int Px4Items = 500;
    private const int ArduPilotItems = 700;

    private static readonly ExportFormat[] Formats =
    [
        new(".plan", AutopilotFiles.WritePlan, IsForAutopilot: true),
        new(".waypoints", AutopilotFiles.WriteWaypoints, IsForAutopilot: true),
        new(".geojson", MapFiles.WriteGeoJson),
        new(".kml", MapFiles.WriteKml),
        new(".csv", MapFiles.WriteCsv),
    ];

    private readonly string _path;
    private readonly ExportFormat _format;
    private readonly OutputFolder _folder;
    private readonly TextWriter _writer;

    /// <exception cref="InputException">The extension is unknown, or the path cannot be written.</exception>
    public ExportFile(string path)
    {
        _path = path;
        _format = Array.Find(Formats, format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase))
            ?? throw new Location("--export")
                .Expected($"a file name that ends in {Extensions}", Wording.Quote(Path.GetFileName(path)));
        _folder = new OutputFolder(Path.GetDirectoryName(path) ?? "");
        try
        {
            _writer = _folder.Create(Path.GetFileName(path));
        }
        catch
        {
            _folder.Dispose();
            throw;
        }
    }

    /// <summary>The known extensions, as a phrase for help and messages.</summary>
    public static string Extensions => Wording.OneOf(Formats.Select(format => format.Extension));

    /// <summary>A flight plan as text, for a download.</summary>
    /// <param name="format">An extension without its dot.</param>
    public static string TextOf(FlightPath flight, string format, Location at)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var chosen = Array.Find(Formats, known => known.Extension == $".{format}")
            ?? throw at.Error(Wording.Unknown("format", format, [.. Formats.Select(known => known.Extension[1..])]));
        chosen.Write(Merged(flight), text);
        return text.ToString();
    }

    /// <summary>Writes the flight to the file, which does not appear until <see cref="Commit"/>.</summary>
    /// <returns>A line for the user that says what was written.</returns>
    public string Write(FlightPath flight, Action<string> warn)
    {
        flight = Merged(flight);
        _format.Write(flight, _writer);
        if (!_format.IsForAutopilot)
        {
            return $"Wrote {_path}: {Wording.Count(flight.Waypoints.Count, "waypoint")}.";
        }

        var itemCount = MavlinkItem.AllOf(flight).Count;
        foreach (var warning in AutopilotWarnings(flight, itemCount))
        {
            warn($"{_path} {warning}");
        }

        if (flight.FixedWing is { } fixedWing)
        {
            return $"Wrote {_path}: {itemCount:N0} mission items. {fixedWing.Value.Describe()}";
        }

        var returnM = Geodesic.DistanceM(flight.Waypoints[^1].Place, flight.Waypoints[0].Place);
        return $"Wrote {_path}: {itemCount:N0} mission items. The take-off and the closing return to launch ({returnM:N0} m) "
            + "are not in the plan's energy.";
    }

    public void Commit() => _folder.Commit();

    public void Dispose() => _folder.Dispose();

    private static FlightPath Merged(FlightPath flight) => flight with { Waypoints = WaypointMerger.Merge(flight.Waypoints) };

    /// <summary>What an autopilot may not fly as planned. Each warning is a sentence that the file's name begins.</summary>
    private static IEnumerable<string> AutopilotWarnings(FlightPath flight, int itemCount)
    {
        if (itemCount > Px4Items)
        {
            yield return $"has {itemCount:N0} mission items, but the limit is commonly {Px4Items} on PX4 and about "
                + $"{ArduPilotItems} on ArduPilot. Split the mission, or simplify its route if it has one (route.simplifyM).";
        }

        if (flight.FixedWing is { } fixedWing)
        {
            foreach (var warning in fixedWing.Value.Warnings())
            {
                yield return warning;
            }

            yield break;
        }

        if (flight.Waypoints.Any(waypoint => waypoint.SpeedMps is > 0 and < FlightPath.MinSpeedMps))
        {
            yield return $"has legs slower than {FlightPath.MinSpeedMps} m/s, which some autopilots will fly faster.";
        }

        if (!flight.CanHover && flight.Waypoints.Any(waypoint => waypoint.HoldS > 0))
        {
            yield return "has holds, which a fixed wing ignores.";
        }

        if (!flight.CanHover && flight.Waypoints.Skip(1).Any(waypoint => waypoint.SpeedMps == 0))
        {
            yield return "changes altitude in place, for which a fixed wing circles beside the route.";
        }
    }

    /// <summary>A file format, and how to write a flight in it.</summary>
    private sealed record ExportFormat(string Extension, Action<FlightPath, TextWriter> Write, bool IsForAutopilot = false);
}
