// Problem: turn a route of straight lines into lines and arcs that keep within a tolerance of it, and can be flown at speed.
// Idea: Douglas-Peucker drops the small wiggles, with part of the tolerance. Each bend that is left gets the widest arc that
//       the rest of the tolerance, and its share of the lines on either side, allow.
// Cost: O(n log n) in the route's points for any ordinary route.
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Paths;

/// <summary>A piece of a rounded path, and the part of the route that it stands for.</summary>
internal readonly record struct RoutePiece(PathPiece Piece, double RouteFromM, double RouteToM);

/// <summary>Rounds the bends of a route.</summary>
/// <param name="alongM">The distance along the route of each of its points.</param>
internal sealed class BendRounding(Point[] points, double[] alongM)
{
    private const double WiggleShare = 0.4;

    // A turn below this angle is no bend. One tighter than this radius is a corner, and a line shorter than this is left out.
    private const double StraightAngle = 1e-9;
    private const double MinRadiusM = 0.05;
    private const double MinLineM = 1e-6;

    /// <summary>How far the path may be from the place on the route that it stands for. At 0 it is the route itself.</summary>
    public double ToleranceM { get; init; }

    /// <summary>No turn needs to be wider than this.</summary>
    public double MaxRadiusM { get; init; }

    /// <summary>Whether the UAV has to stop at a bend that is not rounded.</summary>
    public bool StopsAtCorners { get; init; }

    /// <summary>Parts of the route, by distance along it, of which some place must lie exactly on the path.</summary>
    public IReadOnlyList<(double FromM, double ToM)> Pinned { get; init; } = [];

    public List<RoutePiece> Round()
    {
        var (kept, wigglesM) = DropWiggles();
        var turns = new double[kept.Count];
        var cutsM = new double[kept.Count];
        for (var bend = 1; bend < kept.Count - 1; bend++)
        {
            turns[bend] = Arc.TurnBetween(Chord(kept, bend - 1), Chord(kept, bend));
            var spareM = ToleranceM - Math.Max(wigglesM[bend - 1], wigglesM[bend]);
            cutsM[bend] = Math.Min(WantedCutM(Math.Abs(turns[bend]), spareM), MaxPinnedCutM(alongM[kept[bend]]));
        }

        ShareLines(kept, cutsM);
        var pieces = new List<RoutePiece>();
        var isAfterCorner = false;
        for (var line = 0; line < kept.Count - 1; line++)
        {
            var radiusM = cutsM[line + 1] / Math.Tan(Math.Abs(turns[line + 1]) / 2);
            var isRounded = radiusM >= MinRadiusM;
            if (!isRounded)
            {
                cutsM[line + 1] = 0;
            }

            var chord = Chord(kept, line);
            var direction = chord * (1 / chord.LengthM);
            var lineM = chord.LengthM - cutsM[line] - cutsM[line + 1];
            var lineEndRouteM = alongM[kept[line + 1]] - (cutsM[line + 1] * RoutePerM(kept, line));
            if (lineM > MinLineM || !isRounded)
            {
                Append(new Arc(points[kept[line]] + (direction * cutsM[line]), direction, 0), lineM, lineEndRouteM);
            }

            if (isRounded)
            {
                var start = points[kept[line + 1]] - (direction * cutsM[line + 1]);
                var arcEndRouteM = alongM[kept[line + 1]] + (cutsM[line + 1] * RoutePerM(kept, line + 1));
                var arc = new Arc(start, direction, Math.Sign(turns[line + 1]) / radiusM);
                Append(arc, radiusM * Math.Abs(turns[line + 1]), arcEndRouteM);
            }

            isAfterCorner = StopsAtCorners && !isRounded && Math.Abs(turns[line + 1]) > StraightAngle;
        }

        return pieces;

        void Append(Arc arc, double lengthM, double routeToM)
        {
            var fromM = pieces.Count > 0 ? pieces[^1].Piece.ToM : 0;
            var routeFromM = pieces.Count > 0 ? pieces[^1].RouteToM : 0;
            var piece = new PathPiece(arc, fromM, fromM + Math.Max(lengthM, MinLineM)) { StartsAtCorner = isAfterCorner };
            pieces.Add(new RoutePiece(piece, routeFromM, Math.Max(routeToM, Math.BitIncrement(routeFromM))));
            isAfterCorner = false;
        }
    }

    private Point Chord(List<int> kept, int line) => points[kept[line + 1]] - points[kept[line]];

    private double RoutePerM(List<int> kept, int line) =>
        (alongM[kept[line + 1]] - alongM[kept[line]]) / Chord(kept, line).LengthM;

    // How far before and after a bend its arc would like to leave the lines.
    private double WantedCutM(double turn, double spareM)
    {
        if (turn <= StraightAngle)
        {
            return 0;
        }

        // The middle of the arc is cut · tan(turn / 4) from the bend.
        return Math.Min(spareM / Math.Tan(turn / 4), MaxRadiusM * Math.Tan(turn / 2));
    }

    // An arc either stops short of the middle of a pinned part, or lies wholly within that part.
    private double MaxPinnedCutM(double bendM)
    {
        var cutM = double.PositiveInfinity;
        foreach (var (fromM, toM) in Pinned)
        {
            cutM = Math.Min(cutM, Math.Max(Math.Abs(bendM - ((fromM + toM) / 2)), (toM - fromM) / 4));
        }

        return cutM;
    }

    // Two arcs that want more than the line between them share it, in proportion to what they want.
    private void ShareLines(List<int> kept, double[] cutsM)
    {
        var wantedM = cutsM[..];
        for (var line = 0; line < kept.Count - 1; line++)
        {
            var share = Math.Min(1, Chord(kept, line).LengthM / (wantedM[line] + wantedM[line + 1]));
            cutsM[line] = Math.Min(cutsM[line], share * wantedM[line]);
            cutsM[line + 1] = Math.Min(cutsM[line + 1], share * wantedM[line + 1]);
        }
    }

    // The indexes of the points that stay, and for each line between two of them, how far the route strays from it.
    private (List<int> Kept, List<double> WigglesM) DropWiggles()
    {
        List<int> kept = [0];
        var wigglesM = new List<double>();
        var ends = new Stack<int>([points.Length - 1]);
        while (ends.TryPeek(out var end))
        {
            var (farthest, wiggleM) = Farthest(kept[^1], end);
            var isNearlyStraight = wiggleM < WiggleShare * ToleranceM && points[end] != points[kept[^1]];
            if (farthest < 0 || (isNearlyStraight && !IsPinned(end)))
            {
                kept.Add(ends.Pop());
                wigglesM.Add(wiggleM);
            }
            else
            {
                ends.Push(ToleranceM > 0 ? farthest : (kept[^1] + end) / 2);
            }
        }

        return (kept, wigglesM);

        bool IsPinned(int end) => Pinned.Any(part => part.FromM <= alongM[end] && part.ToM >= alongM[kept[^1]]);
    }

    // Each point is compared with the place on the chord that stands for it, so a route that doubles back is no line.
    private (int Index, double DistanceM) Farthest(int first, int last)
    {
        var farthest = (Index: -1, DistanceM: 0.0);
        for (var index = first + 1; index < last; index++)
        {
            var share = (alongM[index] - alongM[first]) / (alongM[last] - alongM[first]);
            var distanceM = points[index].DistanceTo(points[first] + ((points[last] - points[first]) * share));
            if (farthest.Index < 0 || distanceM > farthest.DistanceM)
            {
                farthest = (index, distanceM);
            }
        }

        return farthest;
    }
}
