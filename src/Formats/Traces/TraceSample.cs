using Fleet.Planning.Geometry;

namespace Fleet.Formats.Traces;

/// <summary>One position of a vehicle. X and Y are metres, or longitude and latitude. Samples sort by vehicle and time.</summary>
/// <param name="Vehicle">The vehicle's number.</param>
/// <param name="Line">The line of the file that gave the sample.</param>
/// <param name="FollowsAbsence">Whether the vehicle was away since its sample before, so that no move joins the two.</param>
internal readonly record struct TraceSample(int Vehicle, long Ticks, double X, double Y, long Line, bool FollowsAbsence)
    : IComparable<TraceSample>
{
    /// <summary>The place of a sample whose trace is in degrees.</summary>
    public LatLon Degrees => new(Y, X);

    public int CompareTo(TraceSample other) =>
        (Vehicle, Ticks, Line, X, Y).CompareTo((other.Vehicle, other.Ticks, other.Line, other.X, other.Y));
}
