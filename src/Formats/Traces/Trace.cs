using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Traces;

/// <summary>Vehicles and their samples, as a reader finds them. Only the vehicles are kept in memory.</summary>
internal sealed class Trace(Location file) : IDisposable
{
    private readonly Dictionary<string, TraceVehicle> _vehicles = [];
    private readonly DiskSort<TraceSample> _samples = new();

    public Location Location => file;

    /// <summary>Whether the samples hold longitudes and latitudes, rather than metres.</summary>
    public bool InDegrees { get; set; }

    /// <summary>Whether two places at one time are normal, as where a GPS logger rounds its times to seconds.</summary>
    public bool TimesMayRepeat { get; init; }

    /// <summary>The time of the earliest sample.</summary>
    public long StartTicks { get; private set; } = long.MaxValue;

    /// <summary>The time of the latest sample.</summary>
    public long EndTicks { get; private set; } = long.MinValue;

    /// <summary>The samples in order of vehicle number, and then of time.</summary>
    public IEnumerable<TraceSample> Samples => _samples;

    /// <summary>
    /// The vehicles in order of arrival and then of id, so that neither later samples nor the order of rows can reorder them.
    /// </summary>
    public TraceVehicle[] Vehicles { get; private set; } = [];

    public int VehicleCount => _vehicles.Count;

    public bool HasVehicle(string id) => _vehicles.ContainsKey(id);

    /// <summary>Returns the vehicle that has an id, and adds it if it is new. Throws for an empty id, or one too many.</summary>
    public TraceVehicle GetOrAddVehicle(string id, Location at)
    {
        if (_vehicles.TryGetValue(id, out var known))
        {
            return known;
        }

        if (id.Length == 0)
        {
            throw at.Expected("a vehicle's id", "none");
        }

        if (_vehicles.Count >= Limits.Clients)
        {
            throw at.Expected($"at most {Limits.Clients:N0} vehicles", "more");
        }

        var vehicle = new TraceVehicle(id, _vehicles.Count);
        _vehicles.Add(id, vehicle);
        return vehicle;
    }

    /// <summary>Adds a sample. Samples may come in any order.</summary>
    /// <param name="followsAbsence">Whether the vehicle was away since its sample before.</param>
    public void Add(TraceVehicle vehicle, long ticks, Point place, Location at, bool followsAbsence = false)
    {
        var sample = new TraceSample(vehicle.Number, ticks, place.XM, place.YM, at.Line, followsAbsence);
        _samples.Add(sample);
        if (vehicle.FirstSample is not { } first || ticks < first.Ticks)
        {
            vehicle.FirstSample = sample;
        }

        StartTicks = Math.Min(StartTicks, ticks);
        EndTicks = Math.Max(EndTicks, ticks);
    }

    /// <summary>
    /// Lets a reader add its samples, sorts them, and returns this trace. If the reader throws or adds none, the trace is
    /// disposed and the error is thrown.
    /// </summary>
    public Trace Fill(Action<Trace> read)
    {
        try
        {
            read(this);
            if (_vehicles.Count == 0)
            {
                throw file.Expected("a trace with at least one position and its time", "none");
            }

            _samples.Finish();
            Vehicles = _vehicles.Values
                .OrderBy(vehicle => vehicle.FirstSample!.Value.Ticks)
                .ThenBy(vehicle => vehicle.Id, StringComparer.Ordinal)
                .ToArray();
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => _samples.Dispose();
}
