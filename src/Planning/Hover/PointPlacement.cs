// Problem: place a given number of hover points so that the devices' total radio time is least and each can meet its deadline.
// Idea: radio time is almost proportional to squared distance, so this is weighted k-means (Lloyd 1982). A device that is too
//       far for its deadline pulls harder each round until it is in reach. The starts are a grid, then seeded k-means++ draws
//       (Arthur and Vassilvitskii 2007). If all leave a device late, ReachCover gives one more start. The best placement
//       seen wins, and lateness counts before radio time.
// Cost: O(devices · points) a round, for a bounded number of rounds and starts.

using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>Places the hover points of a mission that leaves them to the planner.</summary>
internal sealed class PointPlacement
{
    private const int MaxRounds = 200;
    private const int MinStarts = 2;
    private const int MaxStarts = 24;

    // Within those limits, there are as many starts as look at about this many device and point pairs a round in all.
    private const int PairBudget = 40_000;

    // Devices pull until they are a little inside their reach, or the rounds would only approach it from outside.
    private const double TargetSpareShare = 0.98;

    // A pull changes by the square root of the device's strain, so these limits let it at most halve or double in a round.
    private const double MinStrain = 0.25;
    private const double MaxStrain = 4;

    // A start has converged when no device is late and a round changes the radio time by at most this share.
    private const double ConvergedShare = 1e-4;

    private readonly HoverMission _mission;
    private readonly HoverChannel _channel;
    private readonly CancellationToken _cancellation;
    private readonly DeviceSite[] _sites;

    // Scores compare as tuples: by the devices' total lateness, and then by their total radio time.
    private (double LateS, double RadioS) _bestScore;
    private Point[]? _best;

    private PointPlacement(HoverMission mission, CancellationToken cancellation)
    {
        _mission = mission;
        _channel = new HoverChannel(mission.Radio, mission.Uav);
        _cancellation = cancellation;
        _sites = [.. mission.Devices.Select(device => DeviceSite.Of(device, _channel, mission.Uav.MaxCpuHz))];
    }

    /// <summary>Returns at most <paramref name="count"/> points. They do not depend on the mission's policy.</summary>
    /// <exception cref="InfeasibleException">A device cannot meet its deadline even from straight above.</exception>
    public static ImmutableArray<HoverPoint> Choose(HoverMission mission, int count, CancellationToken cancellation)
    {
        var placement = new PointPlacement(mission, cancellation);
        placement.RequireFeasible();

        var devicePlaces = mission.Devices.Select(device => device.Place).Distinct().ToArray();
        return HoverPoint.Numbered(devicePlaces.Length <= count ? devicePlaces : placement.Search(count));
    }

    private void RequireFeasible()
    {
        if (_sites.Any(site => site.SpareS < 0))
        {
            var latest = _sites.MinBy(site => site.SpareS);
            throw new InfeasibleException(
                $"Device {latest.Device.Id} misses its deadline of {latest.Device.DeadlineS:G4} s by {-latest.SpareS:G4} s. "
                + "That is from straight above and at the top clock, so no hover point can serve it.");
        }
    }

    private Point[] Search(int count)
    {
        var starts = Math.Clamp(PairBudget / _sites.Length / count, MinStarts, MaxStarts);
        Converge(GridStart(count));
        for (var start = 1; start < starts; start++)
        {
            // Negative streams are apart from those that generate devices.
            Converge(RandomStart(count, new SeededRandom(_mission.Seed, stream: -start)));
        }

        if (_bestScore.LateS > 0)
        {
            var cover = new ReachCover(ReachDiscs(), count, _cancellation).Find();
            if (cover is { Length: > 0 })
            {
                // The cover may need fewer points than are allowed. The best placement so far gives the rest.
                Converge([.. cover, .. _best!.Skip(cover.Length)]);
            }
        }

        return _best!;
    }

    // The reach of every device that has a deadline. None need be wider than the field.
    private ReachDisc[] ReachDiscs()
    {
        var fieldDiameterM = 2 * _sites.Max(site => site.Place.DistanceTo(_sites[0].Place));
        return [.. _sites.Where(site => double.IsFinite(site.SpareS)).Select(site => site.Reach(_channel, fieldDiameterM))];
    }

