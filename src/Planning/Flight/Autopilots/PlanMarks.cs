using Fleet.Planning.Corridor;

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>Chooses the changes of speed and the holds with which a multirotor flies a corridor plan.</summary>
internal static class PlanMarks
{
    // Neighbours whose speeds differ by less than this share are flown at one speed.
    private const double SameSpeedShare = 0.06;

    // A leg this long keeps a speed of its own, even within a gap or an upload. A faster stretch this short is not worth flying.
    private const double LongLegM = 100;
    private const double ShortStretchM = 20;

    /// <summary>
    /// Marks with which no node is short. They are searched for least energy if the plan was, or if a deadline is missed.
    /// Otherwise they keep the policy's speeds as far as they can.
    /// </summary>
    /// <param name="alongM">Gives the distance along the guide line that the plan has come at a time.</param>
    public static List<SpeedMark> For(
        CorridorTrial trial, FlightPlan plan, Func<double, double> alongM, bool isLeastEnergy, CancellationToken cancellation)
    {
        var planned = AskedEarly(Stretches(plan, alongM), trial);
        var marks = MarkRepair.Repair(trial, planned, slows: true, cancellation);
        if (!isLeastEnergy && trial.Run(marks).LateS == 0)
        {
            return marks;
        }

        // Among short ranges it is cheaper to fly fast and stop, and small steps seldom lead there.
        var cruiseMps = Math.Min(trial.Model.Airframe.CruiseSpeedMps, trial.Model.MaxGroundSpeedMps);
        var stopping = MarkRepair.Repair(trial, [new SpeedMark(0, cruiseMps)], slows: false, cancellation);
        return new MarkSearch(trial, cancellation).Best(marks, stopping);
    }

    /// <summary>
    /// The plan as stretches at one speed: its mean in an upload, and its top speed elsewhere. The autopilot adds its own ramps
    /// and slows for its own corners, and the repair adds the holds.
    /// </summary>
    private static List<Stretch> Stretches(FlightPlan plan, Func<double, double> alongM)
    {
        var legEdgesS = plan.Legs.Where(leg => leg.ToM == leg.FromM || leg.ToM - leg.FromM > LongLegM)
            .SelectMany(leg => new[] { leg.StartS, leg.EndS });
        var uploadEdgesS = plan.Services.SelectMany(service => new[] { service.StartS, service.EndS });
        double[] cutsS = [.. legEdgesS.Concat(uploadEdgesS).Append(0).Append(plan.EndS).Distinct().Order()];

        var stretches = new List<Stretch>();
        var leg = 0;
        var upload = 0;
        foreach (var (startS, endS) in cutsS.Zip(cutsS.Skip(1)))
        {
            var topMps = 0.0;
            while (leg < plan.Legs.Length && plan.Legs[leg].StartS < endS)
            {
                var flown = plan.Legs[leg];
                topMps = Math.Max(topMps, flown.SpeedAt(Math.Max(startS, flown.StartS)));
                topMps = Math.Max(topMps, flown.SpeedAt(Math.Min(endS, flown.EndS)));
                if (flown.EndS > endS)
                {
                    break;
                }

                leg++;
            }

            while (upload < plan.Services.Length && plan.Services[upload].EndS <= startS)
            {
                upload++;
            }

            var lengthM = plan.StateAt(endS).PositionM - plan.StateAt(startS).PositionM;
            var isUpload = upload < plan.Services.Length && plan.Services[upload].StartS <= startS;
            if (lengthM > Tolerance.PlaceM && topMps > 0)
            {
                Append(stretches, new Stretch(alongM(startS), lengthM, isUpload ? lengthM / (endS - startS) : topMps));
            }
        }

        return stretches;
    }

    private static void Append(List<Stretch> stretches, Stretch next)
    {
        if (stretches is not [.., var last] || Math.Abs(next.SpeedMps - last.SpeedMps) > SameSpeedShare * last.SpeedMps)
        {
            stretches.Add(next);
            return;
        }

        var lengthM = last.LengthM + next.LengthM;
        var durationS = (last.LengthM / last.SpeedMps) + (next.LengthM / next.SpeedMps);
        stretches[^1] = last with { LengthM = lengthM, SpeedMps = lengthM / durationS };
    }

    /// <summary>A mark for each stretch, with each slow-down as far ahead as the slowest autopilot needs.</summary>
    private static List<SpeedMark> AskedEarly(List<Stretch> stretches, CorridorTrial trial)
    {
        var marks = new List<SpeedMark>();
        foreach (var stretch in stretches)
        {
            var speedMps = Math.Max(AutopilotMission.MinSpeedMps, stretch.SpeedMps);
            var atM = stretch.FromM;
            while (marks is [.., var last] && last.SpeedMps > speedMps)
            {
                var earlyM = stretch.FromM - trial.Autopilots.Max(autopilot => autopilot.SlowDownM(last.SpeedMps, speedMps));
                atM = Math.Min(atM, Math.Max(earlyM, last.AtM));
                if (atM > last.AtM + ShortStretchM)
                {
                    break;
                }

                marks.RemoveAt(marks.Count - 1);
            }

            marks.Add(new SpeedMark(marks.Count == 0 ? 0 : atM, speedMps));
        }

        return marks.Count > 0 ? marks : [new SpeedMark(0, AutopilotMission.MinSpeedMps)];
    }

    private readonly record struct Stretch(double FromM, double LengthM, double SpeedMps);
}
