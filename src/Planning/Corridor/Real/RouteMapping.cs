using Fleet.Planning.Flight.Paths;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Corridor.Real;

/// <summary>Converts between distances along a route and along the path that rounds its bends.</summary>
internal sealed class RouteMapping(List<RoutePiece> pieces)
{
    private readonly RoutePiece[] _pieces = [.. pieces];

    public IEnumerable<PathPiece> Shape => _pieces.Select(piece => piece.Piece);

    public double ToPathM(double routeM)
    {
        var (piece, routeFromM, routeToM) = AtRoute(routeM);
        return Interpolate(routeM, routeFromM, routeToM, piece.FromM, piece.ToM);
    }

    public double ToRouteM(double pathM)
    {
        var (piece, routeFromM, routeToM) = AtPath(pathM);
        return Interpolate(pathM, piece.FromM, piece.ToM, routeFromM, routeToM);
    }

    /// <summary>How many metres of the route a metre of the path stands for, at a distance along the path.</summary>
    public double RoutePerPathM(double pathM)
    {
        var (piece, routeFromM, routeToM) = AtPath(pathM);
        return (routeToM - routeFromM) / piece.LengthM;
    }

    /// <summary>The place on the path that stands for a distance along the route.</summary>
    public Point PlaceAt(double routeM) => AtRoute(routeM).Piece.PlaceAt(ToPathM(routeM));

    // The ends map exactly, so that a plan ends at the very end of its route.
    private static double Interpolate(double value, double from, double to, double mappedFrom, double mappedTo) =>
        value >= to ? mappedTo : mappedFrom + (Math.Max(0, value - from) * ((mappedTo - mappedFrom) / (to - from)));

    private RoutePiece AtRoute(double routeM) =>
        _pieces[Math.Min(Sorted.FirstAtLeast<RoutePiece>(_pieces, routeM, piece => piece.RouteToM), _pieces.Length - 1)];

    private RoutePiece AtPath(double pathM) =>
        _pieces[Math.Min(Sorted.FirstAtLeast<RoutePiece>(_pieces, pathM, piece => piece.Piece.ToM), _pieces.Length - 1)];
}
