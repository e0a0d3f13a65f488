using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// Adapts a user's <see cref="CustomOffloadPolicy"/>. Its exceptions and impossible answers are reported under its name.
/// </summary>
internal sealed class PluggedPolicy(CustomOffloadPolicy custom, OffloadMission mission)
    : OffloadPolicy(new PluggedFlight(custom, mission))
{
    /// <summary>How many requests a server hears at first under any custom policy.</summary>
    public const int Depth = 8;

    public override int FirstDepth => Depth;

    public override bool ReadsVelocities => true;

    public override double Weight(ClientTask task)
    {
        try
        {
            return CheckedWeight(custom.Weight(task));
        }
        catch (Exception fault)
        {
            throw FailureOf(custom, fault);
        }
    }

    public override void Allocate(Allocation allocation)
    {
        try
        {
            custom.Allocate(new OffloadSlot(allocation));
        }
        catch (Exception fault)
        {
            throw FailureOf(custom, fault);
        }
    }

    private static double CheckedWeight(double weight) => weight is >= 0 and <= 1
        ? weight
        : throw new InvalidOperationException($"A weight must be from 0 to 1, but was {weight}.");

    // The user's own exception type could not cross to another silo, so only its message and its place in the policy go on.
    private static InvalidOperationException FailureOf(CustomOffloadPolicy policy, Exception fault)
    {
        var stackFrames = fault.StackTrace?.Split('\n') ?? [];
        var policyFrame = stackFrames.FirstOrDefault(frame => frame.Contains(policy.GetType().Name))?.Trim();
        return new InvalidOperationException($"The policy {policy.Name} failed: {fault.Message} {policyFrame}".TrimEnd());
    }

    /// <summary>Flies to the custom policy's waypoint, or as <c>auto</c> does if it gives none.</summary>
    private sealed class PluggedFlight(CustomOffloadPolicy custom, OffloadMission mission) : Pursuit(mission)
    {
        public override Course Steer(Uav uav, UavBriefing briefing)
        {
            var limits = UavLimits.Of(Mission, uav);
            var outlook = new UavOutlook
            {
                XM = briefing.Place.XM,
                YM = briefing.Place.YM,
                VxMps = briefing.VelocityMps.XM,
                VyMps = briefing.VelocityMps.YM,
                AccelerationMps2 = limits.AccelerationMps2,
                WindXMps = limits.WindMps.XM,
                WindYMps = limits.WindMps.YM,
                RangeM = uav.RangeM,
                MaxSpeedMps = uav.MaxSpeedMps,
                Targets = ClientRequest.Of(briefing.Targets),
            };
            return CustomCourse(outlook) ?? base.Steer(uav, briefing);
        }

        private static Course CheckedCourse(Waypoint waypoint)
        {
            var goal = new Point(waypoint.XM, waypoint.YM);
            var isValid = double.IsFinite(goal.LengthM) && waypoint.SpeedMps >= 0;
            if (!isValid)
            {
                throw new InvalidOperationException("A waypoint needs a finite place, and a speed of at least 0.");
            }

            // An infinite speed is allowed, and means the UAV's limit. A course holds only finite numbers.
            return new Course(goal, Math.Min(waypoint.SpeedMps, double.MaxValue));
        }

        private Course? CustomCourse(UavOutlook outlook)
        {
            try
            {
                var waypoint = custom.Steer(outlook);
                return waypoint is null ? null : CheckedCourse(waypoint);
            }
            catch (Exception fault)
            {
                throw FailureOf(custom, fault);
            }
        }
    }
}
