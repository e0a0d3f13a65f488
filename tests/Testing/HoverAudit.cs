using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Testing;

/// <summary>
/// Checks a hover result against the model, from the mission's raw values. It shares no logic with the planners.
/// </summary>
internal sealed class HoverAudit
{
    // Times may be off by this share of the mission's duration.
    private const double TimeToleranceShare = 1e-11;

    // Other figures may be off by this share of themselves.
    private const double FigureToleranceShare = 1e-7;

    private const double JPerWh = 3600;

    private readonly HoverMission _mission;
    private readonly HoverResult _result;
    private readonly Dictionary<string, HoverDevice> _unserved;

    // Every span in which something draws power from the battery. Spans may overlap.
    private readonly List<(double StartS, double EndS, double PowerW)> _draws = [];
    private readonly List<string> _faults = [];
    private readonly double _toleranceS;
    private double _flightJ;
    private double _cpuJ;
    private double _radiatedJ;
    private double _harvestedJ;

    private HoverAudit(HoverMission mission, HoverResult result)
    {
        _mission = mission;
        _result = result;
        _toleranceS = TimeToleranceShare * Math.Max(1, result.DurationS);
        _unserved = mission.Devices.ToDictionary(device => device.Id);
    }

    // In wind, the UAV's own figure changes as its airframe's power does.
    private double HoverPowerW => _mission.Conditions.Wind is { } wind
        ? _mission.Uav.HoverPowerW * _mission.Uav.Airframe.PowerW(wind.SpeedMps) / _mission.Uav.Airframe.PowerW(0)
        : _mission.Uav.HoverPowerW;

    /// <summary>A message for each way in which the result breaks the model. It is empty for a valid result.</summary>
    public static IReadOnlyList<string> Faults(HoverMission mission, HoverResult result)
    {
        var audit = new HoverAudit(mission, result);
        audit.CheckAll();
        return audit._faults;
    }

    /// <summary>Fails the test if the result has a fault, and otherwise returns it.</summary>
    public static HoverResult Check(HoverMission mission, HoverResult result)
    {
        var faults = Faults(mission, result);
        Assert.True(faults.Count == 0, $"{mission.Policy}, seed {mission.Seed}: {string.Join("; ", faults.Take(5))}");
        return result;
    }

    private static double DistanceM(Point from, Point to) => double.Hypot(to.XM - from.XM, to.YM - from.YM);

    private void CheckAll()
    {
        CheckPoints();
        var distanceM = CheckTour();
        foreach (var stop in _result.Stops)
        {
            CheckStop(stop);
        }

        Require(_unserved.Count == 0, $"never served: {string.Join(", ", _unserved.Keys)}");
        var totalJ = CheckTotals(distanceM);
        CheckBattery(totalJ);
    }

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

    // Returns the length of the tour.
    private double CheckTour()
    {
        var tour = _result.Tour;
        var firstPlace = _result.Stops.IsEmpty ? default : _result.Stops[0].Place;
        Require(tour.Start == (_mission.Uav.Start ?? firstPlace), "wrong start");

        var realCrossings = _mission.IsReal ? new HoverCrossingAudit(_mission, _result, Require) : null;
        var backAtStart = new HoverStop("the start", tour.Start, _result.DurationS, _result.DurationS, []);
        var place = tour.Start;
        var leftS = 0.0;
        var distanceM = 0.0;
        foreach (var stop in _result.Stops.Append(backAtStart))
        {
            var legM = DistanceM(place, stop.Place);
            var draws = realCrossings?.Check(place, leftS, stop) ?? [CheckLevelCrossing(legM, leftS, stop)];
            _flightJ += draws.Sum(draw => draw.PowerW * (draw.EndS - draw.StartS));
            _draws.AddRange(draws);
            _draws.Add((stop.ArriveS, stop.LeaveS, HoverPowerW));
            place = stop.Place;
            leftS = stop.LeaveS;
            distanceM += legM;
        }

        return distanceM;
    }

    // The paper's tour has one speed. Returns the span of the crossing, with its power.
    private (double StartS, double EndS, double PowerW) CheckLevelCrossing(double legM, double leftS, HoverStop stop)
    {
        var airframe = _mission.Uav.Airframe;
        var speedMps = _result.Tour.SpeedMps;
        Require(speedMps > 0 && speedMps <= airframe.MaxSpeedMps, "the airframe cannot fly at the tour's speed");
        RequireDuration(legM / speedMps, stop.ArriveS - leftS, $"wrong flight time to {stop.Point}");
        return (leftS, stop.ArriveS, airframe.PowerW(speedMps));
    }

    private void CheckStop(HoverStop stop)
    {
        Require(stop.Services.Length > 0, $"{stop.Point} serves no device");
        var radioFreeS = stop.ArriveS;
        var cpuFreeS = stop.ArriveS;
        foreach (var service in stop.Services)
        {
            Require(service.ChargeStartS >= radioFreeS, $"{service.Device} charges before the radio is free");
            Require(service.ComputeStartS >= cpuFreeS, $"{service.Device} computes before the CPU is free");
            Require(service.ComputeEndS <= stop.LeaveS, $"{service.Device} ends after the UAV leaves");
            radioFreeS = service.UploadEndS;
            cpuFreeS = service.ComputeEndS;
            if (_unserved.Remove(service.Device, out var device))
            {
                CheckRadio(device, service, DistanceM(device.Place, stop.Place));
                CheckComputing(device, service);
            }
            else
            {
                _faults.Add($"{service.Device} is unknown or served twice");
            }
        }
    }

