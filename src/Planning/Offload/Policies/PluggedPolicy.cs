using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// A user's policy in the place of one of Fleet's. Its faults and impossible answers are reported under its name.
/// </summary>
internal sealed class PluggedPolicy(CustomOffloadPolicy custom, OffloadMission mission) : OffloadPolicy(new Steering(custom, mission))
{
    public const int Depth = 8;

    public override int FirstDepth => Depth;

    public override bool ReadsVelocities => true;

    public override double Weight(ClientTask task) => Ask(custom, task, static (policy, task) =>
        policy.Weight(task) is var weight && weight is >= 0 and <= 1
            ? weight
            : throw new InvalidOperationException($"A weight must be from 0 to 1, but was {weight}."));

    public override void Allocate(Allocation slot) => Ask(custom, new OffloadSlot(slot), static (policy, slot) =>
    {
        policy.Allocate(slot);
        return slot;
    });

    // The user's own exception type could not cross to another silo, so only its words go on.
    private static TAnswer Ask<T, TAnswer>(CustomOffloadPolicy policy, T question, Func<CustomOffloadPolicy, T, TAnswer> ask)
    {
        try
        {
            return ask(policy, question);
        }
        catch (Exception fault)
        {
            var place = fault.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains(policy.GetType().Name))?.Trim();
            throw new InvalidOperationException($"The policy {policy.Name} failed: {fault.Message} {place}".TrimEnd());
        }
    }

    private sealed class Steering(CustomOffloadPolicy custom, OffloadMission mission) : Pursuit(mission)
    {
        public override Course Steer(Uav uav, UavBriefing briefing)
        {
            var outlook = new UavOutlook
            {
                XM = briefing.Place.XM,
                YM = briefing.Place.YM,
                RangeM = uav.RangeM,
                MaxSpeedMps = uav.MaxSpeedMps,
                Targets = ClientRequest.Of(briefing.Targets),
            };
            return Ask(custom, outlook, static (policy, outlook) => CourseTo(policy.Steer(outlook))) ?? base.Steer(uav, briefing);
        }

        private static Course? CourseTo(Waypoint? waypoint) => waypoint is null ? null
            : new Point(waypoint.XM, waypoint.YM) is var goal && double.IsFinite(goal.LengthM) && waypoint.SpeedMps >= 0
            ? new Course(goal, Math.Min(waypoint.SpeedMps, double.MaxValue))
            : throw new InvalidOperationException("A waypoint needs a finite place, and a speed of at least 0.");
    }
}
