// One UAV's look ahead. Its targets go on at their reported velocities. A trial flight chases one of them until its work is
// done, then the next best, and serves the best in range all the way. Its value is the worth of that work less the weight of its
// energy, and each step counts for less than the one before. A plan costs targets × steps vector operations.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

internal sealed class TrialFlights
{
    private const int None = TargetLanes.None;
    private const int Steps = 10;
    private const double WorkS = 3;
    private const double Discount = 0.87;

    private readonly OffloadMission _mission;
    private readonly Uav _uav;
    private readonly Point _start;
    private readonly TargetLanes _targets;
    private readonly double[] _endsS;
    private readonly double _slowestMps;
    private readonly int _count;

    public TrialFlights(OffloadMission mission, Uav uav, UavBriefing briefing, double firstStepS)
    {
        (_mission, _uav, _start, _count) = (mission, uav, briefing.Place, briefing.Targets.Length);
        _slowestMps = uav.Airframe.CanHover ? 0 : Math.Min(uav.Airframe.LeastPowerSpeedMps, uav.MaxSpeedMps);

        // The horizon leaves time to work after reaching the best target, however far that is.
        var horizonS = WorkS + (2 * Math.Max(0, _start.DistanceTo(briefing.Targets[0].Place) - uav.RangeM) / uav.MaxSpeedMps);
        var leftS = Forecast.LeftS(mission, briefing.Slot);
        _endsS = [.. Enumerable.Range(0, Steps)
            .Select(step => Math.Max(step + 1, Math.Pow(horizonS / firstStepS, step / (Steps - 1.0))))
            .Select(firstSteps => Math.Min(leftS, firstSteps * firstStepS)).Distinct()];
        _targets = new TargetLanes(mission, uav, _start, briefing.Targets, _endsS);
    }

    public Course Best()
    {
        var (bestValue, bestTarget, bestMps) = (Fly(None, 0), None, 0.0);
        var (cruiseMps, topMps) = (Math.Min(_uav.Airframe.CruiseSpeedMps, _uav.MaxSpeedMps), _uav.MaxSpeedMps);
        for (var target = 0; target < _count; target++)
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

        var way = bestTarget == None ? default : Chase(default, bestTarget, 0, bestMps);
        return new Course(_start + way, way.LengthM / _endsS[0]);

        void Try(int target, double speedMps)
        {
            var value = Fly(target, speedMps);
            (bestValue, bestTarget, bestMps) = value > bestValue ? (value, target, speedMps) : (bestValue, bestTarget, bestMps);
        }
    }

    private double LengthS(int step) => _endsS[step] - (step == 0 ? 0 : _endsS[step - 1]);

    // Makes for the first place where the target can be met.
    private Point Chase(Point from, int target, int step, double speedMps)
    {
        var (meeting, nowS) = (step, _endsS[step] - LengthS(step));
        while (meeting + 1 < _endsS.Length && speedMps * (_endsS[meeting] - nowS) is var reachM
            && from.SquaredDistanceTo(_targets.PlaceOf(target, meeting)) > reachM * reachM)
        {
            meeting++;
        }

        return from.Toward(_targets.PlaceOf(target, meeting), speedMps * LengthS(step));
    }

    private double Fly(int target, double speedMps)
    {
        _targets.Restart();
        var fullSpeedW = PowerW(speedMps);
        var (place, value, discount) = (default(Point), 0.0, 1.0);
        for (var step = 0; step < _endsS.Length; step++, discount *= Discount)
        {
            target = target == None || !_targets.IsDone(target) ? target : _targets.BestFrom(place, step);
            var (from, lengthS) = (place, LengthS(step));
            place = target == None ? place : Chase(place, target, step, speedMps);
            var flownMps = from.DistanceTo(place) / lengthS;
            var energyJ = (flownMps >= 0.999 * speedMps ? fullSpeedW : PowerW(flownMps)) * lengthS;
            value += discount * (_targets.Serve(place, step, lengthS) - (_mission.EnergyWeightBytesPerJ * energyJ));
        }

        return value;
    }

    // One that cannot hover weaves at its speed of least power.
    private double PowerW(double speedMps) => _uav.Airframe.PowerW(Math.Max(speedMps, _slowestMps));
}
