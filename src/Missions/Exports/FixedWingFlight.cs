using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.FixedWings;
using Fleet.Planning.Geometry;

namespace Fleet.Missions.Exports;

/// <summary>A fixed wing's mission as it is exported, and what the model expects of it.</summary>
/// <param name="Track">The flight of a plane with the usual habits.</param>
/// <param name="Uploads">Each with the most that any modelled plane lacks, and the time at which it ends on that track.</param>
internal sealed record FixedWingFlight(
    CorridorMission Mission,
    FixedWingLimits Limits,
    IReadOnlyList<FixedWingItem> Items,
    FixedWingTrack Track,
    IReadOnlyList<(FixedWingNode Node, FixedWingUpload Upload)> Uploads)
{
    private const int MaxNamedNodes = 5;

    // Between the take-off and the final approach, ground that comes nearer than this gets a warning.
    private const double MinClearanceM = 15;

    public FixedWingExport ToExport() => new(FixedWingItems.AllOf(this), Describe(), [.. Warnings()]);

    /// <summary>A sentence with the estimate of the whole flight.</summary>
    public string Describe()
    {
        var loiterCount = Items.Count(item => item.Action == FixedWingAction.Loiter);
        var loiters = loiterCount > 0 ? $", with {Wording.Count(loiterCount, "loiter")}" : "";
        var runway = Items[^1].Place - Items[^2].Place;
        var headingDeg = (Math.Round(double.RadiansToDegrees(Math.Atan2(runway.XM, runway.YM))) + 360) % 360;
        return $"From take-off to landing, the fixed wing flies about {Track.DistanceM:N0} m in {Track.DurationS:N0} s "
            + $"on {Track.EnergyJ / Energy.JPerWh:N1} Wh{loiters}. "
            + $"It lands at the start, on a heading of {headingDeg:000}°.";
    }

    /// <summary>What the operator should know before flying it. Each is a sentence that the file's name begins.</summary>
    public IEnumerable<string> Warnings()
    {
        string?[] warnings =
            [ShortNodes(), LateNodes(), Battery(), LowGround(), UnknownGround(), Airspeeds(), LoiterRadius(), UnmarkedLanding()];
        return warnings.OfType<string>();
    }

    private string? ShortNodes()
    {
        var shortNodes = Uploads.Where(entry => entry.Upload.LackingS > 0).ToList();
        if (shortNodes.Count == 0)
        {
            return null;
        }

        var named = shortNodes.Take(MaxNamedNodes).Select(entry =>
            $"{entry.Node.Node.Id} lacks up to {entry.Upload.LackingS:#,0.#} s in its range of {entry.Node.RadiusM:N0} m");
        var remedy = Limits.KeepsLoiterRadius ? "" : " name the autopilot, which allows tighter loiters,";
        return $"cannot serve {Wording.Count(shortNodes.Count, "node")}, even at {Limits.MinAirspeedMps:0.#} m/s and with "
            + $"loiters: {string.Join(", ", named)}. Widen the ranges,{remedy} or fly a multirotor.";
    }

    private string? LateNodes()
    {
        var late = Uploads.Where(entry => entry.Upload.EndS > entry.Node.Node.DeadlineS + FixedWingModel.StepS).ToList();
        if (late is not [var (node, upload), ..])
        {
            return null;
        }

        return $"misses {Wording.Count(late.Count, "deadline")} at the airspeeds that an autopilot takes, "
            + $"{Limits.MinAirspeedMps:0.#} to {Limits.MaxAirspeedMps:0.#} m/s: "
            + $"first that of node {node.Node.Id}, by {upload.EndS - node.Node.DeadlineS:#,0.#} s.";
    }

    private string? Battery()
    {
        var neededWh = Track.EnergyJ / Energy.JPerWh;
        if (neededWh > Mission.BatteryWh)
        {
            return $"needs about {neededWh:N1} Wh, so the battery of {Mission.BatteryWh:#,0.#} Wh runs out before the landing.";
        }

        return neededWh > Mission.BatteryWh * (1 - Mission.Conditions.ReserveShare)
            ? $"needs about {neededWh:N1} Wh, which cuts into the reserve of the battery of {Mission.BatteryWh:#,0.#} Wh."
            : null;
    }

    private string? Airspeeds() => Limits.SuitsDefaults
        ? null
        : $"has airspeeds from {Items.Min(item => item.AirspeedMps):0.#} to {Items.Max(item => item.AirspeedMps):0.#} m/s, "
            + "which are outside an autopilot's default limits. Set AIRSPEED_MIN and AIRSPEED_MAX on ArduPlane, "
            + "or FW_AIRSPD_MIN and FW_AIRSPD_MAX on PX4.";

    private string? LoiterRadius()
    {
        var isTooTight = !Limits.KeepsLoiterRadius && Limits.MinRadiusM > FixedWingLimits.ArdupilotRadiusM;
        return isTooTight && Items.Any(item => item.Action == FixedWingAction.Loiter)
            ? "has loiters too wide for ArduPlane's default radius. "
                + $"Set its WP_LOITER_RAD to {Limits.RadiusM:0}, or name the autopilot."
            : null;
    }

    private string? UnmarkedLanding() => Mission.Conditions.Autopilot is null
        ? "ends in a landing (21) with no landing start (189), because ArduPlane by default refuses to arm with one. "
            + "PX4 flies it too, but needs \"autopilot\": \"px4\" to use the whole approach after a failsafe."
        : null;

    private string? LowGround()
    {
        var lowestM = Math.Min(MinClearanceM, Mission.Takeoff.AltitudeM / 2);
        var low = Clearances().Where(fix => fix.ClearanceM < lowestM).ToList();
        if (low.Count == 0)
        {
            return null;
        }

        var (place, clearanceM) = low.MinBy(fix => fix.ClearanceM);
        var height = clearanceM < 0 ? $"{-clearanceM:0} m under" : $"only {clearanceM:0} m above";
        return $"takes the fixed wing {height} the ground {DescribePlace(place)}. Fly higher, or start the route on open ground.";
    }

    private string? UnknownGround()
    {
        var unknown = Clearances().Where(fix => fix.ClearanceM is null).Take(1).ToList();
        return unknown is [var first]
            ? $"takes the fixed wing over ground whose height is not known, first {DescribePlace(first.Place)}. Check it there."
            : null;
    }

    // The height above the ground of each fix between the take-off and the final approach. There are none without terrain.
    private IEnumerable<(Point Place, double? ClearanceM)> Clearances()
    {
        if (Mission.Conditions.Terrain is null)
        {
            return [];
        }

        var airfield = new FixedWingAirfield(Limits, home: Items[^1].Place);
        return Track.Fixes
            .Where(fix => fix.Item.Action is not (FixedWingAction.TakeOff or FixedWingAction.Land))
            .Select(fix => (fix.Place, fix.AltitudeM - airfield.GroundM(fix.Place)));
    }

    private string DescribePlace(Point place)
    {
        var degrees = new LocalPlane(Mission.Origin!.Value).ToLatLon(place);
        return $"at lat {degrees.Lat:F6}, lon {degrees.Lon:F6}";
    }
}
