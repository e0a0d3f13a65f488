using Fleet.Planning.Geometry;
using MathNet.Numerics.RootFinding;

namespace Fleet.Planning.Hover;

/// <summary>A device as the placement of points sees it: how much the distance to its point may add to its radio time.</summary>
/// <param name="MinRadioS">The radio time from straight above.</param>
/// <param name="SpareS">
/// How much more radio time than that the deadline allows, at the top clock. It is infinite without a deadline, and negative if
/// no point can serve the device.
/// </param>
internal readonly record struct DeviceSite(HoverDevice Device, double MinRadioS, double SpareS)
{
    // A reach is cut short by this much, so that a point on its rim, or within the tolerance of it, is still in time.
    private const double ReachMarginM = 10 * ReachCover.ToleranceM;

    public Point Place => Device.Place;

    public static DeviceSite Of(HoverDevice device, HoverChannel channel, double maxCpuHz)
    {
        var minRadioS = channel.RadioS(device, device.Place);
        var slackS = (device.DeadlineS ?? double.PositiveInfinity) - minRadioS;
        var minComputeS = device.Cycles / maxCpuHz;
        return new DeviceSite(device, minRadioS, slackS - minComputeS);
    }

    /// <summary>The places from which the device meets its deadline, up to the given distance from it.</summary>
    public ReachDisc Reach(HoverChannel channel, double maxRadiusM)
    {
        var site = this;
        double LateS(double groundM) =>
            channel.RadioS(site.Device, site.Place + new Point(groundM, 0)) - site.MinRadioS - site.SpareS;

        var radiusM = maxRadiusM;
        if (LateS(maxRadiusM) > 0 && Brent.TryFindRoot(LateS, 0, maxRadiusM, accuracy: 1e-9, maxIterations: 200, out var rootM))
        {
            radiusM = rootM;
        }

        return new ReachDisc(Place, Math.Max(0, radiusM - ReachMarginM));
    }
}
