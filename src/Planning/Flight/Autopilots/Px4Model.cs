// PX4 1.16 in mission mode. At each instant it wants a velocity toward its waypoint: the speed that it was given, or less if
// it must brake for the corner there. It follows that wish within limits on acceleration and jerk. A waypoint is reached
// within 2 m, and a change of speed acts from then on. Corners are slow: about 6 m/s for a bend of 10°. O(1) for each step.

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>How PX4 flies a multirotor's mission with its default settings.</summary>
internal sealed class Px4Model : AutopilotModel
{
    private const double MaxSpeedMps = 12;

    private const double AccelerationMps2 = 3;
    private const double TurnAccelerationMps2 = 1.5;
    private const double JerkMps3 = 4;
    private const double ClimbMps = 3;
    private const double DescentMps = 1.5;
    private const double AcceptanceRadiusM = 2;
    private const double AcceptanceHeightM = 0.8;

    // While it heads farther than this from its waypoint, it gains no speed, and makes for a point of the leg a little ahead.
    private const double TurningCosine = 0.98;
    private const double TurningMinMps = 0.2;
    private const double LookAheadM = 5;

    // The aircraft lags while it gains speed, and PX4 then slows its clock. Measured in its simulator.
    private const double LagSPerMps = 0.04;
    private const double VerticalLagSPerMps = 0.25;

    private const double StepS = 0.1;
    private const int StepsPerFix = 4;

    // A velocity this near to the wanted one is steady, and a hold has settled after this long.
    private const double SteadyMps = 0.01;
    private const double SettledS = 6;

    // Take-off: the motors spool up, and the first metres are slow.
    private const double TakeOffDelayS = 5.3;
    private const double FirstHeightM = 18;
    private const double FirstClimbMps = 1.45;

    // Landing: a descent, a slow last part, and the time to notice the ground. Fitted to flights.
    private const double LandingDelayS = 8;
    private const double LandingMps = 1.28;
    private const double FinalHeightM = 7;
    private const double FinalDescentMps = 0.7;

    public override string Name => "PX4";

    public override int MaxItems => 500;

    public override double EdgeMarginS => 0.5;

    public override double UploadMarginShare => 0.02;

    public override double SlowDownM(double fromMps, double toMps) =>
        ((fromMps * fromMps) - (toMps * toMps)) / (2 * AccelerationMps2);

    public override double TakeOffS(double heightM) =>
        TakeOffDelayS + (Math.Min(heightM, FirstHeightM) / FirstClimbMps) + (Math.Max(0, heightM - FirstHeightM) / ClimbMps);

    public override double LandingS(double heightM) =>
        LandingDelayS + (Math.Max(0, heightM - FinalHeightM) / LandingMps) + (Math.Min(heightM, FinalHeightM) / FinalDescentMps);

    public override ModelFlight Fly(IReadOnlyList<MissionWaypoint> waypoints)
    {
        var aircraft = new Aircraft(waypoints[0].Position);
        for (var target = 0; target < waypoints.Count; target++)
        {
            var waypoint = waypoints[target];
            var stops = waypoint.HoldS > 0 || target == waypoints.Count - 1;
            var leg = new Leg(
                From: waypoints[Math.Max(0, target - 1)].Position,
                waypoint.Position,
                Next: stops ? waypoint.Position : waypoints[target + 1].Position,
                Math.Min(waypoint.SpeedMps, MaxSpeedMps),
                target);
            aircraft.FlyTo(leg);
            aircraft.Hold(leg, waypoint.HoldS);
        }

        return new ModelFlight(aircraft.Fixes);
    }

    // PX4 allows for this much delay before it brakes.
    private static double BrakingDelayS => 2 * AccelerationMps2 / JerkMps3;

    private static double BrakingM(double speedMps) => speedMps * ((speedMps / (2 * AccelerationMps2)) + BrakingDelayS);

