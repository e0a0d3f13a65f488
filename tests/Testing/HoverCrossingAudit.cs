using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Testing;

/// <summary>
/// Checks the crossings of a real hover tour. It takes the sortie as a claim, and holds it to the result's times and to the
/// mission's raw limits and power curve.
/// </summary>
internal sealed class HoverCrossingAudit(HoverMission mission, HoverResult result, Action<bool, string> require)
{
    private const double Rounding = 1e-6;

    // The planner integrates power over a change of speed from five points.
    private const double EnergyToleranceShare = 3e-3;
    private const int SampleCount = 200;

    // The documented figures.
    private const double MaxHopM = 10;
    private const double DefaultTransitM = 30;
    private const double MaxDipM = 2.75;
    private const double DefaultClimbMps = 1.5;
    private const double HoverWPerN = 8.4;

    private readonly Sortie _sortie = HoverSortie.Of(mission, result);
    private readonly Airframe _airframe = mission.Uav.Airframe;
    private readonly FlightConditions _conditions = mission.Conditions;

    private double WindMps => _conditions.Wind?.SpeedMps ?? 0;

    private double ClimbMps => _conditions.ClimbRateMps ?? DefaultClimbMps;

    private double WeightN => _airframe.PowerW(0) / HoverWPerN;

    /// <summary>Checks the flight between two hovers, and returns each span of it with its mean power.</summary>
    public List<(double StartS, double EndS, double PowerW)> Check(Point from, double leaveS, HoverStop stop)
    {
        RequireHover(from, leaveS, $"wrong flight time from the stop before {stop.Point}");
        RequireHover(stop.Place, stop.ArriveS, $"wrong flight time to {stop.Point}");
        var transitM = mission.Uav.TransitAltitudeM ?? Math.Max(DefaultTransitM, mission.Uav.AltitudeM);
        var heightM = from.DistanceTo(stop.Place) > MaxHopM ? transitM : mission.Uav.AltitudeM;
        var segments = _sortie.Segments
            .Where(segment => segment.From.TimeS >= leaveS - Rounding && segment.To.TimeS <= stop.ArriveS + Rounding)
            .Where(segment => segment.DurationS > Rounding)
            .ToList();
        var flyingS = segments.Sum(segment => segment.DurationS);
        require(Math.Abs(flyingS - (stop.ArriveS - leaveS)) <= 10 * Rounding, $"wrong flight time to {stop.Point}");

        var speedMps = 0.0;
        foreach (var segment in segments)
        {
            require(Math.Abs(segment.StartMps - speedMps) <= 1e-4 || IsInstant, $"a jump in speed before {stop.Point}");
            CheckSegment(segment, heightM, stop.Point);
            speedMps = segment.EndMps;
        }

        require(speedMps <= 1e-4 || IsInstant, $"not at rest at {stop.Point}");
        return segments.ConvertAll(segment => (segment.From.TimeS, segment.To.TimeS, EnergyJ(segment) / segment.DurationS));
    }

    private bool IsInstant => double.IsInfinity(MaxAccelerationMps2);

    private double MaxAccelerationMps2 => Math.Min(
        _conditions.AccelerationMps2 ?? double.PositiveInfinity,
        _conditions.Autopilot switch { Autopilot.Ardupilot => 2.5, Autopilot.Px4 => 3, _ => double.PositiveInfinity });

    private static double EnergyJ(SortieSegment segment) => segment.To.EnergyJ - segment.From.EnergyJ;

    private double HeightM(SortiePoint point) => _conditions.Terrain is { } terrain
        ? point.AltitudeM + terrain.ElevationM(result.Tour.Start) - terrain.ElevationM(point.Place)
        : point.AltitudeM;

    private void RequireHover(Point place, double timeS, string fault)
    {
        var point = _sortie.At(timeS);
        require(point.Place.DistanceTo(place) <= Rounding && Math.Abs(HeightM(point) - mission.Uav.AltitudeM) <= Rounding, fault);
    }

    private void CheckSegment(SortieSegment segment, double heightM, string stop)
    {
        var climbM = segment.To.AltitudeM - segment.From.AltitudeM;
        var topMps = Math.Max(segment.StartMps, segment.EndMps);
        if (segment.LengthM == 0)
        {
            var climbJPerM = _conditions.ClimbJPerM ?? ((_airframe.PowerW(WindMps) / ClimbMps) + (WeightN / 2));
            require(Math.Abs(Math.Abs(climbM) - (ClimbMps * segment.DurationS)) <= Rounding, $"wrong climb rate before {stop}");
            require(Math.Abs(EnergyJ(segment) - (climbJPerM * Math.Abs(climbM))) <= 1e-3, $"wrong climb energy before {stop}");
            return;
        }

        var accelerationMps2 = Math.Abs(segment.EndMps - segment.StartMps) / segment.DurationS;
        require(accelerationMps2 <= MaxAccelerationMps2 + 1e-4, $"too much acceleration before {stop}");
        require(Math.Abs(climbM) / segment.LengthM * topMps <= ClimbMps + Rounding, $"too steep a climb before {stop}");
        require(_conditions.Autopilot != Autopilot.Px4 || topMps <= 12 + Rounding, $"too fast for PX4 before {stop}");

        var fromRadians = double.DegreesToRadians(_conditions.Wind?.FromDeg ?? 0);
        var direction = (segment.To.Place - segment.From.Place) * (1 / segment.From.Place.DistanceTo(segment.To.Place));
        var energyJ = WeightN * Math.Max(0, climbM);
        for (var sample = 0; sample < SampleCount; sample++)
        {
            var share = (sample + 0.5) / SampleCount;
            var groundMps = double.Lerp(segment.StartMps, segment.EndMps, share);
            var airspeedMps = double.Hypot(
                (direction.XM * groundMps) + (WindMps * Math.Sin(fromRadians)),
                (direction.YM * groundMps) + (WindMps * Math.Cos(fromRadians)));
            var point = _sortie.At(segment.From.TimeS + (share * segment.DurationS));
            require(airspeedMps <= _airframe.MaxSpeedMps + Rounding, $"too much airspeed before {stop}");
            require(HeightM(point) >= heightM - (_conditions.Terrain is null ? Rounding : MaxDipM), $"too low before {stop}");
            require(HeightM(point) > 0, $"under the ground before {stop}");
            energyJ += _airframe.PowerW(airspeedMps) * segment.DurationS / SampleCount;
        }

        require(Math.Abs(EnergyJ(segment) - energyJ) <= EnergyToleranceShare * energyJ, $"wrong flight energy before {stop}");
    }
}
