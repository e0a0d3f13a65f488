using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover;

/// <summary>The flying in a tour: the order of its stops, and what each crossing between them takes.</summary>
/// <param name="Order">Indexes into the places of the stops.</param>
/// <param name="CrossingsS">The time to each stop in that order, and then the time back to the start.</param>
internal sealed record TourFlight(HoverTour Tour, int[] Order, double[] CrossingsS, double EnergyJ)
{
    // The other way round must save this share of the energy. Any less could be rounding.
    private const double MinSavingShare = 1e-9;

    /// <summary>A short tour through the places. A real mission flies it in the direction that takes less energy.</summary>
    public static TourFlight Through(HoverMission mission, Point[] places, CancellationToken cancellation)
    {
        var start = mission.Uav.Start ?? places.FirstOrDefault();

        // Without a start, the tour begins at the first point in use.
        int[] first = mission.Uav.Start is null && places.Length > 0 ? [0] : [];
        int[] others = [.. ShortTour.Through(start, places[first.Length..], cancellation).Select(index => index + first.Length)];
        if (!mission.IsReal)
        {
            return AtCruiseSpeed(mission, start, places, [.. first, .. others]);
        }

        var forward = AsFlown(mission, start, places, [.. first, .. others]);
        cancellation.ThrowIfCancellationRequested();
        var backward = AsFlown(mission, start, places, [.. first, .. others.Reverse()]);
        return backward.EnergyJ < (1 - MinSavingShare) * forward.EnergyJ ? backward : forward;
    }

    private static TourFlight AtCruiseSpeed(HoverMission mission, Point start, Point[] places, int[] order)
    {
        var airframe = mission.Uav.Airframe;
        double[] lengthsM = [.. Legs(start, places, order).Select(leg => leg.From.DistanceTo(leg.To))];
        var tour = new HoverTour(start, lengthsM.Sum(), airframe.CruiseSpeedMps);
        double[] crossingsS = [.. lengthsM.Select(lengthM => lengthM / tour.SpeedMps)];
        return new TourFlight(tour, order, crossingsS, airframe.CruiseJPerM * tour.DistanceM);
    }

    private static TourFlight AsFlown(HoverMission mission, Point start, Point[] places, int[] order)
    {
        var legs = Legs(start, places, order).ToList();
        var crossings = legs.ConvertAll(leg => HoverSortie.CrossingOf(mission, leg.From, leg.To));
        var distanceM = legs.Sum(leg => leg.From.DistanceTo(leg.To));
        var tour = new HoverTour(start, distanceM, crossings.Max(crossing => crossing.TopSpeedMps));
        double[] crossingsS = [.. crossings.Select(crossing => crossing.DurationS)];
        return new TourFlight(tour, order, crossingsS, crossings.Sum(crossing => crossing.EnergyJ));
    }

    private static IEnumerable<(Point From, Point To)> Legs(Point start, Point[] places, int[] order)
    {
        var stops = order.Select(index => places[index]);
        return stops.Prepend(start).Zip(stops.Append(start));
    }
}
