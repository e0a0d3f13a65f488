namespace Fleet.Planning.Flight.Autopilots;

/// <summary>
/// A straight leg as ArduPilot shapes it, from rest to rest: a start, perhaps a change of speed, a steady part and a stop.
/// Its times count from its own start.
/// </summary>
internal sealed class ArdupilotLeg
{
    private const double AccelerationMps2 = 2.5;
    private const double VerticalAccelerationMps2 = 1;
    private const double ClimbMps = 2.5;
    private const double DescentMps = 1.5;

    // ArduPilot drops a change of speed unless the steady part lasts this long.
    private const double ChangeNeedsS = 12 * SpeedRamp.JerkRiseS;

    // Within this share of that time, the real autopilot may decide either way.
    private const double CloseShare = 0.12;

    private readonly double _limitMps2;
    private SpeedRamp _start;
    private SpeedRamp _change;
    private SpeedRamp _stop;
    private double _changeStartS;

    public ArdupilotLeg(SpaceVector move, double speedMps)
    {
        LengthM = move.Length;
        Direction = move.Unit;
        _limitMps2 = Along(AccelerationMps2, VerticalAccelerationMps2);
        ShapeFor(speedMps);
    }

    public double LengthM { get; }

    public SpaceVector Direction { get; }

    /// <summary>The speed along the leg that was asked for. A short leg does not reach it.</summary>
    public double LimitMps { get; private set; }

    /// <summary>Whether the real autopilot may treat this leg's change of speed otherwise.</summary>
    public bool IsCloseCall { get; private set; }

    /// <summary>When the starting acceleration begins to fall.</summary>
    public double TurnInS => _start.FallStartS;

    public double SteadyStartS => _changeStartS + _change.DurationS;

    public double StopStartS { get; private set; }

    public double DurationS => StopStartS + _stop.DurationS;

    /// <summary>How far along the leg it is at a time, which may be before its start or after its end.</summary>
    public double DistanceM(double timeS)
    {
        if (timeS <= 0)
        {
            return 0;
        }

        if (timeS >= DurationS)
        {
            return LengthM;
        }

        if (timeS <= _changeStartS)
        {
            return _start.DistanceM(timeS);
        }

        return timeS <= StopStartS
            ? _start.DistanceM(_changeStartS) + _change.DistanceM(timeS - _changeStartS)
            : LengthM - _stop.LengthM + _stop.DistanceM(timeS - StopStartS);
    }

    /// <summary>Takes a new speed at a time. Once the leg has begun, the change is late, and may be partial or lost.</summary>
    public void ChangeSpeed(double speedMps, double timeS)
    {
        var limitMps = LimitFor(speedMps);
        if (limitMps == LimitMps || timeS >= StopStartS)
        {
            LimitMps = limitMps;
            return;
        }

        if (timeS == 0)
        {
            ShapeFor(speedMps);
            return;
        }

        // What is left of the time at peak acceleration can be cut.
        LimitMps = limitMps;
        var cuttableS = _start.FallStartS - Math.Max(timeS, _start.RiseS);
        if (cuttableS > 0 && limitMps < _start.ToMps)
        {
            _start = new SpeedRamp(0, Math.Max(limitMps, _start.ToMps - (_limitMps2 * cuttableS)), _limitMps2);
        }

        _changeStartS = Math.Max(timeS, _start.DurationS);
        var steadyM = LengthM - _start.DistanceM(_changeStartS) - _start.LengthM;
        Finish(SpeedAfterChangeMps(_start.ToMps, steadyM));
    }

    private double SpeedAfterChangeMps(double fromMps, double steadyM)
    {
        var steadyShare = steadyM / fromMps / ChangeNeedsS;
        if (LimitMps < fromMps)
        {
            // In doubt the slow-down is taken to be lost, which leaves the nodes the least time.
            IsCloseCall = Math.Abs(steadyShare - 1) < CloseShare;
            return steadyShare < 1 + CloseShare
                ? fromMps
                : fromMps - (SpeedRamp.ReachableMps(LimitMps, fromMps, _limitMps2, steadyM / 2) - LimitMps);
        }

        return steadyShare <= 1
            ? fromMps
            : SpeedRamp.ReachableMps(fromMps, Math.Min(LimitMps, steadyM / ChangeNeedsS), _limitMps2, steadyM / 2);
    }

    private void ShapeFor(double speedMps)
    {
        LimitMps = LimitFor(speedMps);
        var topMps = LengthM > 0 ? SpeedRamp.ReachableMps(0, LimitMps, _limitMps2, LengthM / 2) : 0;
        _start = new SpeedRamp(0, topMps, _limitMps2);
        _changeStartS = _start.DurationS;
        Finish(topMps);
    }

    private void Finish(double steadyMps)
    {
        _change = new SpeedRamp(_start.ToMps, steadyMps, _limitMps2);
        _stop = new SpeedRamp(steadyMps, 0, _limitMps2);
        var steadyM = LengthM - _start.DistanceM(_changeStartS) - _change.LengthM - _stop.LengthM;
        StopStartS = SteadyStartS + (steadyM > 0 ? steadyM / steadyMps : 0);

        // A change that leaves too little room to stop in.
        IsCloseCall |= steadyM < -1;
    }

    private double LimitFor(double speedMps) => Along(speedMps, Direction.Up > 0 ? ClimbMps : DescentMps);

    // The limit along the leg that keeps to a level limit and a vertical one.
    private double Along(double level, double vertical) =>
        LengthM > 0 ? Math.Min(level / Direction.LevelLength, vertical / Math.Abs(Direction.Up)) : level;
}
