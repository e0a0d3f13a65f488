using Fleet.Formats.Geography;
using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight.FixedWings;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Geometry;

namespace Fleet.Missions.Exports;

/// <summary>
/// A corridor plan as waypoints for a fixed wing. The route is cut into short cells, each with an airspeed that the autopilot
/// takes, and there is a waypoint wherever the airspeed, the heading or the slope changes.
/// </summary>
internal sealed class FixedWingRoute
{
    private const double MaxCellM = 10;

    // The waypoints keep this near to the route, and to the sortie's altitudes.
    private const double RouteToleranceM = 5;
    private const double AltitudeToleranceM = 1;

    // A plane keeps an airspeed for at least this far before it is given a higher one.
    private const double MinRunM = 50;

    // An airspeed that changes this near to a bend changes at the bend. Another waypoint there would make the turn late.
    private const double NearBendM = 40;

    // How long a plane takes to act on a new airspeed, and to settle on it.
    private const double ResponseS = 2;

    private readonly Route _route;
    private readonly FixedWingLimits _limits;
    private readonly double _cellM;
    private readonly double[] _airspeedsMps;

    // There is an altitude for each edge of a cell, from the start of the route to its end.
    private readonly double[] _altitudesM;
    private readonly int[] _bendEdges;
    private readonly int[] _slopeEdges;

    public FixedWingRoute(Route route, FlightPlan plan, Sortie sortie, FixedWingLimits limits)
    {
        _route = route;
        _limits = limits;
        var cellCount = Math.Max(1, (int)Math.Ceiling(route.LengthM / MaxCellM));
        _cellM = route.LengthM / cellCount;
        double[] edgesM = [.. Enumerable.Range(0, cellCount + 1).Select(edge => edge * _cellM)];
        var places = Array.ConvertAll(edgesM, edgeM => route.At(edgeM));
        var timesS = Array.ConvertAll(edgesM, edgeM => plan.ArrivalAt(edgeM).TimeS);

        _airspeedsMps = new double[cellCount];
        for (var cell = 0; cell < cellCount; cell++)
        {
            var velocityMps = Bearings.Unit(places[cell + 1] - places[cell]) * (_cellM / (timesS[cell + 1] - timesS[cell]));
            _airspeedsMps[cell] = limits.Allowed(velocityMps.DistanceTo(limits.Model.WindMps));
        }

        // A plane cannot climb in place, so it begins each climb early enough.
        _altitudesM = Array.ConvertAll(timesS, timeS => sortie.At(timeS).AltitudeM);
        for (var cell = cellCount - 1; cell >= 0; cell--)
        {
            var climbM = _cellM * limits.ClimbSlope(_airspeedsMps[cell]);
            _altitudesM[cell] = Math.Max(_altitudesM[cell], _altitudesM[cell + 1] - climbM);
        }

        var profile = edgesM.Zip(_altitudesM, (edgeM, altitudeM) => new Point(edgeM, altitudeM));
        _bendEdges = [.. Polyline.Corners(places, RouteToleranceM)];
        _slopeEdges = [.. Polyline.Corners([.. profile], AltitudeToleranceM)];
    }

    /// <summary>Whether a waypoint lies inside a stretch, and is not one that was asked for at either end of it.</summary>
    public static bool IsWellInside(double alongM, double fromM, double toM) =>
        alongM > fromM + MaxCellM && alongM < toM - MaxCellM;

    /// <summary>The highest airspeed on a stretch of the route.</summary>
    public double TopAirspeedMps(double fromM, double toM) => _airspeedsMps[CellsOf(fromM, toM)].Max();

    /// <summary>Lowers the airspeed on a stretch of the route, wherever it is higher.</summary>
    public void SlowDown(double fromM, double toM, double airspeedMps)
    {
        foreach (ref var cellMps in _airspeedsMps.AsSpan(CellsOf(fromM, toM)))
        {
            cellMps = Math.Min(cellMps, _limits.Allowed(airspeedMps));
        }
    }

    /// <summary>The waypoints from the start of the route to its end, both included.</summary>
    /// <param name="alsoAtM">Distances along the route near which there must be one.</param>
    public List<FixedWingItem> Waypoints(IEnumerable<double> alsoAtM)
    {
        var airspeedsMps = CommandedMps();
        var changes = Enumerable.Range(1, airspeedsMps.Length - 1).Where(edge => airspeedsMps[edge] != airspeedsMps[edge - 1]);
        var asked = alsoAtM.Select(alongM => (int)Math.Clamp(Math.Round(alongM / _cellM), 0, airspeedsMps.Length));
        int[] edges = [.. changes.Where(edge => !IsNearBend(edge)).Union(_bendEdges).Union(_slopeEdges).Union(asked).Order()];
        return [.. edges.Prepend(0).Zip(edges, WaypointAt)];

        FixedWingItem WaypointAt(int edgeBefore, int edge)
        {
            var alongM = edge * _cellM;
            var airspeedMps = airspeedsMps[(edgeBefore + edge) / 2];
            return new(FixedWingAction.Waypoint, _route.At(alongM), _altitudesM[edge], airspeedMps) { AlongM = alongM };
        }
    }

    private bool IsNearBend(int edge)
    {
        var next = Sorted.FirstAtLeast<int>(_bendEdges, edge, bend => bend);
        return Math.Min(_bendEdges[next] - edge, edge - _bendEdges[next - 1]) * _cellM < NearBendM;
    }

    private Range CellsOf(double fromM, double toM)
    {
        var first = (int)Math.Clamp(Math.Floor(fromM / _cellM), 0, _airspeedsMps.Length - 1);
        var end = (int)Math.Clamp(Math.Ceiling(toM / _cellM), first + 1, _airspeedsMps.Length);
        return first..end;
    }

    // The airspeeds to ask for, so that the plane has slowed down by the time that it reaches each slow cell.
    private double[] CommandedMps()
    {
        double[] commandedMps = [.. _airspeedsMps];
        var slowCell = commandedMps.Length - 1;
        for (var cell = slowCell - 1; cell >= 0; cell--)
        {
            var fastMps = commandedMps[cell];
            var slowMps = commandedMps[slowCell];
            var slowingS = ResponseS + ((fastMps - slowMps) / FixedWingHabits.Usual.SlowingMps2);
            var slowingM = slowingS * (((fastMps + slowMps) / 2) + _limits.WindMps);
            if (fastMps > slowMps && (slowCell - cell - 1) * _cellM < slowingM)
            {
                commandedMps[cell] = slowMps;
            }
            else
            {
                slowCell = cell;
            }
        }

        var runStart = 0;
        for (var cell = 1; cell < commandedMps.Length; cell++)
        {
            if (commandedMps[cell] > commandedMps[runStart] && (cell - runStart) * _cellM < MinRunM)
            {
                commandedMps[cell] = commandedMps[runStart];
            }
            else if (commandedMps[cell] != commandedMps[runStart])
            {
                runStart = cell;
            }
        }

        return commandedMps;
    }
}
