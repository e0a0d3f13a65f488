using System.Text.Json.Nodes;

namespace Fleet.Testing;

/// <summary>
/// Checks that track.csv can be flown, serves the mission, and costs what the result says. It takes speeds and accelerations
/// from differences between rows, has its own power curves, and shares no code with the product.
/// </summary>
internal sealed class TrackAudit(Track track, TrackFacts facts, JsonNode result)
{
    private const double MaxDipM = 5;
    private const double SlackS = 1e-6;

    // A difference between rows is a mean of the true values, so it passes a limit only by rounding.
    private const double LimitShare = 1 + 1e-4;

    // Between rows 0.1 s apart, the track is within this of a straight line at up to 8 m/s².
    private const double SlackM = 0.01;

    // Where a phase or a climb ends within a step, the step is priced only roughly.
    private const double EnergyShare = 0.002;

    private readonly Dictionary<string, string> _faults = [];

    private double WorkEndS => (double)result["durationS"];

    private double LandingStartS => track.Rows[^1].TimeS - (double)result["wholeFlight"]["landing"]["durationS"];

    /// <summary>Returns the first breach of each rule, by the rule's name. It is empty if there is none.</summary>
    public Dictionary<string, string> FindFaults()
    {
        CheckRows();
        CheckEnds();
        CheckAcceleration();
        CheckSpeeds();
        CheckClearance();
        if (facts.Charger is null)
        {
            CheckRoute();
            CheckUploads();
        }
        else
        {
            CheckStops();
        }

        CheckEnergy();
        return _faults;
    }

    private void Require(bool holds, string rule, Func<string> describe)
    {
        if (!holds && !_faults.ContainsKey(rule))
        {
            _faults.Add(rule, describe());
        }
    }

    private void CheckRows()
    {
        foreach (var step in track.Steps)
        {
            Require(step.DurationS <= facts.SlotS && step.DurationS > facts.SlotS / 2, "spacing", () => $"{step}");
        }

        var spanS = track.Rows[^1].TimeS - track.Rows[0].TimeS;
        Require(Math.Abs(spanS - (double)result["wholeFlight"]["durationS"]) < SlackS, "duration", () => $"{spanS} s");
    }

    private void CheckEnds()
    {
        var first = track.Rows[0];
        var last = track.Rows[^1];
        var apartM = double.Hypot(last.XM - first.XM, last.YM - first.YM);
        Require(first.AltitudeM == 0 && Math.Abs(last.AltitudeM) < SlackM && apartM < SlackM, "ends", () => $"{first}, {last}");
        Require(!track.Steps[0].IsMoving && !track.Steps[^1].IsMoving, "rest", () => "it moves over the ground at an end");
    }

    private void CheckAcceleration()
    {
        for (var index = 1; index < track.Steps.Length; index++)
        {
            var before = track.Steps[index - 1];
            var after = track.Steps[index];
            var changeMps = double.Hypot(after.EastMps - before.EastMps, after.NorthMps - before.NorthMps);
            var mps2 = 2 * changeMps / (before.DurationS + after.DurationS);
            var isExempt = IsLaunchOrRecovery(before) || IsLaunchOrRecovery(after);
            var isWithin = mps2 <= facts.AccelerationMps2 * LimitShare;
            Require(isExempt || isWithin, "acceleration", () => $"{mps2} m/s² at {after.From}");
        }
    }

    // The model takes a fixed wing up and down vertically too. It gains its speed at once, and loses it at once.
    private bool IsLaunchOrRecovery(TrackStep step) => !facts.CanHover && (step.From.TimeS < 0 || step.To.TimeS > LandingStartS);

