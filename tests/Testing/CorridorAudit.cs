using Fleet.Planning.Corridor;

namespace Fleet.Testing;

/// <summary>Flies a corridor result as written and checks it against the model. It shares no logic with the planners.</summary>
internal sealed class CorridorAudit
{
    private const double SlackS = 1e-6;
    private const double SlackM = 1e-5;
    private const double SlackDb = 1e-6;
    private const double SpeedOfLightMps = 299_792_458;

    private readonly CorridorMission _mission;
    private readonly CorridorResult _result;
    private readonly double[] _legEndsS;
    private readonly List<string> _faults = [];

    private CorridorAudit(CorridorMission mission, CorridorResult result)
    {
        _mission = mission;
        _result = result;
        _legEndsS = [.. result.Legs.Select(leg => leg.EndS)];
    }

    private double TakeoffAltitudeM => _mission.Altitude?.MinM ?? _mission.LevelAltitudeM;

    /// <summary>Fails the test if the result has any fault.</summary>
    public static void Check(CorridorMission mission, CorridorResult result)
    {
        var faults = Faults(mission, result);
        Assert.True(faults.Count == 0, $"{mission.Policy}, seed {mission.Seed}: {string.Join("; ", faults.Take(5))}");
    }

    /// <summary>Describes each way in which the result breaks the model. The list is empty if there is none.</summary>
    public static List<string> Faults(CorridorMission mission, CorridorResult result)
    {
        var audit = new CorridorAudit(mission, result);
        audit.CheckLegs();
        audit.CheckRadio();
        var services = result.Services.ToLookup(service => service.Node);
        var missed = result.Missed.Select(node => node.Node).ToHashSet();
        audit.Require(missed.Count == result.Missed.Length, "a node is missed twice");
        foreach (var node in mission.Nodes.Where(node => !missed.Contains(node.Id)))
        {
            audit.CheckNode(node, [.. services[node.Id]]);
        }

        return audit._faults;
    }

    /// <summary>Equation 1 of Huang et al. 2025, with the elevation in degrees.</summary>
    public static double PathLossDb(CorridorMission mission, double altitudeM, double groundM)
    {
        var (_, a, b, clearDb, shadowedDb) = mission.Radio.Environment;
        var elevationDeg = 90 - (Math.Atan(groundM / altitudeM) * 180 / Math.PI);
        var lineOfSightDb = (clearDb - shadowedDb) / (1 + (a * Math.Exp(-b * (elevationDeg - a))));
        var distanceDb = 10 * Math.Log10((altitudeM * altitudeM) + (groundM * groundM));
        var carrierDb = 20 * Math.Log10(mission.Radio.CarrierHz);
        var constantDb = 20 * Math.Log10(4 * Math.PI / SpeedOfLightMps);
        return lineOfSightDb + distanceDb + carrierDb + constantDb + shadowedDb;
    }

    private void Require(bool holds, string fault)
    {
        if (!holds)
        {
            _faults.Add(fault);
        }
    }

    private void CheckLegs()
    {
        var atM = 0.0;
        var atS = 0.0;
        var altitudeM = TakeoffAltitudeM;
        var energyJ = 0.0;
        foreach (var leg in _result.Legs)
        {
            Require(leg.FromM == atM && leg.StartS == atS, $"{leg} does not start where the last leg ended");
            Require(leg.ToM >= leg.FromM && leg.EndS > leg.StartS, $"{leg} goes backward or takes no time");
            var climbM = Math.Abs(leg.AltitudeM - altitudeM);
            if (climbM > 0)
            {
                CheckClimb(leg, climbM);
                energyJ += climbM * (_mission.Altitude?.ClimbJPerM ?? 0);
            }
            else
            {
                var lengthM = leg.ToM - leg.FromM;
                var durationS = leg.EndS - leg.StartS;
                CheckSpeed(leg, lengthM, durationS);
                energyJ += durationS * _mission.Airframe.Curve.PowerW(lengthM / durationS);
            }

            atM = leg.ToM;
            atS = leg.EndS;
            altitudeM = leg.AltitudeM;
        }

        Require(atM == _mission.LengthM && atM == _result.LengthM, $"the legs end at {atM} m");
        Require(atS == _result.DurationS, $"the legs end at {atS} s");
        Require(Math.Abs(energyJ - _result.EnergyJ) <= 1e-9 * energyJ, $"the legs take {energyJ} J, not {_result.EnergyJ}");
    }

