using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Paths;

/// <summary>Works out the ground speeds and the acceleration at which an airframe can fly a piece of a path.</summary>
internal static class PieceLimits
{
    /// <summary>A turn takes at most this share of the acceleration, so that some is left to change speed in it.</summary>
    public const double MaxTurnShare = 0.9;

    // In a head wind a fixed wing could stand still over the ground. It is planned to keep moving.
    private const double MinFixedWingGroundMps = 1;

    private const int CruiseSamples = 16;
    private const int CruiseRefinements = 24;

    /// <summary>The piece with its limits. Its least speed is above its greatest if it cannot be flown.</summary>
    public static PathPiece Apply(FlightModel model, PathPiece piece)
    {
        var airframe = model.Airframe;
        var minMps = airframe.CanHover ? 0 : MinFixedWingGroundMps;
        var maxMps = Math.Min(model.MaxGroundSpeedMps, model.ClimbRateMps / Math.Abs(piece.Slope));
        foreach (var direction in ExtremeDirections(model, piece))
        {
            maxMps = Math.Min(maxMps, GroundSpeedMps(model, direction, airframe.MaxSpeedMps));
            if (!airframe.CanHover)
            {
                minMps = Math.Max(minMps, GroundSpeedMps(model, direction, airframe.MinSpeedMps));
            }
        }

        var accelerationMps2 = model.AccelerationMps2;
        var curvaturePerM = Math.Abs(piece.Arc.CurvaturePerM);
        if (curvaturePerM > 0)
        {
            var maxInTurnMps = Math.Sqrt(MaxTurnShare * model.TurnAccelerationMps2 / curvaturePerM);
            maxMps = Math.Min(maxMps, maxInTurnMps);

            // The turn is allowed for at any speed that the UAV may bring into it, whatever the slope there allows.
            // A fixed wing whose only limit in a turn is its bank can change speed there as it does anywhere.
            var enteringMps = Math.Min(maxInTurnMps, model.TopGroundSpeedMps);
            var turnMps2 = enteringMps * enteringMps * curvaturePerM;
            if (model.TurnAccelerationMps2 <= accelerationMps2)
            {
                accelerationMps2 = Math.Sqrt((accelerationMps2 * accelerationMps2) - (turnMps2 * turnMps2));
            }
        }

        return piece with
        {
            MinMps = minMps,
            MaxMps = maxMps,
            CruiseMps = CruiseMps(model, piece.Arc.DirectionAt(piece.LengthM / 2), minMps, maxMps),
            AccelerationMps2 = accelerationMps2,
        };
    }

    /// <summary>The ground speed that an airspeed gives in a direction. 0 or less if it makes no headway there.</summary>
    public static double GroundSpeedMps(FlightModel model, Point direction, double airspeedMps)
    {
        var tailMps = model.WindMps.Dot(direction);
        var crossSquared = model.WindMps.Dot(model.WindMps) - (tailMps * tailMps);
        var alongSquared = (airspeedMps * airspeedMps) - crossSquared;
        return alongSquared < 0 ? 0 : tailMps + Math.Sqrt(alongSquared);
    }

    // The limits are tightest at an end of the piece, or where it heads straight into or down the wind.
    private static IEnumerable<Point> ExtremeDirections(FlightModel model, PathPiece piece)
    {
        yield return piece.Arc.Direction;
        var turn = piece.Arc.CurvaturePerM * piece.LengthM;
        if (turn == 0 || model.WindMps == default)
        {
            yield break;
        }

        yield return piece.DirectionAt(piece.ToM);
        var downwind = model.WindMps * (1 / model.WindMps.LengthM);
        foreach (var direction in new[] { downwind, downwind * -1 })
        {
            if (Arc.TurnBetween(piece.Arc.Direction, direction) / turn is > 0 and < 1)
            {
                yield return direction;
            }
        }
    }

    private static double CruiseMps(FlightModel model, Point direction, double minMps, double maxMps)
    {
        if (minMps >= maxMps)
        {
            return maxMps;
        }

        if (model.WindMps == default)
        {
            return Math.Clamp(model.Airframe.CruiseSpeedMps, minMps, maxMps);
        }

        double JPerM(double speedMps) => model.PowerW(direction * speedMps) / speedMps;

        // Samples find the lowest of several minima, and halving the step then closes in on it.
        var stepMps = (maxMps - minMps) / CruiseSamples;
        var bestMps = Enumerable.Range(1, CruiseSamples).Select(sample => minMps + (sample * stepMps)).MinBy(JPerM);
        for (var round = 0; round < CruiseRefinements; round++)
        {
            stepMps /= 2;
            if (bestMps + stepMps <= maxMps && JPerM(bestMps + stepMps) < JPerM(bestMps))
            {
                bestMps += stepMps;
            }
            else if (JPerM(bestMps - stepMps) < JPerM(bestMps))
            {
                bestMps -= stepMps;
            }
        }

        return Math.Min(bestMps, maxMps);
    }
}
