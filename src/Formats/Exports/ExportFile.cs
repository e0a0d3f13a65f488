using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;

namespace Fleet.Formats.Exports;

/// <summary>
/// A flight plan on its way to disk, in the format that its extension names. Open it before planning, so that a bad path
/// costs no work. It appears on <see cref="Commit"/>, or not at all.
/// </summary>
internal sealed class ExportFile : IDisposable
{
    // ArduPilot keeps a hold in 16 bits.
    private const double MaxHoldS = ushort.MaxValue;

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
    /// <returns>What to tell the user: the whole flight, and then what was written.</returns>
    public string Write(FlightPath flight, Action<string> warn)
    {
        flight = Merged(flight);
        _format.Write(flight, _writer);
        if (!_format.IsForAutopilot)
        {
            return $"{WholeFlightLine(flight)}Wrote {_path}: {Wording.Count(flight.Waypoints.Count, "waypoint")}.";
        }

        var itemCount = MavlinkItem.AllOf(flight).Count;
        foreach (var warning in AutopilotWarnings(flight, itemCount))
        {
            warn($"{_path} {warning}");
        }

        var lead = flight.FixedWing is { } fixedWing ? fixedWing.Value.Description + Environment.NewLine : WholeFlightLine(flight);
        return $"{lead}Wrote {_path}: {itemCount:N0} mission items.";
    }

    public void Commit() => _folder.Commit();

    public void Dispose() => _folder.Dispose();

    private static FlightPath Merged(FlightPath flight) => flight with
    {
        Waypoints = WaypointMerger.Merge(flight.Waypoints),
        WayHome = WaypointMerger.Merge([flight.Waypoints[^1], .. flight.WayHome])[1..],
    };

    /// <summary>The time and energy on each autopilot, with a line break. Empty if no model has flown it.</summary>
    private static string WholeFlightLine(FlightPath flight)
    {
        var figures = flight.Flights.Select(flown =>
            $"{flown.Sortie.DurationS:N0} s and {flown.Sortie.EnergyJ / Energy.JPerWh:N1} Wh on {flown.Autopilot.Name}");
        return flight.Flights.Count == 0 ? "" : $"From arming to landing: {string.Join(", ", figures)}.{Environment.NewLine}";
    }

    /// <summary>What an autopilot may not fly as planned. Each warning is a sentence that the file's name begins.</summary>
    private static IEnumerable<string> AutopilotWarnings(FlightPath flight, int itemCount)
    {
        var autopilots = AutopilotModel.For(flight.Autopilot);
        var limits = autopilots.Where(autopilot => itemCount > autopilot.MaxItems)
            .Select(autopilot => $"{autopilot.MaxItems} on {autopilot.Name}")
            .ToList();
        if (limits.Count > 0)
        {
            yield return $"has {itemCount:N0} mission items, but the limit is commonly {string.Join(" and ", limits)}. "
                + "Split the mission, or raise routeToleranceM if it has a route.";
        }

        var longestHoldS = flight.Waypoints.Max(waypoint => waypoint.HoldS);
        if (longestHoldS > MaxHoldS && autopilots.Contains(AutopilotModel.Ardupilot))
        {
            yield return $"has a hold of {longestHoldS:N0} s, which is over the {MaxHoldS:N0} s that ArduPilot keeps.";
        }

        foreach (var warning in flight.FixedWing?.Value.Warnings ?? [])
        {
            yield return warning;
        }
    }

    /// <summary>A file format, and how to write a flight in it.</summary>
    private sealed record ExportFormat(string Extension, Action<FlightPath, TextWriter> Write, bool IsForAutopilot = false);
}