    /// <summary>The speed from which it can brake to another within a distance.</summary>
    private static double ApproachMps(double distanceM, double finalMps)
    {
        var delayMps = AccelerationMps2 * BrakingDelayS;
        var squared = (delayMps * delayMps) + (2 * AccelerationMps2 * distanceM) + (finalMps * finalMps);
        return Math.Max(finalMps, Math.Sqrt(squared) - delayMps);
    }

    // PX4's limits hold for each axis apart.
    private static double LargestAxis(SpaceVector vector) =>
        Math.Max(Math.Max(Math.Abs(vector.East), Math.Abs(vector.North)), Math.Abs(vector.Up));

    /// <summary>The way to a waypoint. <c>Next</c> is the waypoint itself if the aircraft is to stop there.</summary>
    private sealed record Leg(SpaceVector From, SpaceVector To, SpaceVector Next, double SpeedMps, int Target)
    {
        private readonly SpaceVector _onward = Next - To;

        /// <summary>The speed at which it means to pass the waypoint, coming from a direction.</summary>
        public double CornerMps(SpaceVector toGo)
        {
            var onwardM = _onward.LevelLength;
            var toGoM = toGo.LevelLength;
            if (onwardM < AcceptanceRadiusM || toGoM == 0)
            {
                return 0;
            }

            var cosine = Math.Clamp(toGo.Level.Dot(_onward.Level) / (toGoM * onwardM), -1, 1);
            var halfAngleTangent = Math.Sqrt((1 + cosine) / (1 - cosine));
            var turnMps = Math.Sqrt(TurnAccelerationMps2 * AcceptanceRadiusM * halfAngleTangent);
            return Math.Min(turnMps, ApproachMps(onwardM, 0));
        }

        /// <summary>The vertical speed at which it means to pass the waypoint.</summary>
        public double PassingClimbMps(SpaceVector toGo)
        {
            if (_onward.Up == 0)
            {
                return 0;
            }

            var cosine = Math.Clamp(Profile(toGo).Dot(Profile(_onward)), -1, 1);
            return Math.Sqrt(AccelerationMps2 * AcceptanceHeightM * Math.Sqrt((1 + cosine) / (1 - cosine)));

            static SpaceVector Profile(SpaceVector move) => new SpaceVector(move.LevelLength, 0, move.Up).Unit;
        }

        public bool IsReachedAt(SpaceVector position) =>
            (To - position).LevelLength <= AcceptanceRadiusM && Math.Abs(To.Up - position.Up) <= AcceptanceHeightM;

        public bool IsPassedAt(SpaceVector position) => (To - position).Dot(To - From) <= 0;

        public SpaceVector PointAhead(SpaceVector position)
        {
            var direction = (To - From).Unit;
            var nearest = From + (direction * (position - From).Dot(direction));
            var asideM = (position - nearest).Length;
            return nearest + (direction * Math.Sqrt(Math.Max(0, (LookAheadM * LookAheadM) - (asideM * asideM))));
        }
    }

    private sealed class Aircraft(SpaceVector start)
    {
        private SpaceVector _position = start;
        private SpaceVector _velocity;
        private SpaceVector _acceleration;
        private double _timeS;
        private double _speedBeforeTurnMps;
        private int _stepsSinceFix;

        public List<ModelFix> Fixes { get; } = [new(0, start, 0)];

        public void FlyTo(Leg leg)
        {
            while (!leg.IsReachedAt(_position))
            {
                var wanted = WantedVelocity(leg);
                if (LargestAxis(wanted - _velocity) < SteadyMps && SteadyS(leg.To - _position) is > 1 and var steadyS)
                {
                    _velocity = wanted;
                    Skip(leg, steadyS);
                }
                else
                {
                    Step(leg, wanted);
                }
            }

            AddFix(leg);
        }

        public void Hold(Leg leg, double holdS)
        {
            var steps = (int)Math.Round(Math.Min(holdS, SettledS) / StepS);
            for (var step = 0; step < steps; step++)
            {
                Step(leg, WantedVelocity(leg));
            }

            if (holdS > SettledS)
            {
                _velocity = default;
                Skip(leg, holdS - SettledS);
            }

            AddFix(leg);
        }

