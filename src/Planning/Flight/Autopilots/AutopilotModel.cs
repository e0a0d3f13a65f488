namespace Fleet.Planning.Flight.Autopilots;

/// <summary>A waypoint of a multirotor's mission.</summary>
/// <param name="SpeedMps">The ground speed that is asked for on the way here.</param>
/// <param name="HoldS">How long to stay on arrival, in whole seconds.</param>
internal readonly record struct MissionWaypoint(SpaceVector Position, double SpeedMps, double HoldS = 0);

/// <summary>Where a model autopilot is. It moves in a straight line at a steady speed to its next fix.</summary>
/// <param name="Target">The index of the waypoint that it is flying to, or holding at.</param>
internal readonly record struct ModelFix(double TimeS, SpaceVector Position, int Target);

/// <summary>What a model autopilot does from the first waypoint to the last.</summary>
/// <param name="Fixes">In order of time, from 0.</param>
/// <param name="CloseCalls">How often the real autopilot could as well have decided the other way.</param>
internal sealed record ModelFlight(List<ModelFix> Fixes, int CloseCalls = 0);

/// <summary>How an autopilot with its default settings flies a multirotor's mission.</summary>
internal abstract class AutopilotModel
{
    public static AutopilotModel Ardupilot { get; } = new ArdupilotModel();

    public static AutopilotModel Px4 { get; } = new Px4Model();

    /// <summary>The name that its makers give it.</summary>
    public abstract string Name { get; }

    /// <summary>How many mission items a common board holds, home not counted.</summary>
    public abstract int MaxItems { get; }

    /// <summary>The time that is not counted at each end of a range, to cover this model's error.</summary>
    public abstract double EdgeMarginS { get; }

    /// <summary>The share that is added to each upload, for the same reason.</summary>
    public abstract double UploadMarginShare { get; }

    /// <summary>The models that a mission must work on: the one that it names, or else both.</summary>
    public static IReadOnlyList<AutopilotModel> For(Autopilot? autopilot) => autopilot switch
    {
        Autopilot.Ardupilot => [Ardupilot],
        Autopilot.Px4 => [Px4],
        _ => [Ardupilot, Px4],
    };

    /// <summary>Flies from rest at the first waypoint to rest at the last, holds included.</summary>
    public abstract ModelFlight Fly(IReadOnlyList<MissionWaypoint> waypoints);

    /// <summary>Roughly how far ahead of a slower stretch its speed must be asked for.</summary>
    public abstract double SlowDownM(double fromMps, double toMps);

    /// <summary>The time from arming until it leaves a first waypoint at this height above the take-off place.</summary>
    public abstract double TakeOffS(double heightM);

    /// <summary>The time from a return to launch at this height above home until it knows that it has landed.</summary>
    public abstract double LandingS(double heightM);
}
