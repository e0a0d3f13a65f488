using System.Collections.Immutable;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>A policy's answer: the course that it chose and its speeds there. The uploads and climbs follow from these.</summary>
internal sealed record Schedule(SpeedProblem Course, Profile Profile)
{
    /// <summary>Whether the profile's speeds are means, to be flown as a mix of two where that costs less.</summary>
    public bool MixesSpeeds { get; init; }

    public FlightPlan ToPlan()
    {
        var turns = UploadInterval.Take(Course, Profile);
        var legs = new LegWriter(MixesSpeeds ? SpeedMixing.Apply(Course, Profile, turns) : Profile, Course.From);
        var services = ImmutableArray.CreateBuilder<Service>(Course.Windows.Length);
        foreach (var (window, startS, endS) in turns)
        {
            // A climb waits until its upload is due, which leaves an online flight free to change its mind.
            if (Course is { AltitudesM: { } altitudesM, Mission.Altitude: { } limits })
            {
                legs.ClimbAt(startS, altitudesM[window], limits.ClimbRateMps);
            }

            services.Add(new Service(
                Course.IdOf(window), startS + legs.ClimbingS, endS + legs.ClimbingS, Course.Windows[window].NodeIndex));
        }

        return new FlightPlan(Course.From, legs.Finish(), services.DrainToImmutable(), []);
    }
}
