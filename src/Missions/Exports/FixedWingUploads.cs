using Fleet.Planning.Corridor;
using Fleet.Planning.Flight.FixedWings;

namespace Fleet.Missions.Exports;

/// <summary>How a node fares on a modelled flight.</summary>
/// <param name="LackingS">The upload that is left undone.</param>
/// <param name="EndS">When its upload and its computing end, counted from the start of the corridor.</param>
internal readonly record struct FixedWingUpload(double LackingS, double EndS);

/// <summary>Shares the time of a modelled flight among the nodes: one at a time, and first the one that must end first.</summary>
internal static class FixedWingUploads
{
    private const double StepS = FixedWingModel.StepS;

    // A node counts only the part of the flight that is within this of its range along the route.
    private const double WindowM = 400;

    /// <returns>An entry for each node, in their order.</returns>
    public static FixedWingUpload[] On(FixedWingTrack track, IReadOnlyList<FixedWingNode> nodes)
    {
        var work = track.Fixes.FindAll(fix => fix.Item.AlongM is not null);
        var alongM = ProgressM(work);
        int[][] usableSteps = [.. nodes.Select(node => UsableSteps(node, work, alongM))];
        var isTaken = new bool[work.Count];
        var uploads = new FixedWingUpload[nodes.Count];
        foreach (var index in Enumerable.Range(0, nodes.Count).OrderBy(index => usableSteps[index].LastOrDefault()))
        {
            var node = nodes[index].Node;
            var neededSteps = (int)Math.Min(int.MaxValue, Math.Ceiling(node.UploadS / StepS));
            var steps = usableSteps[index].Where(step => !isTaken[step]).Take(neededSteps).ToList();
            foreach (var step in steps)
            {
                isTaken[step] = true;
            }

            var endS = ((steps.LastOrDefault(-1) + 1) * StepS) + (node.ComputeS ?? 0);
            uploads[index] = new FixedWingUpload(Math.Max(0, node.UploadS - (steps.Count * StepS)), endS);
        }

        return uploads;
    }

    // Roughly how far along the route each fix is. It never falls.
    private static double[] ProgressM(List<FixedWingFix> work)
    {
        var alongM = new double[work.Count];
        var reachedM = 0.0;
        foreach (var (step, fix) in work.Index())
        {
            reachedM = Math.Max(reachedM, fix.Item.AlongM!.Value - fix.Place.DistanceTo(fix.Item.Place));
            alongM[step] = reachedM;
        }

        return alongM;
    }

    // The steps in range, without the last ones, which the node needs for computing.
    private static int[] UsableSteps(FixedWingNode node, List<FixedWingFix> work, double[] alongM)
    {
        var first = FirstBeyond(node.FromM - WindowM);
        var end = FirstBeyond(node.ToM + WindowM);
        var computeSteps = (int)Math.Min(int.MaxValue, Math.Ceiling((node.Node.ComputeS ?? 0) / StepS));
        return [.. Enumerable.Range(first, end - first).Where(step => node.Hears(work[step])).SkipLast(computeSteps)];

        int FirstBeyond(double positionM) => Sorted.FirstAtLeast<double>(alongM, positionM, atM => atM);
    }
}
