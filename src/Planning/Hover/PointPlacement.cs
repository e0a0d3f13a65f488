// Problem: place a given number of hover points so that the devices' total radio time is least and each can meet its deadline.
// Idea: radio time is almost proportional to squared distance, so this is weighted k-means (Lloyd 1982). A device that is too
//       far for its deadline pulls harder each round until it is in reach. The starts are a grid, then seeded k-means++ draws
//       (Arthur and Vassilvitskii 2007). If all leave a device late, ReachCover gives one more start. The best placement
//       seen wins, and lateness counts before radio time.
// Cost: O(devices · points) a round, for a bounded number of rounds and starts.

using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using MathNet.Numerics.RootFinding;

namespace Fleet.Planning.Hover;

internal sealed class PointPlacement
{
    private const int MostRounds = 200;
    private const int FewestStarts = 2;
    private const int MostStarts = 24;

    // Starts beyond the fewest are taken until they have looked at about this many device and point pairs a round.
    private const int PairBudget = 40_000;

    // Devices pull until they are a little inside their reach, or the rounds would only approach it from outside.
    private const double ReachShare = 0.98;
    private const double SettledShare = 1e-4;

    private readonly HoverMission _mission;
    private readonly HoverChannel _channel;
    private readonly CancellationToken _cancellation;
    private readonly Site[] _sites;
    private (double LateS, double RadioS) _bestScore;
    private Point[]? _best;

    private PointPlacement(HoverMission mission, CancellationToken cancellation)
    {
        (_mission, _channel, _cancellation) = (mission, new HoverChannel(mission.Radio, mission.Uav), cancellation);
        _sites = [.. mission.Devices.Select(SiteOf)];
        if (_sites.Any(site => site.SpareS < 0))
        {
            var (device, _, spareS) = _sites.MinBy(site => site.SpareS);
            throw new InfeasibleException(
                $"Device {device.Id} misses its deadline of {device.DeadlineS:G4} s by {-spareS:G4} s. "
                + "That is from straight above and at the top clock, so no hover point can serve it.");
        }
    }

    /// <summary>At most <paramref name="count"/> points. They are the same for every policy.</summary>
    /// <exception cref="InfeasibleException">A device cannot meet its deadline even from straight above.</exception>
    public static ImmutableArray<HoverPoint> Choose(HoverMission mission, int count, CancellationToken cancellation)
    {
        var placement = new PointPlacement(mission, cancellation);
        var places = mission.Devices.Select(device => device.Place).Distinct().ToArray();
        return HoverPoint.Numbered(places.Length <= count ? places : placement.Search(count));
    }

    private Site SiteOf(HoverDevice device)
    {
        var overheadS = RadioS(device, device.Place);
        var slackS = (device.DeadlineS ?? double.PositiveInfinity) - overheadS;
        return new Site(device, overheadS, slackS - (device.Cycles / _mission.Uav.MaxCpuHz));
    }

    private double RadioS(HoverDevice device, Point from)
    {
        var link = _channel.Link(device, from);
        return link.ChargeS(device.DataBytes) + link.UploadS(device.DataBytes);
    }

    private Point[] Search(int count)
    {
        var starts = Math.Clamp(PairBudget / _sites.Length / count, FewestStarts, MostStarts);
        Settle(Grid(count));
        for (var start = 1; start < starts; start++)
        {
            Settle(Draw(count, new SeededRandom(_mission.Seed, -start)));
        }

        if (_bestScore.LateS > 0 && new ReachCover(Reaches(), count, _cancellation).Find() is { Length: > 0 } cover)
        {
            Settle([.. cover, .. _best!.Skip(cover.Length)]);
        }

        return _best!;
    }

    // Each is a little short, so that a point on its rim is still in time.
    private ReachDisc[] Reaches()
    {
        var fieldM = 2 * _sites.Max(site => site.Place.DistanceTo(_sites[0].Place));
        ReachDisc ReachOf(Site site)
        {
            double LateS(double groundM) =>
                RadioS(site.Device, site.Place + new Point(groundM, 0)) - site.OverheadS - site.SpareS;
            var reachM = LateS(fieldM) > 0 && Brent.TryFindRoot(LateS, 0, fieldM, 1e-9, 200, out var rootM) ? rootM : fieldM;
            return new ReachDisc(site.Place, Math.Max(0, reachM - (10 * ReachCover.ToleranceM)));
        }

        return [.. _sites.Where(site => double.IsFinite(site.SpareS)).Select(ReachOf)];
    }

