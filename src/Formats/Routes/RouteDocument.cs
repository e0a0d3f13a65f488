using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Tables;

namespace Fleet.Formats.Routes;

/// <summary>The file that holds a route, and how to read it.</summary>
internal sealed class RouteDocument : TableDocument
{
    public required string File { get; set; }

    /// <summary>Whether to fly against the direction in which most of the route is drawn.</summary>
    public bool Reverse { get; set; }

    /// <summary>The widest gap between the ends of two pieces that is flown across.</summary>
    [Between(0.01, 100_000)]
    public double JoinM { get; set; } = 1;

    /// <summary>How far the flight may stray from the file's line, to have fewer bends.</summary>
    [Between(0, 10_000)]
    public double SimplifyM { get; set; }

    internal override IEnumerable<ColumnSpec> KnownColumns => RowBinder.ColumnsOf<PlaceDocument>();
}
