using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.FixedWings;

/// <summary>How a fixed wing leaves its home and comes back to it. Altitudes are above the ground at home.</summary>
internal sealed class FixedWingAirfield(FixedWingLimits limits, Point home)
{
    // The take-off ends at this height, and the final approach begins at it.
    private const double PatternHeightM = 30;

    // With that height, this makes a glide slope of 4.3°. PX4 refuses one over 5° by default.
    private const double FinalM = 400;

    // A straight run this long lets the plane settle on its line and its airspeed after a circle.
    private const double SettlingM = 200;

    // The plane climbs, descends and approaches at this multiple of its slowest airspeed. At its fastest it may not climb.
    private const double PatternShareOfSlowest = 1.4;

    private const double MaxTailWindMps = 1;
    private const int CompassPoints = 16;
    private const double GroundStepM = 20;

    // A plane may swing this much wider than the radius of its circle.
    private const double OvershootShare = 1.25;

    private double PatternMps => limits.Allowed(PatternShareOfSlowest * limits.MinAirspeedMps);

    /// <summary>The take-off, a circling climb behind the start, and a straight run that ends above home.</summary>
    /// <param name="direction">The way that the work leads from home.</param>
    /// <param name="altitudeM">The altitude at which the work begins.</param>
    /// <param name="airspeedMps">The airspeed at which it begins.</param>
    public FixedWingItem[] Departure(Point direction, double altitudeM, double airspeedMps)
    {
        var runway = IntoWindOr(direction * -1);
        var centre = home - (direction * SettlingM) + (Bearings.Left(direction) * limits.RadiusM);
        var circleAltitudeM = Math.Max(altitudeM, HighestGroundM(centre, limits.RadiusM) + Math.Min(altitudeM, PatternHeightM));
        return
        [
            new(FixedWingAction.TakeOff, home + (runway * FinalM), Math.Min(altitudeM, PatternHeightM), limits.CruiseMps),
            CircleTo(centre, circleAltitudeM),
            new(FixedWingAction.Waypoint, home - (direction * (SettlingM / 2)), circleAltitudeM, airspeedMps),
            new(FixedWingAction.Waypoint, home, altitudeM, airspeedMps),
        ];
    }

    /// <summary>The way home, a circling descent beside the approach, the final approach and the landing.</summary>
    /// <param name="wayHome">Waypoints that clear the ground, from the last place of the work to a place above home.</param>
    public IEnumerable<FixedWingItem> Arrival(IReadOnlyList<FixedWingItem> wayHome)
    {
        var runway = LandingDirection(Bearings.Unit(home - wayHome[0].Place));
        var centre = DescentCentre(runway);

        // The plane leaves the way home where it nears the landing pattern, at a height that clears the rest of the way.
        var patternM = centre.DistanceTo(home) + (2 * limits.RadiusM);
        var keptCount = Math.Max(1, wayHome.TakeWhile(item => item.Place.DistanceTo(home) > patternM).Count());
        var last = wayHome[keptCount - 1];
        var join = centre.Toward(last.Place, 2 * limits.RadiusM);
        var groundM = Math.Max(HighestGroundBetweenM(last.Place, join), HighestGroundM(centre, 2 * limits.RadiusM));
        var joinAltitudeM = Math.Max(wayHome.Skip(keptCount - 1).Max(item => item.AltitudeM), groundM + PatternHeightM);
        return
        [
            .. wayHome.Take(keptCount).Skip(1),
            new(FixedWingAction.Waypoint, join, joinAltitudeM, limits.CruiseMps) { StartsLanding = true },
            CircleTo(centre, Math.Max(0, HighestGroundM(centre, limits.RadiusM)) + PatternHeightM),
            new(FixedWingAction.Waypoint, home - (runway * FinalM), PatternHeightM, PatternMps),
            new(FixedWingAction.Land, home, AltitudeM: 0, limits.CruiseMps),
        ];
    }

    /// <summary>The ground's height at a place. It is 0 without terrain, and null where the terrain does not say.</summary>
    public double? GroundM(Point place) =>
        limits.Model.Terrain is { } terrain ? terrain.FindElevationM(place) - terrain.ElevationM(home) : 0;

    /// <summary>The highest known ground under a circle and inside it, or minus infinity if none is known.</summary>
    public double HighestGroundM(Point centre, double radiusM) => Bearings.Around(new Point(1, 0), CompassPoints)
        .Max(direction => HighestGroundBetweenM(centre, centre + (direction * (OvershootShare * radiusM))));

    private double HighestGroundBetweenM(Point from, Point to) =>
        PlacesAlong(from, to).Max(GroundM) ?? double.NegativeInfinity;

    private static IEnumerable<Point> PlacesAlong(Point from, Point to) =>
        Enumerable.Range(0, 2 + (int)(from.DistanceTo(to) / GroundStepM)).Select(step => from.Toward(to, step * GroundStepM));

    private FixedWingItem CircleTo(Point centre, double altitudeM) =>
        new(FixedWingAction.CircleToAltitude, centre, altitudeM, Math.Min(PatternMps, limits.CirclingMps(limits.RadiusM)))
        {
            RadiusM = limits.RadiusM,
            TurnsLeft = true,
        };

    private Point DescentCentre(Point runway) =>
        home - (runway * (FinalM + SettlingM)) + (Bearings.Left(runway) * limits.RadiusM);

    private Point IntoWindOr(Point direction) =>
        limits.WindMps > MaxTailWindMps ? Bearings.Unit(limits.Model.WindMps * -1) : direction;

    // Into the wind, or else straight in. Where the ground is in the way, it is the nearest direction in which it is least so.
    private Point LandingDirection(Point homeward) => Bearings.Around(IntoWindOr(homeward), CompassPoints)
        .Where(runway => runway.Dot(limits.Model.WindMps) <= MaxTailWindMps)
        .MinBy(ObstructionM);

    // How far the ground rises above half the height of an approach. Unknown ground counts as level with the approach.
    private double ObstructionM(Point runway)
    {
        var places = PlacesAlong(home, home - (runway * (FinalM + SettlingM))).Append(DescentCentre(runway));
        return Math.Round(places.Max(place =>
        {
            var heightM = PatternHeightM * Math.Min(1, place.DistanceTo(home) / FinalM);
            return (GroundM(place) ?? heightM) - (heightM / 2);
        }));
    }
}