    private Point[] Grid(int count)
    {
        var low = new Point(_sites.Min(site => site.Place.XM), _sites.Min(site => site.Place.YM));
        var size = new Point(_sites.Max(site => site.Place.XM), _sites.Max(site => site.Place.YM)) - low;
        return [.. new HoverField { WidthM = size.XM, HeightM = size.YM }.Grid(count).Select(point => low + point.Place)];
    }

    // Each point lands on a device, drawn by the radio time that it would save there.
    private Point[] Draw(int count, SeededRandom random)
    {
        var points = new Point[count];
        var extraS = new double[_sites.Length];
        Array.Fill(extraS, double.PositiveInfinity);
        points[0] = _sites[random.NextIndex(_sites.Length)].Place;
        for (var point = 1; point < count; point++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var totalS = 0.0;
            points[point] = points[point - 1];
            foreach (var (index, site) in _sites.Index())
            {
                extraS[index] = Math.Min(extraS[index], RadioS(site.Device, points[point - 1]) - site.OverheadS);
                totalS += extraS[index];
                if (random.NextDouble() * totalS < extraS[index])
                {
                    points[point] = site.Place;
                }
            }
        }

        return points;
    }

    private void Settle(Point[] points)
    {
        var pulls = new double[_sites.Length];
        Array.Fill(pulls, 1);
        var lastRadioS = double.PositiveInfinity;
        for (var round = 0; round < MostRounds; round++)
        {
            var (score, moved) = Round(points, pulls);
            if (_best is null || score.CompareTo(_bestScore) < 0)
            {
                (_best, _bestScore) = (points, score);
            }

            if (score.LateS == 0 && Math.Abs(lastRadioS - score.RadioS) <= SettledShare * score.RadioS)
            {
                return;
            }

            (points, lastRadioS) = (moved, score.RadioS);
        }
    }

    // Scores the points, and moves each to the weighted centre of the devices nearest to it.
    private ((double LateS, double RadioS) Score, Point[] Moved) Round(Point[] points, double[] pulls)
    {
        var sums = new (Point Moment, double Weight)[points.Length];
        var (lateS, totalS) = (0.0, 0.0);
        var squaredAltitudeM2 = _mission.Uav.AltitudeM * _mission.Uav.AltitudeM;
        for (var index = 0; index < _sites.Length; index++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var site = _sites[index];
            var (nearest, squaredM2) = Nearest(site.Place, points);
            var radioS = RadioS(site.Device, points[nearest]);
            var extraS = radioS - site.OverheadS;
            (lateS, totalS) = (lateS + Math.Max(0, extraS - site.SpareS), totalS + radioS);

            var strain = extraS > 0 ? extraS / (ReachShare * site.SpareS) : 0;
            pulls[index] = Math.Max(1, pulls[index] * Math.Sqrt(Math.Clamp(strain, 0.25, 4)));
            var weight = pulls[index] * radioS / (squaredM2 + squaredAltitudeM2);
            sums[nearest] = (sums[nearest].Moment + (site.Place * weight), sums[nearest].Weight + weight);
        }

        var moved = sums.Select((sum, point) => double.IsNormal(sum.Weight) ? sum.Moment * (1 / sum.Weight) : points[point]);
        return ((lateS, totalS), [.. moved]);
    }

    private static (int Point, double SquaredM2) Nearest(Point place, Point[] points)
    {
        var nearest = (Point: 0, SquaredM2: double.PositiveInfinity);
        for (var point = 0; point < points.Length; point++)
        {
            var squaredM2 = place.SquaredDistanceTo(points[point]);
            nearest = squaredM2 < nearest.SquaredM2 ? (point, squaredM2) : nearest;
        }

        return nearest;
    }

    /// <param name="OverheadS">The radio time from straight above.</param>
    /// <param name="SpareS">How much more than that the deadline allows.</param>
    private readonly record struct Site(HoverDevice Device, double OverheadS, double SpareS)
    {
        public Point Place => Device.Place;
    }
}