    private void CheckClimb(Leg leg, double climbM)
    {
        if (_mission.Altitude is not { } limits)
        {
            _faults.Add($"{leg} climbs in a level flight");
            return;
        }

        var steps = (leg.AltitudeM - limits.MinM) / limits.StepM;
        var isOnLevel = steps >= 0 && Math.Abs(steps - Math.Round(steps)) < 1e-9 && leg.AltitudeM <= limits.MaxM;
        Require(isOnLevel, $"{leg} is off the levels");

        var isAtClimbRate = Math.Abs(leg.EndS - leg.StartS - (climbM / limits.ClimbRateMps)) < SlackS;
        Require(leg.ToM == leg.FromM && isAtClimbRate, $"{leg} is no climb in place");
    }

    private void CheckSpeed(Leg leg, double lengthM, double durationS)
    {
        var airframe = _mission.Airframe;
        var roundingS = 1e-14 * (1 + leg.EndS);
        Require(lengthM <= airframe.MaxSpeedMps * (durationS + roundingS) * (1 + 1e-8), $"{leg} is over the top speed");
        Require(lengthM >= airframe.MinSpeedMps * (durationS - roundingS) * (1 - 1e-8), $"{leg} stalls");
    }

    // The radio serves one node at a time. With altitude, computing or deadlines, uploads are also whole and in order.
    private void CheckRadio()
    {
        var isOrdered = _mission.Altitude is not null
            || _mission.Nodes.Any(node => node.ComputeS.HasValue || node.DeadlineS.HasValue);
        var freeS = 0.0;
        var lastM = double.NegativeInfinity;
        var seen = new HashSet<string>();
        foreach (var service in _result.Services)
        {
            var node = _mission.Nodes[service.NodeIndex];
            var placeM = node.Site?.PositionM ?? Math.Max(0, node.StartM);
            Require(node.Id == service.Node, $"{service} has the wrong index");
            Require(service.StartS >= freeS - 1e-9 && service.EndS >= service.StartS, $"{service} overlaps another");
            Require(service.EndS <= _result.DurationS + SlackS, $"{service} outlasts the flight");
            if (isOrdered)
            {
                var isFirstOfNode = seen.Add(node.Id);
                Require(isFirstOfNode && placeM >= lastM, $"{service} is split or out of order");
            }

            freeS = service.EndS;
            lastM = placeM;
        }
    }

    private void CheckNode(CorridorNode node, Service[] services)
    {
        if (services.Length == 0)
        {
            _faults.Add($"{node.Id} is neither served nor missed");
            return;
        }

        var uploadedS = services.Sum(service => service.EndS - service.StartS);
        var startS = services[0].StartS;
        var finishS = services[^1].EndS + (node.ComputeS ?? 0);
        var dueS = Math.Min(node.DeadlineS ?? double.MaxValue, _result.DurationS);
        Require(Math.Abs(uploadedS - node.UploadS) <= SlackS, $"{node.Id} uploads for {uploadedS} s, not {node.UploadS}");
        Require(finishS <= dueS + SlackS, $"{node.Id} is late at {finishS} s");

        // The UAV never turns back, so it is in range throughout if it is at both ends, and level in between.
        var first = UavAt(startS);
        var last = UavAt(finishS);
        Require(InRange(node, first) && InRange(node, last), $"{node.Id} is out of range from {first} to {last}");
        Require(Math.Abs(first.AltitudeM - last.AltitudeM) < SlackM, $"{node.Id} uploads during a climb");
    }

    private bool InRange(CorridorNode node, (double PositionM, double AltitudeM) uav)
    {
        if (node.Site is not { } site)
        {
            return uav.PositionM >= node.StartM - SlackM && uav.PositionM <= node.EndM + SlackM;
        }

        var groundM = double.Hypot(uav.PositionM - site.PositionM, site.OffsetM);
        return PathLossDb(_mission, uav.AltitudeM, groundM) <= site.MaxPathLossDb + SlackDb;
    }

    private (double PositionM, double AltitudeM) UavAt(double timeS)
    {
        var found = Array.BinarySearch(_legEndsS, timeS);
        var index = Math.Min(found < 0 ? ~found : found, _legEndsS.Length - 1);
        var leg = _result.Legs[index];
        var share = Math.Min(1, (timeS - leg.StartS) / (leg.EndS - leg.StartS));
        var beforeM = index > 0 ? _result.Legs[index - 1].AltitudeM : _mission.Altitude?.MinM ?? leg.AltitudeM;
        return (double.Lerp(leg.FromM, leg.ToM, share), double.Lerp(beforeM, leg.AltitudeM, share));
    }
}
