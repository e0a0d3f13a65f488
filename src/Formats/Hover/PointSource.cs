using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;

namespace Fleet.Formats.Hover;

/// <summary>Hover points in a grid over the area.</summary>
internal sealed class PointGenerator : Document
{
    [Between(1, Limits.HoverPoints)]
    public required int Count { get; set; }
}

/// <summary>Hover points that are generated, read from a file, or left to the planner.</summary>
internal sealed class PointSource : ListSource<SiteDocument, PointGenerator>
{
    /// <summary>How many points the planner may place.</summary>
    [Between(1, Limits.HoverPoints)]
    public int? Choose { get; set; }

    internal override IEnumerable<(string Name, bool Given)> Alternatives =>
        [.. base.Alternatives, ("choose", Choose is not null)];
}
