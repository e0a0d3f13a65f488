// Lengthens a flight until no node is short in the model autopilots. A node that lacks little gets a lower speed. Any other
// gets a hold inside its range, which every autopilot honours, so the repair ends. Each round flies once and mends all nodes.

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>Makes speed marks safe.</summary>
internal static class MarkRepair
{
    private const int SlowingRounds = 10;
    private const int MaxRounds = 40;

    // A node that lacks less than this is served, given the margins.
    private const double NegligibleS = 0.02;

    // A speed is lowered by at most this share at a time, and by this share more than seems needed.
    private const double MaxSlowingShare = 0.3;
    private const double ExtraSlowingShare = 0.005;

    // A hold serves a node if it is at least this far inside its stretch, or in its middle half.
    private const double HoldInsetM = 3;

    /// <param name="slows">Whether speeds may be lowered. If not, only holds are added.</param>
    public static List<SpeedMark> Repair(
        CorridorTrial trial, IEnumerable<SpeedMark> start, bool slows, CancellationToken cancellation)
    {
        var marks = start.ToList();
        for (var round = 0; round < MaxRounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var shortS = trial.Run(marks).ShortS;
            if (shortS.All(lackS => lackS < NegligibleS))
            {
                break;
            }

            marks = Mended(marks, trial, shortS, slows && round < SlowingRounds);
        }

        return marks;
    }

    /// <summary>The index of the mark that sets the speed at a distance along the line.</summary>
    public static int IndexAt(List<SpeedMark> marks, double atM)
    {
        var low = 0;
        var high = marks.Count - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (marks[middle].AtM <= atM)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return low;
    }

    private static List<SpeedMark> Mended(List<SpeedMark> marks, CorridorTrial trial, double[] shortS, bool slows)
    {
        var mended = marks.ToList();
        var newHolds = new List<SpeedMark>();
        foreach (var (node, need) in trial.Needs.Index().Where(entry => shortS[entry.Index] >= NegligibleS))
        {
            var fromM = Math.Max(need.FromM, 0);
            var toM = Math.Min(need.ToM, trial.Line.LengthM);
            var insetM = Math.Min(HoldInsetM, (toM - fromM) / 4);
            var middleM = (fromM + toM) / 2;
            var ruling = IndexAt(marks, middleM);
            var slowing = (shortS[node] / (need.UploadS + need.ComputeS)) + ExtraSlowingShare;
            var slowerMps = marks[ruling].SpeedMps * (1 - slowing);

            if (HoldWithin(marks, fromM + insetM, toM - insetM) is { } held)
            {
                mended[held] = mended[held] with { HoldS = mended[held].HoldS + Math.Ceiling(shortS[node]) };
            }
            else if (slows && slowing <= MaxSlowingShare && slowerMps >= AutopilotMission.MinSpeedMps)
            {
                mended[ruling] = mended[ruling] with { SpeedMps = Math.Min(mended[ruling].SpeedMps, slowerMps) };
            }
            else if (newHolds is not [.., var previous] || previous.AtM < fromM + insetM || previous.AtM > toM - insetM)
            {
                // Stopping takes time too, so the next round finds how long the hold must be.
                newHolds.Add(new SpeedMark(middleM, marks[ruling].SpeedMps, HoldS: 1));
            }
        }

        return [.. mended.Concat(newHolds).OrderBy(mark => mark.AtM)];
    }

    // The index of the last hold between two distances, or null if there is none.
    private static int? HoldWithin(List<SpeedMark> marks, double fromM, double toM)
    {
        for (var index = IndexAt(marks, toM); index >= 0 && marks[index].AtM >= fromM; index--)
        {
            if (marks[index].HoldS > 0)
            {
                return index;
            }
        }

        return null;
    }
}
