// Problem: where a fixed wing goes, and when, as its autopilot flies a list of items.
// Idea: a point mass in steady wind. It banks toward a point some seconds ahead on its line or circle (Park, Deyst and How
//       2004), and its bank, airspeed and altitude each follow their targets with a lag.
// Cost: four steps for each second of flight.

using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Flight.FixedWings;

/// <summary>A model of a fixed wing under its autopilot.</summary>
internal sealed class FixedWingModel
{
    public const double StepS = 0.25;

    private const double MaxFlightS = 48 * 3600;
    private const double SpeedingMps2 = 2;
    private const double SpeedLagS = 2;
    private const double BankLagS = 0.6;
    private const double AltitudeLagS = 2;
    private const double ClimbMps = 4;
    private const double SinkMps = 3;
    private const double SteeringGain = 2.25;

    // A circle ends within this of its altitude, and within this angle of the heading for the next item.
    private const double SameAltitudeM = 5;
    private const double LinedUpRadians = Math.PI / 18;

    private readonly FixedWingLimits _limits;
    private readonly FixedWingHabits _habits;
    private readonly List<FixedWingFix> _fixes = [];
    private Point _place;
    private Point _heading;
    private double _altitudeM;
    private double _airspeedMps;
    private double _leftwardMps2;
    private double _distanceM;
    private double _energyJ;

    private FixedWingModel(FixedWingLimits limits, FixedWingHabits habits, Point home)
    {
        _limits = limits;
        _habits = habits;
        _place = home;
    }

    private Point VelocityMps => (_heading * _airspeedMps) + _limits.Model.WindMps;

    private double LookAheadM => _habits.LookAheadS * Math.Max(1, VelocityMps.LengthM);

    /// <param name="items">From a take-off to a landing, which is at the place of the take-off.</param>
    /// <exception cref="InfeasibleException">The flight lasts more than two days.</exception>
    public static FixedWingTrack Fly(IReadOnlyList<FixedWingItem> items, FixedWingLimits limits, FixedWingHabits habits)
    {
        var plane = new FixedWingModel(limits, habits, home: items[^1].Place);
        plane.TakeOff(items[0]);
        for (var index = 1; index < items.Count; index++)
        {
            var item = items[index];
            var before = items[index - 1];
            if (item.Action is FixedWingAction.Loiter or FixedWingAction.CircleToAltitude)
            {
                plane.Circle(item, items[index + 1].Place);
            }
            else
            {
                var from = before.Action == FixedWingAction.Waypoint ? before.Place : plane._place;
                plane.FollowLine(from, before.AltitudeM, item);
            }
        }

        return new FixedWingTrack(plane._fixes, plane._distanceM, plane._energyJ);
    }

    private void TakeOff(FixedWingItem item)
    {
        _heading = Bearings.Unit(item.Place - _place);
        _airspeedMps = item.AirspeedMps;
        while (_altitudeM < item.AltitudeM)
        {
            Step(item, leftwardMps2: 0, altitudeM: double.PositiveInfinity);
        }
    }

    private void FollowLine(Point from, double fromAltitudeM, FixedWingItem item)
    {
        var direction = Bearings.Unit(item.Place - from);
        var lengthM = from.DistanceTo(item.Place);
        while (_place.DistanceTo(item.Place) > item.RadiusM && (_place - from).Dot(direction) < lengthM)
        {
            // It closes on the line at no more than 45°.
            var leftM = (_place - from).Dot(Bearings.Left(direction));
            var closing = Math.Asin(Math.Clamp(leftM / LookAheadM, -Math.Sqrt(0.5), Math.Sqrt(0.5)));
            var aheadM = (_place - from).Dot(direction) + (AltitudeLagS * VelocityMps.LengthM);
            var altitudeM = double.Lerp(fromAltitudeM, item.AltitudeM, Math.Clamp(aheadM / lengthM, 0, 1));
            Step(item, SteeringMps2(Arc.Rotated(direction, -closing)), altitudeM);
        }
    }

