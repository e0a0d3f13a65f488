using System.Numerics;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// Arrays of per-client values, padded to whole SIMD vectors with one client in each lane. No scalar loop finishes a
/// remainder, so a client gets the same arithmetic wherever it falls in its block.
/// </summary>
internal static class Lanes
{
    /// <summary>How many clients one vector holds on this machine.</summary>
    public static int Width => Vector<double>.Count;

    /// <summary>Zeros for so many clients, and for the padding after them.</summary>
    public static double[] Allocate(int count) => new double[(count + Width - 1) / Width * Width];

    /// <summary>Copies values without their padding, as they may come from a machine whose vectors have another width.</summary>
    public static void Fill(double[] lanes, double[] values, int count) => values.AsSpan(0, count).CopyTo(lanes);
}
