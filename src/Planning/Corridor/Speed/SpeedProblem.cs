using Fleet.Planning.Flight;

namespace Fleet.Planning.Corridor.Speed;

/// <summary>A node's range, clipped to what is left of the corridor, and the time that the node needs inside it.</summary>
internal readonly record struct Window(int NodeIndex, double StartM, double EndM, double UploadS, double ComputeS)
{
    public double WorkS => UploadS + ComputeS;
}

/// <summary>How the nodes share the radio.</summary>
internal enum Sharing
{
    /// <summary>Starts and ends both rise, so whole uploads in order are best.</summary>
    Aligned,

    /// <summary>Some range lies inside another, and uploads may be split.</summary>
    Split,

    /// <summary>Whole uploads in order, with computing or deadlines. Ranges may nest.</summary>
    Timed,
}

/// <summary>A problem in speed alone: windows in order of their starts, each with its altitude chosen already.</summary>
internal sealed record SpeedProblem(CorridorMission Mission, FlightState From, Window[] Windows, Sharing Sharing)
{
    /// <summary>The altitude of each upload. Null in a level flight.</summary>
    public double[]? AltitudesM { get; init; }

    public Airframe Airframe => Mission.Airframe;

    public double ClimbJ => this is { AltitudesM: { } altitudesM, Mission.Altitude: { } limits }
        ? limits.ClimbJPerM * altitudesM.Zip(altitudesM.Prepend(From.AltitudeM), (toM, fromM) => Math.Abs(toM - fromM)).Sum()
        : 0;

    /// <summary>Narrows ranges to the part in which an upload can fall when all are whole and in order.</summary>
    public static Window[] Align(IEnumerable<Window> windows)
    {
        Window[] aligned = [.. windows];
        for (var next = 1; next < aligned.Length; next++)
        {
            aligned[next] = aligned[next] with { StartM = Math.Max(aligned[next].StartM, aligned[next - 1].StartM) };
            aligned[^(next + 1)] = aligned[^(next + 1)] with { EndM = Math.Min(aligned[^(next + 1)].EndM, aligned[^next].EndM) };
        }

        return aligned;
    }

    public string IdOf(int window) => Mission.Nodes[Windows[window].NodeIndex].Id;

    public double DeadlineS(int window) => Mission.Nodes[Windows[window].NodeIndex].DeadlineS ?? double.PositiveInfinity;

    /// <summary>The start, the end, and every place where a range starts or ends: once each, in order.</summary>
    public double[] BoundsM() =>
        [.. Windows.SelectMany(window => new[] { window.StartM, window.EndM }).Append(From.PositionM).Append(Mission.LengthM)
            .Distinct().Order()];
}
