// One UAV's look ahead. Its targets go on at their reported velocities. A trial flight chases one of them until its work is
// done, then the next best, and serves the best in range all the way. Its value is the worth of that work less the weight of its
// energy, and each step counts for less than the one before. A plan costs targets² × steps.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Policies;

internal sealed class TrialFlights
{
    private const int None = -1;
    private const int Steps = 10;
    private const double WorkS = 3;
    private const double Discount = 0.87;

    private readonly OffloadMission _mission;
    private readonly Uav _uav;
    private readonly Point _start;
    private readonly OffloadRequest[] _targets;
    private readonly RateCurve _rates;
    private readonly double[] _endsS, _leftBytes;
    private readonly Point[] _places;

    public TrialFlights(OffloadMission mission, Uav uav, UavBriefing briefing, double firstStepS)
    {
        (_mission, _uav, _start, _rates) = (mission, uav, briefing.Place, mission.Radio.Rates);
        (_targets, _leftBytes) = (briefing.Targets, new double[briefing.Targets.Length]);

        // The horizon leaves time to work after reaching the best target, however far that is.
        var horizonS = WorkS + (2 * Math.Max(0, _start.DistanceTo(_targets[0].Place) - uav.RangeM) / uav.MaxSpeedMps);
        var leftS = Forecast.LeftS(mission, briefing.Slot);
        _endsS = [.. Enumerable.Range(0, Steps)
            .Select(step => Math.Max(step + 1, Math.Pow(horizonS / firstStepS, step / (Steps - 1.0))))
            .Select(firstSteps => Math.Min(leftS, firstSteps * firstStepS)).Distinct()];
        _places = [.. _endsS.SelectMany(_ => _targets, (afterS, target) => Forecast.PlaceOf(mission, target, afterS))];
    }

    public Course Best()
    {
        var (bestValue, bestTarget, bestMps) = (Fly(None, 0), None, 0.0);
        var (cruiseMps, topMps) = (Math.Min(_uav.Airframe.CruiseSpeedMps, _uav.MaxSpeedMps), _uav.MaxSpeedMps);
        for (var target = 0; target < _targets.Length; target++)
        {
            Try(target, cruiseMps);
            Try(target, topMps);
        }

        if (bestTarget != None)
        {
            Try(bestTarget, double.Lerp(cruiseMps, topMps, 1.0 / 3));
            Try(bestTarget, double.Lerp(cruiseMps, topMps, 2.0 / 3));
            Try(bestTarget, Math.Min(_uav.Airframe.LeastPowerSpeedMps, topMps));
        }

        var goal = bestTarget == None ? _start : Chase(_start, bestTarget, 0, bestMps);
        return new Course(goal, _start.DistanceTo(goal) / _endsS[0]);

        void Try(int target, double speedMps)
        {
            var value = Fly(target, speedMps);
            (bestValue, bestTarget, bestMps) = value > bestValue ? (value, target, speedMps) : (bestValue, bestTarget, bestMps);
        }
    }

    private Point PlaceOf(int target, int step) => _places[(step * _targets.Length) + target];

    private double LengthS(int step) => _endsS[step] - (step == 0 ? 0 : _endsS[step - 1]);

    // Makes for the first place where the target can be met.
    private Point Chase(Point from, int target, int step, double speedMps)
    {
        var (meeting, nowS) = (step, _endsS[step] - LengthS(step));
        while (meeting + 1 < _endsS.Length && from.DistanceTo(PlaceOf(target, meeting)) > speedMps * (_endsS[meeting] - nowS))
        {
            meeting++;
        }

        return from.Toward(PlaceOf(target, meeting), speedMps * LengthS(step));
    }

    private double Fly(int target, double speedMps)
    {
        for (var at = 0; at < _targets.Length; at++)
        {
            _leftBytes[at] = _targets[at].NeedBytes > 0 ? _targets[at].NeedBytes : _targets[at].ResidualBytes;
        }

        var (place, value, discount) = (_start, 0.0, 1.0);
        for (var step = 0; step < _endsS.Length; step++, discount *= Discount)
        {
            target = target == None || _leftBytes[target] > 0 ? target : BestFrom(place, step, double.PositiveInfinity).Target;
            var (from, lengthS) = (place, LengthS(step));
            place = target == None ? place : Chase(place, target, step, speedMps);
            var energyJ = PowerW(from.DistanceTo(place) / lengthS) * lengthS;
            value += discount * (Serve(place, step) - (_mission.EnergyWeightBytesPerJ * energyJ));
        }

        return value;
    }

    private double PowerW(double speedMps) => _uav.Airframe.PowerW(
        _uav.Airframe.CanHover ? speedMps : Math.Max(speedMps, Math.Min(_uav.Airframe.LeastPowerSpeedMps, _uav.MaxSpeedMps)));

    private double Serve(Point place, int step)
    {
        var value = 0.0;
        for (var leftS = LengthS(step); leftS > 1e-9
            && BestFrom(place, step, _uav.RangeM) is (not None and var target, var bytesPerS);)
        {
            var bytes = Math.Min(_leftBytes[target], bytesPerS * leftS);
            (_leftBytes[target], leftS) = (_leftBytes[target] - bytes, leftS - (bytes / bytesPerS));
            value += bytes * _targets[target].Weight;
        }

        return value;
    }

    private (int Target, double BytesPerS) BestFrom(Point place, int step, double rangeM)
    {
        var (best, bestBytesPerS, bestValue) = (None, 0.0, 0.0);
        for (var target = 0; target < _targets.Length; target++)
        {
            var squaredM2 = place.SquaredDistanceTo(PlaceOf(target, step));
            if (_leftBytes[target] > 0 && squaredM2 <= rangeM * rangeM)
            {
                var bytesPerS = _rates.BytesPerS(Math.Max(1, squaredM2 + (_uav.AltitudeM * _uav.AltitudeM)))
                    - (_targets[target].LocalBytes / _mission.SlotS);
                var value = bytesPerS * _targets[target].Weight;
                (best, bestBytesPerS, bestValue) = value > bestValue
                    ? (target, bytesPerS, value)
                    : (best, bestBytesPerS, bestValue);
            }
        }

        return (best, bestBytesPerS);
    }
}
