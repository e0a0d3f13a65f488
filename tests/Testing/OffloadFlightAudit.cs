using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Testing;

/// <summary>
/// The part of <see cref="OffloadAudit"/> that checks one UAV's flight from its places alone: airspeed, acceleration, turns,
/// the fence, the landing and the battery.
/// </summary>
internal sealed class OffloadFlightAudit(
    OffloadMission mission, IReadOnlyList<OffloadFrame> frames, OffloadResult result, int index)
{
    // What rounding may add: to a distance or a speed; and to an acceleration, or a whole flight's joules or metres.
    private const double Slack = 1e-8;
    private const double FlightSlack = 1e-6;

    // A level turn at 45 degrees of bank.
    private const double BankedTurnMps2 = 9.80665;

    private readonly Uav _uav = mission.Uavs[index];
    private readonly UavState[] _states = [.. frames.Select(frame => frame.Uavs[index]), result.Uavs[index]];

    private int SlotCount => _states.Length - 1;

    /// <summary>The result's peak must be that of the frames, which do not show the last slot's move.</summary>
    public static IEnumerable<string> PeakViolations(
        OffloadMission mission, IReadOnlyList<OffloadFrame> frames, OffloadResult result)
    {
        var peakMps2 = mission.Uavs
            .Select((_, uav) => new OffloadFlightAudit(mission, frames, result, uav))
            .SelectMany(audit => Enumerable.Range(0, frames.Count - 1).Select(audit.AccelerationMps2))
            .DefaultIfEmpty()
            .Max();
        var isRight = Math.Abs(peakMps2 - result.PeakAccelerationMps2.Value) <= FlightSlack;

        // No frame shows how a fixed wing was flying before slot 0, so its first turn may be the peak.
        var mayBeFirstTurn = mission.Uavs.Any(uav => !uav.Airframe.CanHover)
            && result.PeakAccelerationMps2 > peakMps2 && result.PeakAccelerationMps2 <= BankedTurnMps2;
        if (!isRight && !mayBeFirstTurn)
        {
            yield return $"Peak: the result gives {result.PeakAccelerationMps2} m/s², but the frames {peakMps2}";
        }
    }

    public IEnumerable<string> Violations() =>
        [.. Enumerable.Range(0, SlotCount).SelectMany(SlotViolations), .. LandingViolations(), .. EnergyViolations()];

    private Point VelocityMps(int slot) =>
        slot < 0 ? default : (_states[slot + 1].Place - _states[slot].Place) * (1 / mission.SlotS);

    private double AirspeedMps(int slot)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(mission.Wind.FromDeg));
        var velocityMps = VelocityMps(slot);
        return double.Hypot(velocityMps.XM + (mission.Wind.SpeedMps * sin), velocityMps.YM + (mission.Wind.SpeedMps * cos));
    }

    /// <summary>As a slot begins. A multirotor starts and ends at rest, and a fixed wing at speed.</summary>
    private double AccelerationMps2(int slot) => _uav.Airframe.CanHover || (slot > 0 && _states[slot].IsAirborne)
        ? VelocityMps(slot).DistanceTo(VelocityMps(slot - 1)) / mission.SlotS
        : 0;

    private IEnumerable<string> SlotViolations(int slot)
    {
        if (!IsAllowedSpeed(slot))
        {
            yield return $"C4: UAV {index} flies at {AirspeedMps(slot)} m/s in slot {slot}";
        }

        if (AccelerationMps2(slot) > _uav.AccelerationMps2 + FlightSlack)
        {
            yield return $"Acceleration: UAV {index} needs {AccelerationMps2(slot)} m/s² in slot {slot}";
        }

        if (!_uav.Airframe.CanHover && AccelerationMps2(slot) > BankedTurnMps2 + FlightSlack)
        {
            yield return $"Turn: the fixed wing {index} needs {AccelerationMps2(slot)} m/s² in slot {slot}";
        }

        // A fixed wing may turn beyond the fence, within the ground that the mission has booked.
        var allowed = _uav.Airframe.CanHover ? mission.Fence : mission.Levels?.Ground;
        if (allowed is { } area && !area.Grown(Slack).Contains(_states[slot + 1].Place))
        {
            yield return $"Fence: UAV {index} is outside after slot {slot}";
        }
    }

    private bool IsAllowedSpeed(int slot)
    {
        if (!_states[slot].IsAirborne || _uav.MaxSpeedMps == 0)
        {
            return VelocityMps(slot) == default;
        }

        var maxMps = Math.Min(_uav.MaxSpeedMps, _uav.Airframe.MaxSpeedMps);
        return AirspeedMps(slot) >= _uav.Airframe.MinSpeedMps - Slack && AirspeedMps(slot) <= maxMps + Slack;
    }

    private IEnumerable<string> LandingViolations()
    {
        var slot = Array.FindIndex(_states, state => state.Phase == UavPhase.Landed);
        if (slot < 0)
        {
            yield break;
        }

        var allowedM = _uav.Airframe.CanHover ? 0 : 0.51 * VelocityMps(slot - 1).LengthM * mission.SlotS;
        if (_states[slot].Place.DistanceTo(_uav.Home) > allowedM)
        {
            yield return $"Landing: UAV {index} is not at home in slot {slot}";
        }
    }

    private IEnumerable<string> EnergyViolations()
    {
        var final = _states[^1];
        var flown = Enumerable.Range(0, SlotCount).Where(slot => _states[slot].IsAirborne).ToArray();
        var distanceM = flown.Sum(slot => VelocityMps(slot).LengthM * mission.SlotS);
        var energyJ = flown.Sum(slot => _uav.Airframe.Curve.PowerW(AirspeedMps(slot)) * mission.SlotS);
        if (Math.Abs(energyJ - final.EnergyJ) > FlightSlack || Math.Abs(distanceM - final.DistanceM) > FlightSlack)
        {
            yield return $"Energy: UAV {index} reports {final}, but flew {distanceM} m for {energyJ} J";
        }

        // A UAV that has flown has taken off, and must be able to land. Without a given cost, the UAV's own count stands.
        var countedClimbs = final.HasLanded ? 2 : 1;
        var climbJ = _uav.AltitudeM * _uav.ClimbJPerM ?? (final.ClimbJ / countedClimbs);
        if (flown.Length > 0 && Math.Abs(final.ClimbJ - (countedClimbs * climbJ)) > FlightSlack)
        {
            yield return $"Energy: UAV {index} reports {final.ClimbJ} J of climbing, at {climbJ} J each way";
        }

        var neededJ = energyJ + (flown.Length > 0 ? 2 * climbJ : final.ClimbJ);
        if (_uav.BatteryJ is { } batteryJ && neededJ > batteryJ - _uav.ReserveJ + FlightSlack)
        {
            yield return $"Battery: UAV {index} uses its reserve";
        }
    }
}
