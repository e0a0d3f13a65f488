namespace Fleet.Planning.Tests.Corridor;

/// <summary>The relative errors in energy that docs/corridor.md claims under "Exactness". Change both together.</summary>
internal static class Exactness
{
    /// <summary>Against a reference case or a linear program.</summary>
    public const double Reference = 1e-6;

    /// <summary>Between two of Fleet's own plans for a level flight.</summary>
    public const double Level = 1e-7;

    /// <summary>Where there are four altitudes, against an exhaustive search or another of Fleet's own plans.</summary>
    public const double FewAltitudes = 2e-10;

    /// <summary>Where there are 51 altitudes, above the best plan that moves one run of nodes to another altitude.</summary>
    public const double ManyAltitudes = 4e-5;

    /// <summary>Returns the error allowed between two plans for a mission of one of <see cref="Sample.Kinds"/>.</summary>
    public static double BetweenPlans(string kind) => kind == "altitude" ? FewAltitudes : Level;
}
