using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.FixedWings;

/// <summary>A fixed wing at the end of one step of <see cref="FixedWingModel"/>.</summary>
/// <param name="Item">The item that it is flying to, or around.</param>
internal readonly record struct FixedWingFix(Point Place, double AltitudeM, FixedWingItem Item);

/// <summary>A flight from the ground to the ground, with a fix for each <see cref="FixedWingModel.StepS"/>.</summary>
internal sealed record FixedWingTrack(List<FixedWingFix> Fixes, double DistanceM, double EnergyJ)
{
    // The runs along the ground before the first fix and after the last, as ArduPlane's simulated plane takes them.
    private const double RollingS = 9;

    public double DurationS => RollingS + (Fixes.Count * FixedWingModel.StepS);
}
