using System.Collections.Immutable;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>Joins the legs and services that re-planning cut in two without changing them.</summary>
internal static class Splice
{
    public static ImmutableArray<Leg> Legs(IEnumerable<Leg> legs)
    {
        var joined = new List<Leg>();
        foreach (var leg in legs)
        {
            // A leg that stands still may be a climb, and stays as it is.
            if (joined is [.., var last] && last.ToM > last.FromM && leg.ToM > leg.FromM
                && Knot.IsNeedless(new(last.StartS, last.FromM), new(last.EndS, last.ToM), new(leg.EndS, leg.ToM)))
            {
                joined[^1] = last with { ToM = leg.ToM, EndS = leg.EndS };
            }
            else if (leg.DurationS > 0)
            {
                joined.Add(joined is [.., var before] ? leg with { FromM = before.ToM } : leg with { FromM = 0 });
            }
        }

        return [.. joined];
    }

    public static ImmutableArray<Service> Services(IEnumerable<Service> services)
    {
        var joined = new List<Service>();
        var served = new HashSet<int>();
        foreach (var service in services)
        {
            if (joined is [.., var last] && last.NodeIndex == service.NodeIndex
                && service.StartS - last.EndS <= Tolerance.SliverS(service.StartS))
            {
                joined[^1] = service.EndS > service.StartS ? last with { EndS = service.EndS } : last;
            }
            else if (served.Add(service.NodeIndex) || service.EndS > service.StartS)
            {
                // A node that was only computing at a re-plan has an empty service there, which is left out.
                joined.Add(service);
            }
        }

        return [.. joined];
    }
}