    private void CheckRadio(HoverDevice device, HoverService service, double groundM)
    {
        var radio = _mission.Radio;
        var uav = _mission.Uav;
        var gain = Math.Pow(10, radio.GainAt1mDb / 10) / ((groundM * groundM) + (uav.AltitudeM * uav.AltitudeM));
        var noiseW = Math.Pow(10, radio.NoiseDbm / 10) / 1000;
        var bitsPerS = radio.BandwidthHz * Math.Log(1 + (radio.TransmitPowerW * gain / noiseW), 2);
        var uploadS = 8 * device.DataBytes / bitsPerS;
        var chargeS = service.UploadStartS - service.ChargeStartS;
        var harvestedJ = device.HarvestEfficiency * gain * uav.ChargePowerW * chargeS;

        Require(harvestedJ >= radio.TransmitPowerW * uploadS * (1 - 1e-12), $"{device.Id} cannot pay for its upload");
        RequireDuration(uploadS, service.UploadEndS - service.UploadStartS, $"{device.Id} has the wrong upload time");
        _radiatedJ += uav.ChargePowerW * chargeS;
        _harvestedJ += harvestedJ;
        _draws.Add((service.ChargeStartS, service.UploadStartS, uav.ChargePowerW));
    }

    private void CheckComputing(HoverDevice device, HoverService service)
    {
        var computeS = device.Cycles / service.CpuHz;
        var lateS = service.ComputeEndS - service.ChargeStartS - (device.DeadlineS ?? double.PositiveInfinity);

        Require(service.CpuHz > 0 && service.CpuHz <= _mission.Uav.MaxCpuHz, $"{device.Id} has an impossible clock");
        Require(service.ComputeStartS >= service.UploadEndS, $"{device.Id} computes before its data is in");
        RequireDuration(computeS, service.ComputeEndS - service.ComputeStartS, $"{device.Id} has the wrong CPU time");
        Require(lateS <= _toleranceS, $"{device.Id} misses its deadline by {lateS} s");
        var powerW = _mission.Uav.CpuCapacitance * Math.Pow(service.CpuHz, 3);
        _cpuJ += powerW * computeS;
        _draws.Add((service.ComputeStartS, service.ComputeEndS, powerW));
    }

    // Returns all the energy that the UAV spends.
    private double CheckTotals(double distanceM)
    {
        var weights = _mission.Weights;
        var energy = _result.Energy;
        var hoverS = _result.Stops.Sum(stop => stop.LeaveS - stop.ArriveS);
        var hoverJ = HoverPowerW * hoverS;

        RequireEqual(distanceM, _result.Tour.DistanceM, "tour distance");
        RequireEqual(hoverS, _result.HoverS, "hover time");
        RequireEqual(_cpuJ, energy.CpuJ, "CPU energy");
        RequireEqual(_radiatedJ, energy.RadiatedJ, "radiated energy");
        RequireEqual(_harvestedJ, energy.HarvestedJ, "harvested energy");
        RequireEqual(hoverJ, energy.HoverJ, "hover energy");
        RequireEqual(_flightJ, energy.FlightJ, "flight energy");
        RequireEqual((weights.Battery * (_cpuJ + _radiatedJ)) + (weights.Hover * hoverJ), _result.ObjectiveJ, "objective");
        Require(_result.LowerBoundJ >= 0 && _result.LowerBoundJ <= _result.ObjectiveJ, "the bound is out of range");
        return _cpuJ + _radiatedJ + hoverJ + _flightJ;
    }

    private void CheckBattery(double totalJ)
    {
        var hasReport = _result.Battery is not null;
        Require(_mission.Uav.BatteryWh.HasValue == hasReport, "the battery report does not match the UAV");
        if (_mission.Uav.BatteryWh is not { } batteryWh || _result.Battery is not { } battery)
        {
            return;
        }

        var capacityJ = batteryWh * JPerWh;
        var runsOut = battery.MarginJ < 0;
        RequireEqual(totalJ, capacityJ - battery.MarginJ, "battery margin");
        Require(runsOut == battery.EmptyAtS.HasValue, "the battery's end does not match its margin");
        if (battery.EmptyAtS is { } emptyS)
        {
            var spentJ = _draws.Sum(draw => draw.PowerW * Math.Max(0, Math.Min(draw.EndS, emptyS) - draw.StartS));
            RequireEqual(capacityJ, spentJ, "energy when the battery runs out");
        }
    }

    private void RequireDuration(double expectedS, double reportedS, string fault) =>
        Require(Math.Abs(reportedS - expectedS) <= _toleranceS, fault);

    private void RequireEqual(double expected, double reported, string what)
    {
        var tolerance = (FigureToleranceShare * expected) + 1e-12;
        Require(Math.Abs(expected - reported) <= tolerance, $"{what} is {expected}, not {reported}");
    }

    private void Require(bool holds, string fault)
    {
        if (!holds)
        {
            _faults.Add(fault);
        }
    }
}
