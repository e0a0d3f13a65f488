using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Flight.Sorties;

/// <summary>Prices a sortie cut short: the UAV flies straight home at the height of its planned way back, and lands.</summary>
internal sealed class WholeFlightWayHome
{
    // Nearer home than this, a UAV may move at its working height, so the height of the way back is taken farther out.
    private const double NearHomeM = 10;

    private readonly Sortie _sortie;
    private readonly FlightModel _model;
    private readonly double _heightM;

    public WholeFlightWayHome(Sortie sortie, FlightModel model)
    {
        _sortie = sortie;
        _model = model;
        var approach = sortie.Segments.LastOrDefault(IsAwayAndMoving, sortie.Segments[0]);
        _heightM = WholeFlight.HeightM(sortie, model.Terrain, approach.To);

        bool IsAwayAndMoving(SortieSegment segment) =>
            segment is { Phase: SortiePhase.Work or SortiePhase.Return, LengthM: > 0 }
            && Math.Max(segment.From.Place.DistanceTo(Home), segment.To.Place.DistanceTo(Home)) > NearHomeM;
    }

    private Point Home => _sortie.Start.Place;

    /// <summary>
    /// All the energy from take-off to landing, if the UAV turns back at a time. It is infinite if the wind or the terrain
    /// does not allow that way home, or if the ground beneath it is not known.
    /// </summary>
    public double TotalJ(double turnS)
    {
        var segment = _sortie.Segments.LastOrDefault(segment => segment.From.TimeS <= turnS, _sortie.Segments[0]);
        var point = _sortie.At(turnS);
        var speedMps = double.Lerp(segment.StartMps, segment.EndMps, (turnS - segment.From.TimeS) / segment.DurationS);
        var direction = new Arc(segment.From.Place, segment.Direction, segment.CurvaturePerM)
            .DirectionAt(point.DistanceM - segment.From.DistanceM);
        if (!_model.Airframe.CanHover)
        {
            return point.EnergyJ + FlightHomeJ(point, direction, speedMps);
        }

        // A multirotor brakes along its path first. That takes it as far as half of the time would at its present speed.
        var brakingS = speedMps / _model.AccelerationMps2;
        var brakingW = Math.Max(_model.PowerW(default), _model.PowerW(direction * speedMps));
        var rest = _sortie.At(turnS + (brakingS / 2));
        var climbJ = _model.WeightN * Math.Max(0, speedMps > 0 ? rest.AltitudeM - point.AltitudeM : 0);
        return point.EnergyJ + (brakingS * brakingW) + climbJ + FlightHomeJ(rest, direction, speedMps: 0);
    }

    private double FlightHomeJ(SortiePoint from, Point direction, double speedMps)
    {
        try
        {
            var flight = new SortieBuilder(_model, from.Place) { Phase = SortiePhase.Return };
            var heightM = WholeFlight.HeightM(_sortie, _model.Terrain, from);
            flight.ClimbInPlace(heightM, durationS: 0, energyJ: 0);
            flight.SetCourse(direction, speedMps);
            flight.FlyStraight(Home, from.Place.DistanceTo(Home) > NearHomeM ? _heightM : heightM);
            flight.Climb(flight.AltitudeOverM(Home, heightM: 0));
            return flight.Now.EnergyJ;
        }
        catch (Exception failure) when (failure is InfeasibleException or TerrainGapException)
        {
            return double.PositiveInfinity;
        }
    }
}
