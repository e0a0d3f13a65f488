using System.Collections.Immutable;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>A policy's answer: the ranges that it chose and its speeds through them. Uploads and climbs follow.</summary>
internal sealed record Schedule(SpeedProblem Problem, Profile Profile)
{
    /// <summary>Whether the profile's speeds are means, to be flown as a mix of two where that costs less.</summary>
    public bool MixesSpeeds { get; init; }

    /// <summary>Writes out the legs and services, with each upload as early as the profile allows.</summary>
    public FlightPlan ToPlan()
    {
        var uploads = UploadInterval.Earliest(Problem, Profile);
        var flownProfile = MixesSpeeds ? SpeedMixing.Apply(Problem, Profile, uploads) : Profile;
        var legs = new LegWriter(flownProfile, Problem.From);
        var services = ImmutableArray.CreateBuilder<Service>(Problem.Windows.Length);
        foreach (var (window, startS, endS) in uploads)
        {
            // A climb waits until its upload is due, which leaves an online flight free to change its mind.
            if (Problem is { AltitudesM: { } altitudesM, Mission.Altitude: { } limits })
            {
                legs.ClimbAt(startS, altitudesM[window], limits.ClimbRateMps);
            }

            var nodeIndex = Problem.Windows[window].NodeIndex;
            services.Add(new Service(Problem.IdOf(window), startS + legs.ClimbingS, endS + legs.ClimbingS, nodeIndex));
        }

        return new FlightPlan(Problem.From, legs.Finish(), services.DrainToImmutable(), []);
    }
}
