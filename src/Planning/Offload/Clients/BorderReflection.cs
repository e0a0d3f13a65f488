using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// How a simulated client turns at the border of the area, along one axis. Its straight path is folded back into the span
/// from <c>borderM</c> to <c>borderM + sideM</c>, as by a mirror at each end.
/// </summary>
internal static class BorderReflection
{
    /// <summary>Where clients are, given where their straight paths would have taken them. Motion uses this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fold(Vector<double> straightM, double borderM, double sideM)
    {
        var border = new Vector<double>(borderM);
        var period = new Vector<double>(2 * sideM);
        var along = straightM - border;
        along -= period * Vector.Floor(along * (0.5 / sideM));
        return border + Vector.Abs(Vector.MinNative(along, period - along));
    }

    /// <summary>The scalar twin, which forecasts use. It rounds differently, so the last bits may differ.</summary>
    public static double Fold(double straightM, double borderM, double sideM)
    {
        var alongM = straightM - borderM;
        var periodM = 2 * sideM;
        return borderM + Math.Abs(alongM - (periodM * Math.Round(alongM / periodM)));
    }

    /// <summary>A client's velocity after some time: as at its start after an even number of turns, or else reversed.</summary>
    /// <param name="startOffsetM">How far from the lower border it started.</param>
    public static double VelocityMps(double startMps, double startOffsetM, double elapsedS, double sideM)
    {
        var turns = Math.Floor((startOffsetM + (startMps * elapsedS)) / sideM);
        return double.IsEvenInteger(turns) ? startMps : -startMps;
    }
}
