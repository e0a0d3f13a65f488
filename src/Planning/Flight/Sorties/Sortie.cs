using System.Collections.Immutable;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Sorties;

/// <summary>What a UAV is doing in a part of its sortie.</summary>
internal enum SortiePhase
{
    TakeOff,

    /// <summary>The mission itself: the corridor, or the tour of hover stops.</summary>
    Work,
    Return,
    Landing,
}

/// <summary>A UAV at one instant of a sortie.</summary>
/// <param name="AltitudeM">Above the take-off place.</param>
/// <param name="EnergyJ">All that it has spent since it left the ground.</param>
/// <param name="DistanceM">How far it has flown over the ground since then.</param>
internal readonly record struct SortiePoint(double TimeS, Point Place, double AltitudeM, double EnergyJ, double DistanceM);

/// <summary>
/// A part of a sortie that is one straight line or one circular arc, flown at a steady acceleration along it. Altitude
/// changes in step with distance. A segment that covers no ground is a hold or a vertical climb, at a steady rate.
/// </summary>
/// <param name="Direction">The unit vector along the path at <paramref name="From"/>.</param>
/// <param name="CurvaturePerM">One over the radius. It is positive in a left turn, and 0 on a straight line.</param>
/// <param name="StartMps">The ground speed at <paramref name="From"/>.</param>
internal readonly record struct SortieSegment(
    SortiePhase Phase, SortiePoint From, SortiePoint To, Point Direction, double CurvaturePerM, double StartMps)
{
    public double DurationS => To.TimeS - From.TimeS;

    public double LengthM => To.DistanceM - From.DistanceM;

    public double EndMps => Math.Max(0, (2 * LengthM / DurationS) - StartMps);

    /// <summary>The UAV at a time within the segment. Energy is taken to accrue evenly over the segment's time.</summary>
    public SortiePoint At(double timeS)
    {
        var elapsedS = timeS - From.TimeS;
        var timeShare = elapsedS / DurationS;
        var flownM = elapsedS * double.Lerp(StartMps, EndMps, timeShare / 2);
        var climbShare = LengthM > 0 ? flownM / LengthM : timeShare;
        return new SortiePoint(
            timeS,
            new Arc(From.Place, Direction, CurvaturePerM).PlaceAt(flownM),
            double.Lerp(From.AltitudeM, To.AltitudeM, climbShare),
            double.Lerp(From.EnergyJ, To.EnergyJ, timeShare),
            From.DistanceM + flownM);
    }
}

/// <summary>
/// One UAV on one battery: a timed path in three dimensions, from the ground to the ground. Whatever reads it need not know
/// the kind of mission. Times are on the mission's clock, which is 0 when the work begins, so the take-off is before 0.
/// </summary>
/// <param name="Segments">
/// In order, each starting where the last ends but for <see cref="SliverS"/>. There is at least one, and each takes time.
/// </param>
internal sealed record Sortie(ImmutableArray<SortieSegment> Segments)
{
    /// <summary>
    /// A manoeuvre that takes less time than this is rounding. It has no segment, as it would have no true speed.
    /// </summary>
    public const double SliverS = 1e-7;

    public SortiePoint Start => Segments[0].From;

    public SortiePoint End => Segments[^1].To;

    public double DurationS => End.TimeS - Start.TimeS;

    public double EnergyJ => End.EnergyJ;

    /// <summary>The UAV at a time. A time outside the sortie gives its nearer end.</summary>
    public SortiePoint At(double timeS)
    {
        if (timeS >= End.TimeS)
        {
            return End;
        }

        var low = 0;
        var high = Segments.Length - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Segments[middle].To.TimeS <= timeS)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return Segments[low].At(Math.Max(timeS, Segments[low].From.TimeS));
    }
}
