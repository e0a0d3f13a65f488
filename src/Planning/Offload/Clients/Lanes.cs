using System.Numerics;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// Per-client values live in arrays padded to whole vectors. No scalar loop finishes a remainder, so a client gets the
/// same arithmetic wherever it falls in its block.
/// </summary>
internal static class Lanes
{
    public static int Width => Vector<double>.Count;

    public static double[] For(int count) => new double[(count + Width - 1) / Width * Width];

    /// <summary>Restores values that were saved on a machine whose vectors may have had another width.</summary>
    public static void Fill(double[] lanes, double[] saved, int count) => saved.AsSpan(0, count).CopyTo(lanes);
}
