using System.Collections.Immutable;
using Fleet.Planning.Flight.Paths;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Flight.Sorties;

/// <summary>Writes a sortie from the ground onward, one manoeuvre at a time, each as the airframe can fly it.</summary>
internal sealed class SortieBuilder
{
    // A move that is shorter than this is not flown.
    private const double SamePlaceM = 1e-6;

    private readonly FlightModel _model;
    private readonly double _takeOffElevationM;
    private readonly List<SortieSegment> _segments = [];

    // Where the UAV was heading at the end of its last run, and how fast. A fixed wing flies on from that.
    private Point _direction = new(1, 0);
    private double _speedMps;

    public SortieBuilder(FlightModel model, Point takeOffPlace)
    {
        _model = model;
        _takeOffElevationM = model.Terrain?.ElevationM(takeOffPlace) ?? 0;
        Now = new SortiePoint(TimeS: 0, takeOffPlace, AltitudeM: 0, EnergyJ: 0, DistanceM: 0);
    }

    /// <summary>The UAV at the end of what has been written.</summary>
    public SortiePoint Now { get; private set; }

    /// <summary>The phase of the manoeuvres that follow. Going from take-off to work sets the clock to 0.</summary>
    public SortiePhase Phase
    {
        get;
        set
        {
            if (field == SortiePhase.TakeOff && value != SortiePhase.TakeOff)
            {
                RestartClock();
            }

            field = value;
        }
    }

    /// <summary>The altitude above the take-off place that is a height above the ground at a place.</summary>
    public double AltitudeOverM(Point place, double heightM) =>
        heightM + (_model.Terrain?.ElevationM(place) ?? 0) - _takeOffElevationM;

    /// <summary>Says how a fixed wing is moving, for a flight that is written from a place in the air.</summary>
    public void SetCourse(Point direction, double speedMps)
    {
        _direction = direction;
        _speedMps = speedMps;
    }

    /// <summary>
    /// Climbs or descends straight to an altitude above the take-off place. So does a fixed wing, whose real climb-out and
    /// approach depend on its airfield: it gains its flying speed at the top, and loses it there, at once.
    /// </summary>
    public void Climb(double altitudeM)
    {
        var heightM = Math.Abs(altitudeM - Now.AltitudeM);
        ClimbInPlace(altitudeM, heightM / _model.ClimbRateMps, heightM * _model.ClimbJPerM);
    }

    /// <summary>Changes altitude on the spot, in a time and for an energy that the caller has settled.</summary>
    public void ClimbInPlace(double altitudeM, double durationS, double energyJ)
    {
        var to = Now with { TimeS = Now.TimeS + durationS, AltitudeM = altitudeM, EnergyJ = Now.EnergyJ + energyJ };
        Add(to, new Arc(Now.Place, _direction, CurvaturePerM: 0), startMps: 0);
    }

    /// <summary>Stays in place.</summary>
    /// <param name="energyJ">All that the UAV spends in that time.</param>
    public void Hold(double durationS, double energyJ) => ClimbInPlace(Now.AltitudeM, durationS, energyJ);

    /// <summary>
    /// Climbs or descends to a height above the ground, and flies at that height to a place on the least energy. A multirotor
    /// flies from rest to rest. A fixed wing first turns toward the place.
    /// </summary>
    /// <exception cref="InfeasibleException">The wind or the terrain is too much for the airframe.</exception>
    public void FlyStraight(Point to, double heightAboveGroundM)
    {
        Climb(AltitudeOverM(Now.Place, heightAboveGroundM));
        if (Now.Place.DistanceTo(to) <= SamePlaceM)
        {
            return;
        }

        var shape = _model.Airframe.CanHover ? [DirectWay.Line(Now.Place, to, fromM: 0)] : TurnAndLine(to);
        var way = Phase == SortiePhase.Return ? "the way home" : $"the way from ({Now.Place.XM:0}, {Now.Place.YM:0}) m";
        var path = new FlyablePath(_model, shape, pathM => $"at {pathM:N0} m along {way}");
        var passage = _model.Airframe.CanHover
            ? new Passage(0, path.LengthM, EntryMps: 0, ExitMps: 0)
            : new Passage(0, path.LengthM, _speedMps, ExitMps: double.PositiveInfinity);
        foreach (var run in SpeedProfile.Fly(path, passage, SpeedProfile.Cruise))
        {
            Fly(run, heightAboveGroundM, run.EnergyJ(_model));
        }

        Now = Now with { Place = to };
    }

    /// <summary>Flies a run of a path that passes through the UAV's place, at a height above the path's ground.</summary>
    public void Fly(SpeedRun run, double heightAboveGroundM, double energyJ)
    {
        var piece = run.Piece;
        var to = new SortiePoint(
            Now.TimeS + run.DurationS,
            piece.PlaceAt(run.ToM),
            heightAboveGroundM + piece.GroundAtM(run.ToM) - _takeOffElevationM,
            Now.EnergyJ + energyJ,
            Now.DistanceM + (run.ToM - run.FromM));
        Add(to, piece.Arc.From(run.FromM - piece.FromM), run.StartMps);
        SetCourse(piece.DirectionAt(run.ToM), run.EndMps);
    }

    /// <summary>The sortie so far. One in which nothing takes time has a single segment that stays on the ground.</summary>
    public Sortie Build()
    {
        if (_segments.Count == 0)
        {
            var end = Now with { TimeS = Math.BitIncrement(Now.TimeS) };
            return new Sortie([new SortieSegment(SortiePhase.Work, Now, end, _direction, CurvaturePerM: 0, StartMps: 0)]);
        }

        return new Sortie(_segments.ToImmutableArray());
    }

    // A fixed wing first runs straight on to a ground speed that it can keep on every heading, and then turns.
    private List<PathPiece> TurnAndLine(Point to)
    {
        var intoWindMps = Math.Min(_speedMps, _model.Airframe.MaxSpeedMps - _model.WindMps.LengthM);
        var turnMps = Math.Max(intoWindMps, _model.Airframe.MinSpeedMps + _model.WindMps.LengthM);
        var squaredChange = Math.Max(turnMps * turnMps, _speedMps * _speedMps) - (intoWindMps * intoWindMps);
        var runOutM = squaredChange / (2 * _model.AccelerationMps2);
        var runOut = new Arc(Now.Place, _direction, CurvaturePerM: 0);

        // The margin keeps rounding from making the turn too tight for its own speed.
        return DirectWay.RunOutTurnAndLine(runOut, runOutM, to, _model.TurnRadiusM(1.001 * turnMps));
    }

    private void Add(SortiePoint to, Arc arc, double startMps)
    {
        if (to.TimeS > Now.TimeS + Sortie.SliverS)
        {
            _segments.Add(new SortieSegment(Phase, Now, to, arc.Direction, arc.CurvaturePerM, startMps));
        }

        Now = to;
    }

    private void RestartClock()
    {
        var offsetS = Now.TimeS;
        SortiePoint Shifted(SortiePoint point) => point with { TimeS = point.TimeS - offsetS };

        for (var index = 0; index < _segments.Count; index++)
        {
            _segments[index] = _segments[index] with { From = Shifted(_segments[index].From), To = Shifted(_segments[index].To) };
        }

        Now = Shifted(Now);
    }
}
