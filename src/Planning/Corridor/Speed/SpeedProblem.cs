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

    /// <summary>The energy of all the changes of altitude, up or down.</summary>
    public double ClimbJ
    {
        get
        {
            if (AltitudesM is null || Mission.Altitude is null)
            {
                return 0;
            }

            var climbsM = AltitudesM.Zip(AltitudesM.Prepend(From.AltitudeM), (toM, fromM) => Math.Abs(toM - fromM));
            return Mission.Altitude.ClimbJPerM * climbsM.Sum();
        }
    }

    /// <summary>Narrows ranges to the part in which an upload can fall when all are whole and in order.</summary>
    public static Window[] Align(IEnumerable<Window> windows)
    {
        Window[] aligned = [.. windows];

        // An upload cannot start before an earlier window does.
        for (var index = 1; index < aligned.Length; index++)
        {
            aligned[index] = aligned[index] with { StartM = Math.Max(aligned[index].StartM, aligned[index - 1].StartM) };
        }

        // Nor can it end after a later window does.
        for (var index = aligned.Length - 2; index >= 0; index--)
        {
            aligned[index] = aligned[index] with { EndM = Math.Min(aligned[index].EndM, aligned[index + 1].EndM) };
        }

        return aligned;
    }

    public string IdOf(int window) => Mission.Nodes[Windows[window].NodeIndex].Id;

    /// <summary>Returns the deadline of a window's node, or infinity if it has none.</summary>
    public double DeadlineS(int window) => Mission.Nodes[Windows[window].NodeIndex].DeadlineS ?? double.PositiveInfinity;

    /// <summary>Returns the start, the end, and every place where a range starts or ends: once each, in order.</summary>
    public double[] BoundsM()
    {
        var rangeEndsM = Windows.SelectMany(window => new[] { window.StartM, window.EndM });
        return [.. rangeEndsM.Append(From.PositionM).Append(Mission.LengthM).Distinct().Order()];
    }
}
