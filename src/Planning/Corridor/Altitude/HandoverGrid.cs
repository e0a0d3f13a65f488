using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

/// <summary>
/// The places at which the search lets one upload hand over to the next. A best flight bends only at the ends of ranges,
/// so those are on the grid. Between them it is straight, and an error in the place costs only its square.
/// </summary>
/// <param name="widest">The problem with each node's widest range, whose overlaps bound the hand-overs.</param>
/// <param name="levelCount">How many levels, from the lowest, the search uses.</param>
internal sealed class HandoverGrid(AltitudeCoverage coverage, SpeedProblem widest, int levelCount)
{
    // The first grid divides each overlap into this many equal steps.
    private const int EvenStepCount = 32;

    // No grid takes more range ends than this from one overlap.
    private const int MaxRangeEnds = 32;

    // A later grid has this many offsets on each side of the known place, each a fixed share of the one before.
    private const int OffsetCount = 12;
    private const double OffsetRatio = 0.65;

    /// <summary>Returns places across each whole overlap, together with the hand-overs of some known flights.</summary>
    public double[][] Across(List<double[]> knownHandoversM) => Build((upload, fromM, toM) =>
    {
        var rangeEndsM = RangeEndsM(upload, fromM, toM).Order().ToList();
        var count = Math.Min(MaxRangeEnds, rangeEndsM.Count);
        var thinnedEndsM = Enumerable.Range(0, count).Select(index => rangeEndsM[index * rangeEndsM.Count / count]);
        var evenM = Enumerable.Range(0, EvenStepCount + 1).Select(step => double.Lerp(fromM, toM, (double)step / EvenStepCount));
        var knownM = knownHandoversM.Select(handoversM => handoversM[upload]);
        return thinnedEndsM.Concat(evenM).Concat(knownM);
    });

    /// <summary>Returns places that cluster round one flight's hand-overs, so that nearby flights are priced closely.</summary>
    public double[][] Around(double[] handoversM, int pass) => Build((upload, fromM, toM) =>
    {
        var centreM = handoversM[upload];
        var nearestEndsM = RangeEndsM(upload, fromM, toM).OrderBy(endM => Math.Abs(endM - centreM)).Take(MaxRangeEnds);

        // Each pass shifts the offsets by a third of a step, so that it tries places which the last two did not.
        var shift = pass % 3 / 3.0;
        var nearbyM = Enumerable.Range(0, OffsetCount)
            .Select(step => (toM - fromM) * Math.Pow(OffsetRatio, step + 2 + shift))
            .SelectMany(offsetM => new[] { centreM - offsetM, centreM + offsetM });
        return nearestEndsM.Concat(nearbyM).Append(centreM);
    });

    /// <summary>Entry i holds the places before upload i in rising order, and the last entry the end of the corridor.</summary>
    /// <param name="placesAfter">Given an upload and the ends of its overlap with the next, proposes places.</param>
    private double[][] Build(Func<int, double, double, IEnumerable<double>> placesAfter)
    {
        var windows = widest.Windows;
        var placesM = new double[windows.Length + 1][];
        placesM[0] = [widest.From.PositionM];
        for (var upload = 0; upload < windows.Length - 1; upload++)
        {
            placesM[upload + 1] = PlacesInOverlapM(upload, windows[upload + 1].StartM, windows[upload].EndM);
        }

        placesM[^1] = [widest.Mission.LengthM];
        return placesM;

        double[] PlacesInOverlapM(int upload, double fromM, double toM)
        {
            // Ranges that do not overlap leave nothing to choose.
            if (fromM >= toM)
            {
                return [toM];
            }

            return [.. placesAfter(upload, fromM, toM).Select(placeM => Math.Clamp(placeM, fromM, toM)).Distinct().Order()];
        }
    }

    // The places strictly inside an overlap where, at some level, the upload's range ends or the next one's starts.
    private IEnumerable<double> RangeEndsM(int upload, double fromM, double toM)
    {
        for (var level = 0; level < levelCount; level++)
        {
            if (coverage.Range(upload, level) is { } own && own.EndM > fromM && own.EndM < toM)
            {
                yield return own.EndM;
            }

            if (coverage.Range(upload + 1, level) is { } next && next.StartM > fromM && next.StartM < toM)
            {
                yield return next.StartM;
            }
        }
    }
}