    private void CheckSpeeds()
    {
        var (minMps, maxMps) = facts.AirspeedLimits;
        foreach (var step in track.Steps)
        {
            var climbMps = Math.Abs(step.ClimbM) / step.DurationS;
            Require(climbMps <= facts.ClimbRateMps * LimitShare, "climb rate", () => $"{climbMps} m/s at {step.From}");

            // In a turn, the chord between two rows is a little shorter than the path.
            var airspeedMps = AirspeedMps(step);
            var chordMps = Math.Pow(facts.AccelerationMps2 * step.DurationS, 2) / (24 * Math.Max(minMps, 1));
            Require(airspeedMps <= maxMps * LimitShare, "top speed", () => $"{airspeedMps} m/s at {step.From}");
            var stalls = (airspeedMps + chordMps) * LimitShare < minMps && !IsLaunchOrRecovery(step);
            Require(!stalls, "stall", () => $"{airspeedMps} m/s at {step.From}");
        }
    }

    private double AirspeedMps(TrackStep step)
    {
        var (sin, cos) = Math.SinCos(facts.WindFromDeg * Math.PI / 180);
        return double.Hypot(step.EastMps + (facts.WindMps * sin), step.NorthMps + (facts.WindMps * cos));
    }

    private double HeightM(TrackRow row) =>
        row.AltitudeM + facts.GroundM(track.Rows[0].XM, track.Rows[0].YM) - facts.GroundM(row.XM, row.YM);

    private void CheckClearance()
    {
        foreach (var step in track.Steps)
        {
            var heightM = HeightM(step.To);
            var minM = step.IsMoving ? Math.Max(facts.AltitudeM - MaxDipM, 0) : -SlackM;
            Require(heightM >= minM, "clearance", () => $"{heightM} m above the ground at {step.To}");
        }
    }

    private void CheckRoute()
    {
        foreach (var row in track.Between(0, WorkEndS))
        {
            var awayM = facts.Project(row.XM, row.YM).AwayM;
            Require(awayM <= facts.RouteToleranceM + SlackM, "route", () => $"{awayM} m off at {row}");
        }

        foreach (var (xM, yM) in facts.Route)
        {
            var nearestM = track.Steps.Min(step => double.Hypot(step.To.XM - xM, step.To.YM - yM) - StepLengthM(step));
            Require(nearestM <= facts.RouteToleranceM, "route", () => $"it passes ({xM}, {yM}) at {nearestM} m");
        }

        static double StepLengthM(TrackStep step) => step.GroundSpeedMps * step.DurationS;
    }

    private void CheckUploads()
    {
        var services = result["services"].AsArray()
            .Select(service => (Node: (string)service["node"], StartS: (double)service["startS"], EndS: (double)service["endS"]))
            .ToList();
        CheckOneRadio(services.Select(service => (service.StartS, service.EndS)));

        var missed = result["missed"].AsArray().Select(node => (string)node["node"]).ToHashSet();
        foreach (var node in facts.Nodes.Where(node => !missed.Contains(node.Id)))
        {
            var own = services.FindAll(service => service.Node == node.Id);
            var uploadedS = own.Sum(service => service.EndS - service.StartS);
            Require(uploadedS >= node.UploadS - SlackS, "upload", () => $"{node.Id} gets {uploadedS} of {node.UploadS} s");

            var uploadEndS = own.LastOrDefault().EndS;
            var finishS = uploadEndS + node.ComputeS;
            var dueS = Math.Min(node.DeadlineS ?? WorkEndS, WorkEndS);
            Require(finishS <= dueS + SlackS, "deadline", () => $"{node.Id} ends at {finishS} s, not by {dueS} s");

            var busy = own.SelectMany(service => track.Between(service.StartS, service.EndS));
            foreach (var row in busy.Concat(track.Between(uploadEndS, finishS)))
            {
                var outM = track.AltitudesAt(row.TimeS)
                    .Min(altitudeM => node.OutOfRangeM(row.XM, row.YM, HeightM(row with { AltitudeM = altitudeM })));
                Require(outM <= SlackM, "range", () => $"{node.Id} is {outM} m out of range at {row}");
            }
        }
    }

    private void CheckOneRadio(IEnumerable<(double StartS, double EndS)> spans)
    {
        var freeS = 0.0;
        foreach (var (startS, endS) in spans.Order())
        {
            Require(startS >= freeS - SlackS, "radio", () => $"two uploads overlap at {startS} s");
            freeS = endS;
        }
    }

