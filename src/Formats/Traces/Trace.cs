using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Traces;

/// <summary>One position of a vehicle. X and Y are metres, or longitude and latitude.</summary>
/// <param name="StartsRun">Whether the vehicle was away since its sample before, so that nothing lies between the two.</param>
internal readonly record struct TraceSample(int Vehicle, long Ticks, double X, double Y, long Line, bool StartsRun)
    : IComparable<TraceSample>
{
    public LatLon Degrees => new(Y, X);

    public int CompareTo(TraceSample other) =>
        (Vehicle, Ticks, Line, X, Y).CompareTo((other.Vehicle, other.Ticks, other.Line, other.X, other.Y));
}

internal sealed class Vehicle(string id, int number)
{
    public string Id { get; } = id;

    /// <summary>Its place among the vehicles in the order of the file.</summary>
    public int Number { get; } = number;

    /// <summary>Its earliest sample.</summary>
    public TraceSample? First { get; set; }

    public double? TaskMB { get; set; }

    public double? LocalMBps { get; set; }
}

/// <summary>Vehicles and their samples, as a reader finds them. Only the vehicles are kept in memory.</summary>
internal sealed class Trace(Location file) : IDisposable
{
    private readonly Dictionary<string, Vehicle> _vehicles = [];
    private readonly DiskSort<TraceSample> _samples = new();

    public Location File => file;

    public bool InDegrees { get; set; }

    /// <summary>Whether two places at one time are normal, as where a GPS logger rounds its times to seconds.</summary>
    public bool TimesMayRepeat { get; init; }

    public long StartTicks { get; private set; } = long.MaxValue;

    public long EndTicks { get; private set; } = long.MinValue;

    /// <summary>By vehicle, then by time.</summary>
    public IEnumerable<TraceSample> Samples => _samples;

    /// <summary>
    /// In order of arrival and then of id, so that neither later samples nor the order of rows can renumber them.
    /// </summary>
    public Vehicle[] Vehicles { get; private set; } = [];

    public int VehicleCount => _vehicles.Count;

    public bool Has(string id) => _vehicles.ContainsKey(id);

    public Vehicle VehicleNamed(string id, Location at)
    {
        if (!_vehicles.TryGetValue(id, out var vehicle))
        {
            _vehicles[id] = vehicle = id.Length == 0 ? throw at.Expected("a vehicle's id", "none")
                : _vehicles.Count < Limits.Clients ? new Vehicle(id, _vehicles.Count)
                : throw at.Expected($"at most {Limits.Clients:N0} vehicles", "more");
        }

        return vehicle;
    }

    public void Add(Vehicle vehicle, long ticks, Point place, Location at, bool startsRun = false)
    {
        var sample = new TraceSample(vehicle.Number, ticks, place.XM, place.YM, at.Line, startsRun);
        _samples.Add(sample);
        vehicle.First = vehicle.First?.Ticks <= ticks ? vehicle.First : sample;
        (StartTicks, EndTicks) = (Math.Min(StartTicks, ticks), Math.Max(EndTicks, ticks));
    }

    /// <summary>Has a reader add its samples, and readies the trace for use. On an error, frees it.</summary>
    public Trace Fill(Action<Trace> read)
    {
        try
        {
            read(this);
            _samples.Finish();
            Vehicles = [.. _vehicles.Values.OrderBy(vehicle => vehicle.First!.Value.Ticks)
                .ThenBy(vehicle => vehicle.Id, StringComparer.Ordinal)];
            return Vehicles.Length > 0 ? this : throw file.Expected("a trace with at least one position and its time", "none");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => _samples.Dispose();
}
