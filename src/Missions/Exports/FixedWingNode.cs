using Fleet.Formats.Corridor;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight.FixedWings;
using Fleet.Planning.Geometry;

namespace Fleet.Missions.Exports;

/// <summary>A node that the plan serves, with its range as a disc. A plane that is off the route can be inside it.</summary>
internal sealed class FixedWingNode
{
    // A real plane may be this far from where the model has it.
    private const double TrackErrorM = 4;

    // The loiter for a node must spend at least this share of each lap in its range.
    private const double MinLapShare = 0.03;

    // How many places are tried for the centre of a loiter that does not fit in the range.
    private const int OffsetCount = 80;

    private readonly CorridorMission _mission;
    private readonly double _fixedRadiusM;
    private readonly Dictionary<double, double> _radiusByHeightM = [];

    /// <param name="served">The plan's state in the middle of the node's upload.</param>
    /// <param name="altitudeM">The sortie's altitude then, above the take-off place.</param>
    public FixedWingNode(CorridorMission mission, CorridorMap map, CorridorNode node, FlightState served, double altitudeM)
    {
        _mission = mission;
        Node = node;
        HeightM = served.AltitudeM;
        AltitudeM = altitudeM;
        Site = map.SiteOf(node);
        var halfChordM = node.Site?.HalfChordM(mission.Radio, HeightM) ?? 0;
        FromM = Math.Clamp(node.Site?.PositionM - halfChordM ?? node.StartM, 0, map.Route.LengthM);
        ToM = Math.Clamp(node.Site?.PositionM + halfChordM ?? node.EndM, 0, map.Route.LengthM);
        if (!map.Sites.ContainsKey(node.Id) && node.Site is null)
        {
            Site = map.Route.At(MiddleM);
        }

        _fixedRadiusM = Math.Max(Site.DistanceTo(map.Route.At(FromM)), Site.DistanceTo(map.Route.At(ToM)));
        RoutePlace = map.Route.At(MiddleM);
        var ahead = map.Route.At(Math.Min(MiddleM + 1, map.Route.LengthM));
        RouteDirection = Bearings.Unit(ahead - map.Route.At(Math.Max(MiddleM - 1, 0)));
    }

    public CorridorNode Node { get; }

    /// <summary>Where its range begins along the route.</summary>
    public double FromM { get; }

    public double ToM { get; }

    public double MiddleM => (FromM + ToM) / 2;

    /// <summary>The height above the ground from which the plan serves it.</summary>
    public double HeightM { get; }

    /// <summary>The radius of its range at that height.</summary>
    public double RadiusM => RadiusAtM(HeightM);

    private double AltitudeM { get; }

    private Point Site { get; }

    private Point RoutePlace { get; }

    private Point RouteDirection { get; }

    /// <summary>Whether a plane at a fix of the model is in range, even if it is a little off its track.</summary>
    public bool Hears(FixedWingFix fix) =>
        fix.Place.DistanceTo(Site) <= RadiusAtM(HeightM + fix.AltitudeM - AltitudeM) - TrackErrorM;

    /// <summary>The circle that is most in range, with no laps yet. Null if none is in range enough to be of use.</summary>
    /// <param name="lapS">The time in range on each lap, in calm air.</param>
    public FixedWingItem? Loiter(FixedWingLimits limits, FixedWingAirfield airfield, out double lapS)
    {
        var reachM = RadiusM - TrackErrorM;
        var radiusM = limits.KeepsLoiterRadius
            ? Math.Clamp(Math.Floor(reachM - TrackErrorM), limits.MinRadiusM, limits.RadiusM)
            : limits.RadiusM;
        var tightestM = limits.TightestLoiterM(radiusM);
        var centre = CentreOf(radiusM, tightestM, reachM);
        var offsetM = centre.DistanceTo(Site);
        var share = Math.Min(ShareInRange(radiusM, offsetM, reachM), ShareInRange(tightestM, offsetM, reachM));
        var airspeedMps = limits.CirclingMps(tightestM);
        lapS = share * Math.Tau * radiusM / airspeedMps;
        if (share < MinLapShare)
        {
            return null;
        }

        var altitudeM = Math.Max(AltitudeM, airfield.HighestGroundM(centre, radiusM) + HeightM);
        return new FixedWingItem(FixedWingAction.Loiter, centre, altitudeM, airspeedMps)
        {
            RadiusM = radiusM,
            TurnsLeft = (centre - RoutePlace).Dot(Bearings.Left(RouteDirection)) >= 0,
            AlongM = MiddleM,
        };
    }

    // The share of a circle that lies within reach of a place at an offset from its centre, by the law of cosines.
    private static double ShareInRange(double radiusM, double offsetM, double reachM)
    {
        if (offsetM + radiusM <= reachM)
        {
            return 1;
        }

        var cosine = ((radiusM * radiusM) + (offsetM * offsetM) - (reachM * reachM)) / (2 * radiusM * offsetM);
        return reachM > 0 && cosine < 1 ? Math.Acos(Math.Max(-1, cosine)) / Math.PI : 0;
    }

    private Point CentreOf(double radiusM, double tightestM, double reachM)
    {
        // A circle that fits in the range lies as near as it can to where it would just touch the route.
        var left = Bearings.Left(RouteDirection);
        var siteSide = left * ((Site - RoutePlace).Dot(left) >= 0 ? 1 : -1);
        if (radiusM <= reachM)
        {
            return Site.Toward(RoutePlace + (siteSide * radiusM), Math.Max(0, reachM - radiusM - TrackErrorM));
        }

        // A wider one crosses the range. Its centre lies across the route, as far from the node as suits both radii best.
        var offsetsM = Enumerable.Range(1, OffsetCount).Select(step => radiusM * step / OffsetCount);
        var offsetM = offsetsM.MaxBy(
            triedM => Math.Min(ShareInRange(radiusM, triedM, reachM), ShareInRange(tightestM, triedM, reachM)));
        return Site - (siteSide * offsetM);
    }

    private double RadiusAtM(double heightM)
    {
        if (Node.Site is not { } site)
        {
            return _fixedRadiusM;
        }

        var wholeM = Math.Max(1, Math.Round(heightM));
        if (!_radiusByHeightM.TryGetValue(wholeM, out var radiusM))
        {
            radiusM = _mission.Radio.RadiusM(wholeM, site.MaxPathLossDb) ?? 0;
            _radiusByHeightM[wholeM] = radiusM;
        }

        return radiusM;
    }
}
