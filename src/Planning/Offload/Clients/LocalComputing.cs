using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// The whole bytes that a client's own processor does in a slot. Throughout, <c>localBytes</c> is its rate times the slot's
/// length, before rounding. Each vector method gives exactly what the scalar one above it does.
/// </summary>
internal static class LocalComputing
{
    // Keeps 0.071 MB/s for 0.1 s from coming out a byte short.
    private const double RoundingBytes = 1e-6;

    /// <summary>What the processor can do in a whole slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CapacityBytes(double localBytes) => Math.Floor(localBytes + RoundingBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> CapacityBytes(Vector<double> localBytes) =>
        Vector.Floor(localBytes + new Vector<double>(RoundingBytes));

    /// <summary>What a client without a grant gets done in a slot.</summary>
    /// <param name="xM">NaN for a client that is absent, which does nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DoneBytes(double residualBytes, double localBytes, double xM) =>
        double.IsNaN(xM) ? 0 : Math.Min(residualBytes, CapacityBytes(localBytes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> DoneBytes(Vector<double> residualBytes, Vector<double> localBytes, Vector<double> xM) =>
        Vector.AndNot(Vector.MinNative(CapacityBytes(localBytes), residualBytes), Vector.IsNaN(xM));

    /// <summary>What a client with a grant gets done in all: the grant, and local computing for the rest of the slot.</summary>
    public static double DoneWithGrantBytes(double residualBytes, double localBytes, Grant grant) =>
        Math.Min(residualBytes, grant.Bytes + Math.Floor(localBytes * (1 - grant.Share)));
}
