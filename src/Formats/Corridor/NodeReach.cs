using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Corridor;

/// <summary>
/// Where a node can be served by a flight that does not keep exactly to the route: beside its stretch of the route, and within
/// the circle around it that this stretch shows its range to have.
/// </summary>
/// <param name="Level">The index of the level part of the flight in which the plan serves it.</param>
/// <param name="NearestM">The distance along the route of its nearest place there.</param>
/// <param name="DepthM">How far inside its range that place is.</param>
internal sealed record NodeReach(
    CorridorNode Node, int Level, Stretch Stretch, Point Site, double RadiusM, double NearestM, double DepthM)
{
    // An autopilot cannot be relied on to pass through a range that is shorter or shallower than this.
    private const double MinLengthM = 6;
    private const double MinDepthM = 2.5;

    /// <summary>Whether the node needs a hold for its whole upload.</summary>
    public bool IsNarrow => Stretch.LengthM < MinLengthM || DepthM < MinDepthM;

    /// <summary>Whether an aircraft that holds at the nearest place may still drift out of range.</summary>
    public bool IsGrazed => DepthM < MinLengthM / 2;

    public static NodeReach Of(CorridorNode node, CorridorMission mission, CorridorMap map, int index, LevelPart level)
    {
        var range = new Stretch(node.StartM, node.EndM);
        if (node.Site is { } site)
        {
            var halfChordM = site.HalfChordM(mission.Radio, level.HeightM) ?? 0;
            range = new Stretch(site.PositionM - halfChordM, site.PositionM + halfChordM);
        }

        var route = map.Route;
        var place = map.SiteOf(node);
        var onRoute = Clipped(range, 0, mission.LengthM);
        var radiusM = onRoute.LengthM >= mission.LengthM
            ? double.PositiveInfinity
            : route.VerticesM(onRoute.StartM, onRoute.EndM).Append(onRoute.StartM).Append(onRoute.EndM)
                .Max(alongM => route.At(alongM).DistanceTo(place));

        var stretch = Clipped(range, level.FromM, level.ToM);
        var nearestM = Math.Clamp(route.Nearest(place, stretch).AlongM, stretch.StartM, stretch.EndM);
        return new NodeReach(node, index, stretch, place, radiusM, nearestM, radiusM - route.At(nearestM).DistanceTo(place));
    }

    /// <summary>The shares of a straight move between which it is at least a margin inside the circle. They may cross.</summary>
    public (double From, double To) SharesInside(Point from, Point to, double marginM)
    {
        var lengthM = from.DistanceTo(to);
        var radiusM = RadiusM - Math.Min(marginM, DepthM / 2);
        var footM = (Site - from).Dot(to - from) / lengthM;
        var squaredHalfChord = (radiusM * radiusM) - Site.SquaredDistanceTo(from) + (footM * footM);
        if (squaredHalfChord < 0)
        {
            return (1, 0);
        }

        var halfChordM = Math.Sqrt(squaredHalfChord);
        return ((footM - halfChordM) / lengthM, (footM + halfChordM) / lengthM);
    }

    private static Stretch Clipped(Stretch stretch, double fromM, double toM) =>
        new(Math.Clamp(stretch.StartM, fromM, toM), Math.Clamp(stretch.EndM, fromM, toM));
}

/// <summary>A part of a corridor plan at one height above the ground, from a time on. It may have no length.</summary>
internal readonly record struct LevelPart(double StartS, double FromM, double ToM, double HeightM)
{
    public static List<LevelPart> AllOf(CorridorMission mission, CorridorResult result)
    {
        List<LevelPart> parts = [new(0, 0, mission.LengthM, mission.Takeoff.AltitudeM)];
        foreach (var leg in result.Legs)
        {
            if (leg.AltitudeM != parts[^1].HeightM)
            {
                parts[^1] = parts[^1] with { ToM = leg.FromM };
                parts.Add(new LevelPart(leg.StartS, leg.FromM, mission.LengthM, leg.AltitudeM));
            }
        }

        return parts;
    }
}