    // A grid over the smallest rectangle that holds the devices.
    private Point[] GridStart(int count)
    {
        var southWest = new Point(_sites.Min(site => site.Place.XM), _sites.Min(site => site.Place.YM));
        var northEast = new Point(_sites.Max(site => site.Place.XM), _sites.Max(site => site.Place.YM));
        var size = northEast - southWest;
        var grid = new HoverField { WidthM = size.XM, HeightM = size.YM }.Grid(count);
        return [.. grid.Select(point => southWest + point.Place)];
    }

    // The k-means++ start. Each point lands on a device, which is drawn in proportion to the radio time that it would save.
    private Point[] RandomStart(int count, SeededRandom random)
    {
        var points = new Point[count];
        points[0] = _sites[random.NextIndex(_sites.Length)].Place;

        // For each device, the radio time from the nearest point so far, less that from straight above.
        var extraS = new double[_sites.Length];
        Array.Fill(extraS, double.PositiveInfinity);
        for (var point = 1; point < count; point++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var previous = points[point - 1];
            points[point] = previous;

            // A weighted draw in one pass: each device replaces the choice with its share of the total so far.
            var totalExtraS = 0.0;
            foreach (var (index, site) in _sites.Index())
            {
                extraS[index] = Math.Min(extraS[index], _channel.RadioS(site.Device, previous) - site.MinRadioS);
                totalExtraS += extraS[index];
                if (random.NextDouble() * totalExtraS < extraS[index])
                {
                    points[point] = site.Place;
                }
            }
        }

        return points;
    }

    // Runs rounds of k-means from a start, and keeps any placement that beats the best so far.
    private void Converge(Point[] points)
    {
        var pulls = new double[_sites.Length];
        Array.Fill(pulls, 1);
        var lastRadioS = double.PositiveInfinity;
        for (var round = 0; round < MaxRounds; round++)
        {
            var (score, moved) = ScoreAndMove(points, pulls);
            if (_best is null || score.CompareTo(_bestScore) < 0)
            {
                _best = points;
                _bestScore = score;
            }

            if (score.LateS == 0 && Math.Abs(lastRadioS - score.RadioS) <= ConvergedShare * score.RadioS)
            {
                return;
            }

            points = moved;
            lastRadioS = score.RadioS;
        }
    }

    // Scores the points, updates each device's pull, and moves each point to the weighted centre of the devices nearest to it.
    private ((double LateS, double RadioS) Score, Point[] Moved) ScoreAndMove(Point[] points, double[] pulls)
    {
        var sums = new (Point Moment, double Weight)[points.Length];
        var totalLateS = 0.0;
        var totalRadioS = 0.0;
        var squaredAltitudeM2 = _mission.Uav.AltitudeM * _mission.Uav.AltitudeM;
        for (var index = 0; index < _sites.Length; index++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var site = _sites[index];
            var (nearest, squaredGroundM2) = Nearest(site.Place, points);
            var radioS = _channel.RadioS(site.Device, points[nearest]);
            var extraS = radioS - site.MinRadioS;
            totalLateS += Math.Max(0, extraS - site.SpareS);
            totalRadioS += radioS;

            // A strain above 1 means that the device uses more of its spare time than the target allows.
            var strain = extraS > 0 ? extraS / (TargetSpareShare * site.SpareS) : 0;
            pulls[index] = Math.Max(1, pulls[index] * Math.Sqrt(Math.Clamp(strain, MinStrain, MaxStrain)));

            var weight = pulls[index] * radioS / (squaredGroundM2 + squaredAltitudeM2);
            sums[nearest].Moment += site.Place * weight;
            sums[nearest].Weight += weight;
        }

        // A point that nothing pulls stays where it is.
        var moved = sums.Select((sum, point) => double.IsNormal(sum.Weight) ? sum.Moment * (1 / sum.Weight) : points[point]);
        return ((totalLateS, totalRadioS), [.. moved]);
    }

    private static (int Point, double SquaredM2) Nearest(Point place, Point[] points)
    {
        var nearest = 0;
        var nearestM2 = double.PositiveInfinity;
        for (var point = 0; point < points.Length; point++)
        {
            var squaredM2 = place.SquaredDistanceTo(points[point]);
            if (squaredM2 < nearestM2)
            {
                nearest = point;
                nearestM2 = squaredM2;
            }
        }

        return (nearest, nearestM2);
    }
}
