using Fleet.Planning.Geometry;

namespace Fleet.Formats.Results;

/// <summary>The parts of a mission that do not move, on which its frames are drawn. The public properties are its JSON.</summary>
internal abstract record SceneDocument
{
    /// <summary>Where (0, 0) lies on the Earth, or null if the mission has no such place.</summary>
    public LatLon? Origin { get; init; }

    /// <summary>The planned flight, in the shape of a result, for a mission that has no result.</summary>
    public object? Plan { get; init; }
}

/// <summary>A place in a scene, on the mission's plane.</summary>
internal sealed record ScenePlace(double XM, double YM)
{
    public static ScenePlace Of(Point point) => new(point.XM, point.YM);
}
