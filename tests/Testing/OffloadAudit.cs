using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;

namespace Fleet.Testing;

/// <summary>
/// Checks a recorded offload mission against constraints C1 to C7, the flight limits and the energy model. It works out places
/// and link rates itself, and shares no logic with the policies.
/// </summary>
internal sealed class OffloadAudit(OffloadMission mission, IReadOnlyList<OffloadFrame> frames)
{
    // What rounding may add: to a share or a distance; and to a grant.
    private const double Slack = 1e-8;
    private const double GrantSlackBytes = 1e-3;

    private const int TernarySearchRounds = 50;

    /// <summary>
    /// Gives a client's place from its number and a slot, or null if it is away. If unset, clients bounce around the area.
    /// </summary>
    public Func<int, int, (double X, double Y)?> Whereabouts { get; init; }

    /// <summary>Where a client is in a slot, or null if it is away.</summary>
    public (double X, double Y)? PlaceOf(int client, int slot)
    {
        if (Whereabouts is not null)
        {
            return Whereabouts(client, slot);
        }

        var start = mission.Clients[client];
        var area = mission.Area;
        var timeS = slot * mission.SlotS;
        var x = Bounce(start.Place.XM + (start.VxMps * timeS), area.Corner.XM, area.Corner.XM + area.WidthM);
        var y = Bounce(start.Place.YM + (start.VyMps * timeS), area.Corner.YM, area.Corner.YM + area.HeightM);
        return (x, y);
    }

    /// <summary>What a server, or the client itself, could do for a client in a whole slot. It is 0 out of range (C5).</summary>
    public double CapacityBytes(int client, int server, int slot)
    {
        if (PlaceOf(client, slot) is not { } clientPlace)
        {
            return 0;
        }

        if (server == Grant.Local)
        {
            return mission.Clients[client].LocalBytesPerS * mission.SlotS;
        }

        if (server < mission.Uavs.Length && !frames[slot].Uavs[server].IsAirborne)
        {
            return 0;
        }

        var (place, heightM, rangeM) = RadioOf(server, slot);
        var groundM = double.Hypot(clientPlace.X - place.XM, clientPlace.Y - place.YM);
        if (groundM > rangeM + Slack)
        {
            return 0;
        }

        var radio = mission.Radio;
        var receivedAt1mW = radio.TransmitPowerW * Math.Pow(10, radio.GainAt1mDb / 10);
        var noiseW = Math.Pow(10, radio.NoiseDbm / 10) / 1000;
        var signalToNoise = receivedAt1mW / (noiseW * ((groundM * groundM) + (heightM * heightM)));
        return radio.BandwidthHz * Math.Log(1 + signalToNoise, 2) / 8 * mission.SlotS;
    }

    /// <summary>A line for each violation, which starts with the name of the constraint. Empty for a sound mission.</summary>
    public List<string> Violations(OffloadResult result) =>
    [
        .. frames.SelectMany(GrantViolations),
        .. frames.SelectMany(SeparationViolations),
        .. TotalViolations(result),
        .. mission.Uavs.SelectMany((_, uav) => new OffloadFlightAudit(mission, frames, result, uav).Violations()),
        .. OffloadFlightAudit.PeakViolations(mission, frames, result),
    ];

    private static double Bounce(double position, double low, double high)
    {
        while (position < low || position > high)
        {
            var border = position < low ? low : high;
            position = (2 * border) - position;
        }

        return position;
    }

    private static bool IsOverbooked(IEnumerable<Grant> grants) => grants.Sum(grant => grant.Share) > 1 + Slack;

    /// <summary>The least distance between two UAVs during a slot. It is convex in time, so a ternary search finds it.</summary>
    private static double MinGapM(Point aFrom, Point aTo, Point bFrom, Point bTo)
    {
        var early = 0.0;
        var late = 1.0;
        for (var round = 0; round < TernarySearchRounds; round++)
        {
            var third = (late - early) / 3;
            if (GapM(early + third) < GapM(late - third))
            {
                late -= third;
            }
            else
            {
                early += third;
            }
        }

        return Math.Min(GapM(early), GapM(late));

        double GapM(double time) => double.Hypot(
            double.Lerp(aFrom.XM - bFrom.XM, aTo.XM - bTo.XM, time),
            double.Lerp(aFrom.YM - bFrom.YM, aTo.YM - bTo.YM, time));
    }

    private (Point Place, double HeightM, double RangeM) RadioOf(int server, int slot)
    {
        if (server < mission.Uavs.Length)
        {
            return (frames[slot].Uavs[server].Place, mission.Uavs[server].AltitudeM, mission.Uavs[server].RangeM);
        }

        var station = mission.BaseStations[server - mission.Uavs.Length];
        return (station.Place, station.HeightM, station.RangeM);
    }

    private IEnumerable<string> GrantViolations(OffloadFrame frame)
    {
        var byServer = frame.Grants.Where(grant => grant.Server != Grant.Local).GroupBy(grant => grant.Server);
        foreach (var grants in byServer.Where(IsOverbooked))
        {
            var constraint = grants.Key < mission.Uavs.Length ? "C1" : "C2";
            yield return $"{constraint}: server {grants.Key} overbooks slot {frame.Slot}";
        }

        foreach (var grants in frame.Grants.GroupBy(grant => grant.Client).Where(IsOverbooked))
        {
            yield return $"C3: client {grants.Key} overbooks slot {frame.Slot}";
        }

        foreach (var grant in frame.Grants)
        {
            var carriedBytes = grant.Share * CapacityBytes(grant.Client, grant.Server, frame.Slot);
            var fitsLink = grant.Bytes > 0 && grant.Bytes <= carriedBytes + GrantSlackBytes;
            if (!fitsLink)
            {
                yield return $"C5: {grant} in slot {frame.Slot} is out of range or beyond its link";
            }
        }
    }

    private IEnumerable<string> SeparationViolations(OffloadFrame frame)
    {
        // No frame follows the last, so there only the places at its start are checked.
        var isLast = frame.Slot + 1 >= frames.Count;
        var now = frame.Uavs;
        var next = isLast ? frames[^1].Uavs : frames[frame.Slot + 1].Uavs;
        for (var a = 0; a < now.Length; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if (now[a].IsAirborne && now[b].IsAirborne
                    && MinGapM(now[a].Place, next[a].Place, now[b].Place, next[b].Place) < mission.SeparationM - Slack)
                {
                    yield return $"C6: UAVs {a} and {b} come too close in slot {frame.Slot}";
                }
            }
        }
    }

    private IEnumerable<string> TotalViolations(OffloadResult result)
    {
        var grants = frames.SelectMany(frame => frame.Grants).ToArray();
        foreach (var bytes in grants.GroupBy(grant => grant.Client, grant => grant.Bytes))
        {
            if (bytes.Sum() > mission.Clients[bytes.Key].TaskBytes)
            {
                yield return $"C7: client {bytes.Key} does more than its task";
            }
        }

        var bytesByServer = grants.ToLookup(grant => grant.Server, grant => grant.Bytes);
        var hasEverySlot = frames.Select(frame => frame.Slot).SequenceEqual(Enumerable.Range(0, mission.Slots));
        var localMatches = bytesByServer[Grant.Local].Sum() == result.LocalBytes;
        var serversMatch = result.ServerBytes.Index().All(server => server.Item == bytesByServer[server.Index].Sum());
        if (!hasEverySlot || !localMatches || !serversMatch)
        {
            yield return "Totals: the result differs from the frames";
        }
    }
}
