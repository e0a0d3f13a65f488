namespace Fleet.Formats.Traces;

/// <summary>Something that moves in a trace, such as a car or a person. It becomes a client of the mission.</summary>
internal sealed class TraceVehicle(string id, int number)
{
    public string Id { get; } = id;

    /// <summary>Its index among the vehicles, in the order in which the file first names them.</summary>
    public int Number { get; } = number;

    /// <summary>Its earliest sample, or null until one is added.</summary>
    public TraceSample? FirstSample { get; set; }

    /// <summary>The size of its task, or null if the trace does not say.</summary>
    public double? TaskMB { get; set; }

    /// <summary>How fast it computes on its own, or null if the trace does not say.</summary>
    public double? LocalMBps { get; set; }
}
