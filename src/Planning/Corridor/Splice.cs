using System.Collections.Immutable;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>Joins the legs and services that re-planning cut in two without changing them.</summary>
internal static class Splice
{
    /// <summary>Joins neighbours of one speed, and drops legs that take no time. The legs must start at take-off.</summary>
    public static ImmutableArray<Leg> Legs(IEnumerable<Leg> legs)
    {
        var joined = new List<Leg>();
        foreach (var leg in legs)
        {
            if (joined is [.., var last] && IsContinuation(last, leg))
            {
                joined[^1] = last with { ToM = leg.ToM, EndS = leg.EndS };
            }
            else if (leg.DurationS > 0)
            {
                var fromM = joined.Count > 0 ? joined[^1].ToM : 0;
                joined.Add(leg with { FromM = fromM });
            }
        }

        return [.. joined];
    }

    /// <summary>Joins neighbouring services of one node that have no more than rounding between them.</summary>
    public static ImmutableArray<Service> Services(IEnumerable<Service> services)
    {
        var joined = new List<Service>();
        var seenNodes = new HashSet<int>();
        foreach (var service in services)
        {
            var takesTime = service.EndS > service.StartS;
            if (joined is [.., var last] && IsContinuation(last, service))
            {
                if (takesTime)
                {
                    joined[^1] = last with { EndS = service.EndS };
                }

                continue;
            }

            // A node that was only computing at a re-plan has an empty service there, which is left out.
            var isFirstOfNode = seenNodes.Add(service.NodeIndex);
            if (isFirstOfNode || takesTime)
            {
                joined.Add(service);
            }
        }

        return [.. joined];
    }

    private static bool IsContinuation(Leg last, Leg next)
    {
        if (last.AccelerationMps2 != 0 || next.AccelerationMps2 != 0)
        {
            return last.IsContinuedBy(next);
        }

        // A leg that stands still may be a climb, and stays as it is.
        var bothMove = last.ToM > last.FromM && next.ToM > next.FromM;
        return bothMove && Knot.IsRedundant(new(last.StartS, last.FromM), new(last.EndS, last.ToM), new(next.EndS, next.ToM));
    }

    private static bool IsContinuation(Service last, Service next) =>
        last.NodeIndex == next.NodeIndex && next.StartS - last.EndS <= Tolerance.SliverS(next.StartS);
}
