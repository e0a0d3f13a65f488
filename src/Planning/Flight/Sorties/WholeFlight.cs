using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Sorties;

/// <summary>What a part of a sortie takes. The distance is over the ground.</summary>
internal readonly record struct FlightTotals(double DurationS, double DistanceM, double EnergyJ);

/// <summary>A sortie in figures, from the ground to the ground.</summary>
/// <param name="MaxHeightM">The greatest height above the ground beneath the UAV.</param>
/// <param name="HighestPlace">Where the UAV first has that height.</param>
internal sealed record WholeFlight(
    FlightTotals TakeOff, FlightTotals Work, FlightTotals Return, FlightTotals Landing, double MaxHeightM, Point HighestPlace)
{
    // The ground is looked up this often along the path, which is finer than the cells of common elevation models.
    private const double GroundStepM = 10;

    public double DurationS => TakeOff.DurationS + Work.DurationS + Return.DurationS + Landing.DurationS;

    public double DistanceM => TakeOff.DistanceM + Work.DistanceM + Return.DistanceM + Landing.DistanceM;

    public double EnergyJ => TakeOff.EnergyJ + Work.EnergyJ + Return.EnergyJ + Landing.EnergyJ;

    /// <param name="terrain">Null over flat ground.</param>
    public static WholeFlight Of(Sortie sortie, Terrain? terrain)
    {
        var points = terrain is null ? sortie.Segments.Select(segment => segment.To) : sortie.Segments.SelectMany(PointsAlong);
        var highest = points.MaxBy(point => HeightM(sortie, terrain, point));
        return new WholeFlight(
            TotalsOf(sortie, SortiePhase.TakeOff),
            TotalsOf(sortie, SortiePhase.Work),
            TotalsOf(sortie, SortiePhase.Return),
            TotalsOf(sortie, SortiePhase.Landing),
            HeightM(sortie, terrain, highest),
            highest.Place);
    }

    /// <summary>The height of a point of a sortie above the ground beneath it.</summary>
    public static double HeightM(Sortie sortie, Terrain? terrain, SortiePoint point) => terrain is null
        ? point.AltitudeM
        : point.AltitudeM + terrain.ElevationM(sortie.Start.Place) - terrain.ElevationM(point.Place);

    private static FlightTotals TotalsOf(Sortie sortie, SortiePhase phase)
    {
        var totals = default(FlightTotals);
        foreach (var segment in sortie.Segments.Where(segment => segment.Phase == phase))
        {
            totals = new FlightTotals(
                totals.DurationS + segment.DurationS,
                totals.DistanceM + segment.LengthM,
                totals.EnergyJ + (segment.To.EnergyJ - segment.From.EnergyJ));
        }

        return totals;
    }

    // Points at even times after the segment's start, up to its end.
    private static IEnumerable<SortiePoint> PointsAlong(SortieSegment segment)
    {
        var stepCount = 1 + (int)(segment.LengthM / GroundStepM);
        return Enumerable.Range(1, stepCount)
            .Select(step => segment.At(segment.From.TimeS + (segment.DurationS * step / stepCount)));
    }
}