    private void Circle(FixedWingItem item, Point next)
    {
        var isLoiter = item.Action == FixedWingAction.Loiter;
        var givenRadiusM = isLoiter ? _habits.LoiterRadiusM ?? item.RadiusM : item.RadiusM;
        var radiusM = givenRadiusM * _habits.RadiusShare;
        while (_place.DistanceTo(item.Place) > radiusM + (LookAheadM / 2))
        {
            StepAround(item, radiusM);
        }

        var laps = _habits.LostLaps;
        while (isLoiter ? laps < item.Laps : Math.Abs(_altitudeM - item.AltitudeM) > SameAltitudeM)
        {
            var turn = StepAround(item, radiusM);
            laps += _limits.CountsLaps ? turn / Math.Tau : StepS * item.Laps / Math.Max(StepS, item.LoiterS);
        }

        // No heading on the circle leads to a place inside it. A plane that is blown about gives up after two laps.
        var turned = 0.0;
        while (next.DistanceTo(item.Place) > radiusM && turned < 2 * Math.Tau && !IsLinedUp(item, radiusM, next))
        {
            turned += Math.Abs(StepAround(item, radiusM));
        }
    }

    private bool IsLinedUp(FixedWingItem item, double radiusM, Point next)
    {
        var outward = Bearings.Unit(_place - item.Place);
        var tangent = Bearings.Left(outward) * (item.TurnsLeft ? 1 : -1);
        return Math.Abs(Arc.TurnBetween(tangent, next - (item.Place + (outward * radiusM)))) <= LinedUpRadians;
    }

    // Returns the angle by which the step went round the centre, in the circle's own direction.
    private double StepAround(FixedWingItem item, double radiusM)
    {
        var side = item.TurnsLeft ? 1 : -1;
        var outward = Bearings.Unit(_place - item.Place);
        var tangent = Bearings.Left(outward) * side;
        var awayM = _place.DistanceTo(item.Place);
        var closing = Math.Asin(Math.Clamp((awayM - radiusM) / LookAheadM, -1, 1));
        var aroundMps = Math.Max(0, VelocityMps.Dot(tangent));
        var inwardMps2 = aroundMps * aroundMps / Math.Max(radiusM / 2, awayM);
        Step(item, (side * inwardMps2) + SteeringMps2(Arc.Rotated(tangent, side * closing)), item.AltitudeM);
        return side * Arc.TurnBetween(outward, _place - item.Place);
    }

    // The acceleration to the left that brings the course over the ground round to a direction.
    private double SteeringMps2(Point course)
    {
        var turn = Math.Clamp(Arc.TurnBetween(VelocityMps, course), -Math.PI / 2, Math.PI / 2);
        return SteeringGain * VelocityMps.Dot(VelocityMps) / LookAheadM * Math.Sin(turn);
    }

    private void Step(FixedWingItem item, double leftwardMps2, double altitudeM)
    {
        if (_fixes.Count * StepS > MaxFlightS)
        {
            throw new InfeasibleException(
                $"At the airspeeds that its autopilot takes, the fixed wing is still at ({_place.XM:0}, {_place.YM:0}) m "
                + $"after {MaxFlightS / 3600} hours. Split the mission.");
        }

        var model = _limits.Model;
        var maxTurnMps2 = model.TurnAccelerationMps2;
        _leftwardMps2 += (Math.Clamp(leftwardMps2, -maxTurnMps2, maxTurnMps2) - _leftwardMps2) * StepS / BankLagS;
        _heading = Arc.Rotated(_heading, _leftwardMps2 / _airspeedMps * StepS);

        var lackingMps = (item.AirspeedMps * _habits.SpeedShare) - _airspeedMps;
        _airspeedMps += Math.Clamp(lackingMps / SpeedLagS, -_habits.SlowingMps2, SpeedingMps2) * StepS;
        var climbM = Math.Clamp((altitudeM - _altitudeM) / AltitudeLagS, -SinkMps, ClimbMps) * StepS;

        _place += VelocityMps * StepS;
        _altitudeM += climbM;
        _distanceM += VelocityMps.LengthM * StepS;
        _energyJ += (model.PowerW(VelocityMps) * StepS) + (model.WeightN * Math.Max(0, climbM));
        _fixes.Add(new FixedWingFix(_place, _altitudeM, item));
    }
}