    private List<JsonNode> DeviceServices() => [.. result["stops"].AsArray().SelectMany(stop => stop["services"].AsArray())];

    private void CheckStops()
    {
        var services = DeviceServices();
        CheckOneRadio(services.Select(service => ((double)service["chargeStartS"], (double)service["uploadEndS"])));
        var servedCount = services.DistinctBy(service => (string)service["device"]).Count();
        Require(servedCount == facts.Charger.DeviceCount, "upload", () => $"{servedCount} devices are served");
        foreach (var stop in result["stops"].AsArray())
        {
            foreach (var service in stop["services"].AsArray())
            {
                var startS = (double)service["chargeStartS"];
                var endS = (double)service["computeEndS"];
                Require(endS - startS <= facts.Charger.DeadlineS + SlackS, "deadline", () => $"{service["device"]} is late");
                foreach (var row in track.Between(startS, endS))
                {
                    var isAbove = double.Hypot(row.XM - (double)stop["xM"], row.YM - (double)stop["yM"]) <= SlackM;
                    var isAtHeight = track.AltitudesAt(row.TimeS).Any(altitudeM =>
                        Math.Abs(HeightM(row with { AltitudeM = altitudeM }) - facts.Charger.AltitudeM) <= SlackM);
                    Require(isAbove && isAtHeight, "range", () => $"{service["device"]} is served from {row}");
                }
            }
        }
    }

    private void CheckEnergy()
    {
        var payloadJ = facts.Charger is null ? 0 : DeviceServices().Sum(PayloadJ);
        var wholeJ = payloadJ + track.Steps.Sum(step => VerticalJ(step) + LevelJ(step));

        // Of the step in which the take-off ends, only the level part is work.
        var workJ = payloadJ + track.Steps
            .Where(step => step.To.TimeS > 0 && step.From.TimeS < WorkEndS)
            .Sum(step => LevelJ(step) + (step.From.TimeS < 0 ? 0 : VerticalJ(step)));
        RequireEnergy("whole flight", wholeJ, (double)result["wholeFlight"]["energyJ"]);
        RequireEnergy("work", workJ, (double)result["energyJ"]);
        if (facts.BatteryWh is { } batteryWh)
        {
            RequireEnergy("battery", wholeJ, 3600 * (batteryWh - (double)result["battery"]["roundTripMarginWh"]));
        }
    }

    private void RequireEnergy(string part, double trackJ, double printedJ) =>
        Require(Math.Abs(trackJ - printedJ) <= EnergyShare * trackJ, "energy", () => $"{part}: {trackJ} J, not {printedJ} J");

    private bool IsVertical(TrackStep step) =>
        IsLaunchOrRecovery(step) || Math.Abs(step.ClimbM) > Math.Max(10 * step.GroundSpeedMps * step.DurationS, 1e-9);

    private double VerticalJ(TrackStep step) => IsVertical(step) ? facts.ClimbJPerM * Math.Abs(step.ClimbM) : 0;

    // The step's ground is covered in the time that a vertical climb leaves of it.
    private double LevelJ(TrackStep step)
    {
        var levelS = step.DurationS - (IsVertical(step) ? Math.Abs(step.ClimbM) / facts.ClimbRateMps : 0);
        if (levelS < SlackS)
        {
            return 0;
        }

        var (minMps, maxMps) = facts.AirspeedLimits;
        var airspeedMps = AirspeedMps(step with { To = step.To with { TimeS = step.From.TimeS + levelS } });
        var liftJ = IsVertical(step) ? 0 : facts.WeightN * Math.Max(step.ClimbM, 0);
        return (levelS * facts.PowerW(Math.Clamp(airspeedMps, minMps, maxMps))) + liftJ;
    }

    private double PayloadJ(JsonNode service)
    {
        var chargeS = (double)service["uploadStartS"] - (double)service["chargeStartS"];
        var computeS = (double)service["computeEndS"] - (double)service["computeStartS"];
        var cpuW = facts.Charger.CpuCapacitance * Math.Pow((double)service["cpuHz"], 3);
        return (facts.Charger.ChargePowerW * chargeS) + (cpuW * computeS);
    }
}
