using Fleet.Planning.Geometry;

namespace Fleet.Formats.Results;

/// <summary>What stands still in a mission, for drawing its frames on. The public properties are its JSON.</summary>
internal abstract record SceneDocument
{
    public LatLon? Origin { get; init; }

    /// <summary>What is planned for a flight that has no result, in the shape of one.</summary>
    public object? Plan { get; init; }
}

internal sealed record ScenePlace(double XM, double YM)
{
    public static ScenePlace Of(Point point) => new(point.XM, point.YM);
}
