using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Testing;

/// <summary>
/// Checks a hover result against the model, from the mission's raw values. It shares no logic with the planners.
/// </summary>
internal sealed class HoverAudit
{
    /// <summary>
    /// Times may be off by this share of the mission's duration, and other figures by this share of themselves.
    /// </summary>
    private const double TimeShare = 1e-11;
    private const double FigureShare = 1e-7;

    private readonly HoverMission _mission;
    private readonly HoverResult _result;
    private readonly Dictionary<string, HoverDevice> _unserved;
    private readonly List<(double StartS, double EndS, double PowerW)> _draws = [];
    private readonly List<string> _faults = [];
    private readonly double _slackS;
    private double _cpuJ;
    private double _radiatedJ;
    private double _harvestedJ;

    private HoverAudit(HoverMission mission, HoverResult result)
    {
        (_mission, _result, _slackS) = (mission, result, TimeShare * Math.Max(1, result.DurationS));
        _unserved = mission.Devices.ToDictionary(device => device.Id);
        CheckPoints();
        var distanceM = CheckTour();
        foreach (var stop in result.Stops)
        {
            CheckStop(stop);
        }

        Require(_unserved.Count == 0, $"never served: {string.Join(", ", _unserved.Keys)}");
        CheckBattery(CheckTotals(distanceM));
    }

    public static IReadOnlyList<string> Faults(HoverMission mission, HoverResult result) =>
        new HoverAudit(mission, result)._faults;

    /// <summary>Fails the test if the result has a fault, and otherwise returns it.</summary>
    public static HoverResult Check(HoverMission mission, HoverResult result)
    {
        var faults = Faults(mission, result);
        Assert.True(faults.Count == 0, $"{mission.Policy}, seed {mission.Seed}: {string.Join("; ", faults.Take(5))}");
        return result;
    }

    private static double Metres(Point from, Point to) => double.Hypot(to.XM - from.XM, to.YM - from.YM);

    private void CheckPoints()
    {
        Require(_result.Stops.DistinctBy(stop => stop.Point).Count() == _result.Stops.Length, "a point is visited twice");
        Require(_result.Stops.Length <= (_mission.ChoosePoints ?? _mission.Points.Length), "too many points");
        foreach (var stop in _result.Stops)
        {
            var isGiven = _mission.Points.Any(point => point.Id == stop.Point && point.Place == stop.Place);
            Require(isGiven || _mission.ChoosePoints.HasValue, $"{stop.Point} is not a hover point");
        }
    }

    private double CheckTour()
    {
        var (tour, airframe) = (_result.Tour, _mission.Uav.Airframe);
        Require(tour.Start == (_mission.Uav.Start ?? _result.Stops.FirstOrDefault()?.Place ?? default), "wrong start");
        Require(tour.SpeedMps > 0 && tour.SpeedMps <= airframe.MaxSpeedMps, "the airframe cannot fly at the tour's speed");

        var (place, leftS, distanceM) = (tour.Start, 0.0, 0.0);
        foreach (var stop in _result.Stops.Append(
            new HoverStop("the start", tour.Start, _result.DurationS, _result.DurationS, [])))
        {
            var legM = Metres(place, stop.Place);
            Require(Math.Abs(stop.ArriveS - leftS - (legM / tour.SpeedMps)) <= _slackS, $"wrong flight time to {stop.Point}");
            _draws.Add((leftS, stop.ArriveS, airframe.PowerW(tour.SpeedMps)));
            _draws.Add((stop.ArriveS, stop.LeaveS, _mission.Uav.HoverPowerW));
            (place, leftS, distanceM) = (stop.Place, stop.LeaveS, distanceM + legM);
        }

        return distanceM;
    }

    private void CheckStop(HoverStop stop)
    {
        Require(stop.Services.Length > 0, $"{stop.Point} serves no device");
        var (radioFreeS, cpuFreeS) = (stop.ArriveS, stop.ArriveS);
        foreach (var service in stop.Services)
        {
            Require(service.ChargeStartS >= radioFreeS, $"{service.Device} charges before the radio is free");
            Require(service.ComputeStartS >= cpuFreeS, $"{service.Device} computes before the CPU is free");
            Require(service.ComputeEndS <= stop.LeaveS, $"{service.Device} ends after the UAV leaves");
            (radioFreeS, cpuFreeS) = (service.UploadEndS, service.ComputeEndS);
            Require(_unserved.Remove(service.Device, out var device), $"{service.Device} is unknown or served twice");
            if (device is not null)
            {
                CheckRadio(device, service, Metres(device.Place, stop.Place));
                CheckComputing(device, service);
            }
        }
    }