        private SpaceVector WantedVelocity(Leg leg)
        {
            var toGo = leg.To - _position;
            var toGoM = toGo.LevelLength;
            var speedMps = _velocity.LevelLength;
            var isTurning = speedMps > TurningMinMps && toGoM > AcceptanceRadiusM && !leg.IsPassedAt(_position)
                && _velocity.Level.Dot(toGo.Level) < TurningCosine * speedMps * toGoM;

            var levelMps = Math.Min(leg.SpeedMps, ApproachMps(toGoM, leg.CornerMps(toGo)));
            if (isTurning)
            {
                levelMps = Math.Min(levelMps, Math.Max(_speedBeforeTurnMps, TurningMinMps));
            }
            else
            {
                _speedBeforeTurnMps = levelMps;
            }

            // The fastest velocity in the wanted direction that keeps to both limits.
            var limitMps = toGo.Up > 0 ? ClimbMps : DescentMps;
            var verticalMps = Math.Min(limitMps, ApproachMps(Math.Abs(toGo.Up), leg.PassingClimbMps(toGo)));
            var direction = (isTurning ? leg.PointAhead(_position) - _position : toGo).Unit;
            var wantedMps = double.Hypot(levelMps, verticalMps);
            if (wantedMps * direction.LevelLength > levelMps)
            {
                wantedMps = levelMps / direction.LevelLength;
            }

            if (wantedMps * Math.Abs(direction.Up) > Math.Max(verticalMps, SteadyMps))
            {
                wantedMps = Math.Max(verticalMps, SteadyMps) / Math.Abs(direction.Up);
            }

            return direction * wantedMps;
        }

        // How long it can fly on before it might have to brake.
        private double SteadyS(SpaceVector toGo)
        {
            var levelMps = _velocity.LevelLength;
            var verticalMps = Math.Abs(_velocity.Up);
            var brakingS = Math.Max(
                levelMps > 0 ? BrakingM(levelMps) / levelMps : 0,
                verticalMps > 0 ? BrakingM(verticalMps) / verticalMps : 0);
            return ((toGo.Length - AcceptanceRadiusM) / _velocity.Length) - brakingS;
        }

        private void Step(Leg leg, SpaceVector wanted)
        {
            // The most acceleration that the jerk can still take back before the wanted velocity is reached.
            const double JerkStepMps2 = JerkMps3 * StepS;
            var error = wanted - _velocity;
            var errorMps = LargestAxis(error);
            var revocableMps2 = Math.Sqrt((2 * JerkMps3 * errorMps) + (JerkStepMps2 * JerkStepMps2)) - JerkStepMps2;
            var aim = errorMps > 0 ? error * (Math.Min(AccelerationMps2, revocableMps2) / errorMps) : default;

            var change = aim - _acceleration;
            var acceleration = _acceleration + (change * Math.Min(1, JerkStepMps2 / LargestAxis(change)));
            var velocity = _velocity + ((_acceleration + acceleration) * (StepS / 2));
            _position += (_velocity + velocity) * (StepS / 2);
            _timeS += StepS
                + (LagSPerMps * Math.Max(0, velocity.LevelLength - _velocity.LevelLength))
                + (VerticalLagSPerMps * Math.Max(0, Math.Abs(velocity.Up) - Math.Abs(_velocity.Up)));
            _velocity = velocity;
            _acceleration = acceleration;
            if (++_stepsSinceFix == StepsPerFix)
            {
                AddFix(leg);
            }
        }

        private void Skip(Leg leg, double durationS)
        {
            AddFix(leg);
            _acceleration = default;
            _position += _velocity * durationS;
            _timeS += durationS;
            AddFix(leg);
        }

        private void AddFix(Leg leg)
        {
            _stepsSinceFix = 0;
            if (_timeS > Fixes[^1].TimeS)
            {
                Fixes.Add(new ModelFix(_timeS, _position, leg.Target));
            }
        }
    }
}
