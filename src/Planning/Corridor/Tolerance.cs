namespace Fleet.Planning.Corridor;

/// <summary>How much rounding the corridor planners forgive.</summary>
internal static class Tolerance
{
    /// <summary>A limit that is broken by less time than this is met.</summary>
    public const double LateS = 1e-7;

    /// <summary>Places closer together than this are one place.</summary>
    public const double PlaceM = 2e-7;

    /// <summary>
    /// A leg or a piece of an upload shorter than this is rounding, and is not written out. It grows with the time from
    /// take-off, as the spacing of doubles does.
    /// </summary>
    public static double SliverS(double atS) => 1e-9 + (1e-15 * atS);
}