    private void CheckRadio(HoverDevice device, HoverService service, double groundM)
    {
        var (radio, uav) = (_mission.Radio, _mission.Uav);
        var gain = Math.Pow(10, radio.GainAt1mDb / 10) / ((groundM * groundM) + (uav.AltitudeM * uav.AltitudeM));
        var noiseW = Math.Pow(10, radio.NoiseDbm / 10) / 1000;
        var bitsPerS = radio.BandwidthHz * Math.Log(1 + (radio.TransmitPowerW * gain / noiseW), 2);
        var (uploadS, chargeS) = (8 * device.DataBytes / bitsPerS, service.UploadStartS - service.ChargeStartS);
        var harvestedJ = device.HarvestEfficiency * gain * uav.ChargePowerW * chargeS;

        Require(harvestedJ >= radio.TransmitPowerW * uploadS * (1 - 1e-12), $"{device.Id} cannot pay for its upload");
        Require(Math.Abs(service.UploadEndS - service.UploadStartS - uploadS) <= _slackS,
            $"{device.Id} has the wrong upload time");
        (_radiatedJ, _harvestedJ) = (_radiatedJ + (uav.ChargePowerW * chargeS), _harvestedJ + harvestedJ);
        _draws.Add((service.ChargeStartS, service.UploadStartS, uav.ChargePowerW));
    }

    private void CheckComputing(HoverDevice device, HoverService service)
    {
        var computeS = device.Cycles / service.CpuHz;
        var lateS = service.ComputeEndS - service.ChargeStartS - (device.DeadlineS ?? double.PositiveInfinity);

        Require(service.CpuHz > 0 && service.CpuHz <= _mission.Uav.MaxCpuHz, $"{device.Id} has an impossible clock");
        Require(service.ComputeStartS >= service.UploadEndS, $"{device.Id} computes before its data is in");
        Require(Math.Abs(service.ComputeEndS - service.ComputeStartS - computeS) <= _slackS,
            $"{device.Id} has the wrong CPU time");
        Require(lateS <= _slackS, $"{device.Id} misses its deadline by {lateS} s");
        var powerW = _mission.Uav.CpuCapacitance * Math.Pow(service.CpuHz, 3);
        _cpuJ += powerW * computeS;
        _draws.Add((service.ComputeStartS, service.ComputeEndS, powerW));
    }

    private double CheckTotals(double distanceM)
    {
        var (uav, weights, energy) = (_mission.Uav, _mission.Weights, _result.Energy);
        var hoverS = _result.Stops.Sum(stop => stop.LeaveS - stop.ArriveS);
        var hoverJ = uav.HoverPowerW * hoverS;
        var flightJ = uav.Airframe.PowerW(_result.Tour.SpeedMps) * distanceM / _result.Tour.SpeedMps;

        RequireEqual(distanceM, _result.Tour.DistanceM, "tour distance");
        RequireEqual(hoverS, _result.HoverS, "hover time");
        RequireEqual(_cpuJ, energy.CpuJ, "CPU energy");
        RequireEqual(_radiatedJ, energy.RadiatedJ, "radiated energy");
        RequireEqual(_harvestedJ, energy.HarvestedJ, "harvested energy");
        RequireEqual(hoverJ, energy.HoverJ, "hover energy");
        RequireEqual(flightJ, energy.FlightJ, "flight energy");
        RequireEqual((weights.Battery * (_cpuJ + _radiatedJ)) + (weights.Hover * hoverJ), _result.ObjectiveJ, "objective");
        Require(_result.LowerBoundJ >= 0 && _result.LowerBoundJ <= _result.ObjectiveJ, "the bound is out of range");
        return _cpuJ + _radiatedJ + hoverJ + flightJ;
    }

    private void CheckBattery(double totalJ)
    {
        Require(_mission.Uav.BatteryWh.HasValue == _result.Battery is not null, "the battery report does not match the UAV");
        if (_mission.Uav.BatteryWh is { } batteryWh && _result.Battery is { } battery)
        {
            RequireEqual(totalJ, (batteryWh * 3600) - battery.MarginJ, "battery margin");
            Require(battery.MarginJ < 0 == battery.EmptyAtS.HasValue, "the battery's end does not match its margin");
            if (battery.EmptyAtS is { } emptyS)
            {
                var spentJ = _draws.Sum(draw => draw.PowerW * Math.Max(0, Math.Min(draw.EndS, emptyS) - draw.StartS));
                RequireEqual(batteryWh * 3600, spentJ, "energy when the battery runs out");
            }
        }
    }

    private void RequireEqual(double expected, double reported, string what) =>
        Require(Math.Abs(expected - reported) <= (FigureShare * expected) + 1e-12, $"{what} is {expected}, not {reported}");

    private void Require(bool holds, string fault)
    {
        if (!holds)
        {
            _faults.Add(fault);
        }
    }
}
