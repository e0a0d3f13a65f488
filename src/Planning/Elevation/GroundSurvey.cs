// Samples the ground along a path so closely that straight lines between the samples miss no peak. An even pass takes several
// samples in each cell of the map. A ridge between two of them shows as a change of slope at both, and rises above their chord
// by at most a quarter of that change times the step. Steps are divided until that is small. O(n) in the samples.

namespace Fleet.Planning.Elevation;

/// <summary>Finds the ground's own profile along a path.</summary>
internal static class GroundSurvey
{
    private const double StepsPerCell = 6;
    private const double MaxStepM = 5;
    private const double MaxErrorM = 0.1;
    private const int MaxPartsPerStep = 256;

    /// <summary>The longest step that meets every cell of a map several times.</summary>
    public static double StepM(double cellM) => Math.Min(cellM / StepsPerCell, MaxStepM);

    /// <param name="elevationAt">Gives the ground's height at a distance along the path.</param>
    public static GroundProfile Along(Func<double, double> elevationAt, double lengthM, double cellM)
    {
        if (lengthM <= 0)
        {
            return new GroundProfile([0], [elevationAt(0)]);
        }

        // Two steps are the fewest that show a change of slope.
        var stepCount = Math.Max(2, (int)Math.Ceiling(lengthM / StepM(cellM)));
        double DistanceM(double step) => lengthM * (step / stepCount);
        double[] evenM = [.. Enumerable.Range(0, stepCount + 1).Select(step => elevationAt(DistanceM(step)))];

        List<double> distancesM = [0];
        List<double> elevationsM = [evenM[0]];
        for (var step = 0; step < stepCount; step++)
        {
            var errorM = (BendM(evenM, step) + BendM(evenM, step + 1)) / 4;
            var partCount = (int)Math.Clamp(Math.Ceiling(errorM / MaxErrorM), 1, MaxPartsPerStep);
            for (var part = 1; part <= partCount; part++)
            {
                var alongM = DistanceM(step + ((double)part / partCount));
                distancesM.Add(alongM);
                elevationsM.Add(part == partCount ? evenM[step + 1] : elevationAt(alongM));
            }
        }

        return new GroundProfile([.. distancesM], [.. elevationsM]);
    }

    // The change of slope at a sample, times the step. An end has none of its own, and takes its neighbour's.
    private static double BendM(double[] elevationsM, int sample)
    {
        var middle = Math.Clamp(sample, 1, elevationsM.Length - 2);
        return Math.Abs(elevationsM[middle - 1] - (2 * elevationsM[middle]) + elevationsM[middle + 1]);
    }
}
