using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Testing;

/// <summary>
/// Checks a recorded offload mission against constraints C1 to C7 and the energy model. It works out places and link
/// rates itself, and shares no logic with the policies.
/// </summary>
internal sealed class OffloadAudit(OffloadMission mission, IReadOnlyList<OffloadFrame> frames)
{
    private const double Slack = 1e-8;

    /// <summary>Where a client is in a slot, or null if it is away. By default it bounces around the area.</summary>
    public Func<int, int, (double X, double Y)?> Whereabouts { get; init; }

    public (double X, double Y)? PlaceOf(int client, int slot)
    {
        if (Whereabouts is not null)
        {
            return Whereabouts(client, slot);
        }

        var (start, area, timeS) = (mission.Clients[client], mission.Area, slot * mission.SlotS);
        return (Bounce(start.Place.XM + (start.VxMps * timeS), area.Corner.XM, area.Corner.XM + area.WidthM),
            Bounce(start.Place.YM + (start.VyMps * timeS), area.Corner.YM, area.Corner.YM + area.HeightM));
    }

    /// <summary>What a server, or the client itself, could do for a client in a whole slot. It is 0 out of range (C5).</summary>
    public double CapacityBytes(int client, int server, int slot)
    {
        if (PlaceOf(client, slot) is not var (x, y))
        {
            return 0;
        }

        if (server == Grant.Local)
        {
            return mission.Clients[client].LocalBytesPerS * mission.SlotS;
        }

        var (place, heightM, rangeM) = server < mission.Uavs.Length
            ? (frames[slot].Uavs[server].Place, mission.Uavs[server].AltitudeM,
                frames[slot].Uavs[server].IsAirborne ? mission.Uavs[server].RangeM : -1)
            : mission.BaseStations.Select(station => (station.Place, station.HeightM, station.RangeM))
                .ElementAt(server - mission.Uavs.Length);
        var (groundM, radio) = (double.Hypot(x - place.XM, y - place.YM), mission.Radio);
        var signalToNoise = radio.TransmitPowerW * Math.Pow(10, radio.GainAt1mDb / 10)
            / (Math.Pow(10, radio.NoiseDbm / 10) / 1000 * ((groundM * groundM) + (heightM * heightM)));
        return groundM > rangeM + Slack ? 0 : radio.BandwidthHz * Math.Log(1 + signalToNoise, 2) / 8 * mission.SlotS;
    }

    public List<string> Violations(OffloadResult result) =>
        [.. frames.SelectMany(Shares), .. frames.SelectMany(Flight), .. Totals(result),
            .. mission.Uavs.SelectMany((_, uav) => Energy(uav, result))];

    private static double Bounce(double position, double low, double high)
    {
        while (position < low || position > high)
        {
            position = (2 * (position < low ? low : high)) - position;
        }

        return position;
    }

    private IEnumerable<string> Shares(OffloadFrame frame) =>
    [
        .. frame.Grants.Where(grant => grant.Server != Grant.Local).GroupBy(grant => grant.Server)
            .Where(grants => grants.Sum(grant => grant.Share) > 1 + Slack)
            .Select(grants =>
                $"{(grants.Key < mission.Uavs.Length ? "C1" : "C2")}: server {grants.Key} overbooks slot {frame.Slot}"),
        .. frame.Grants.GroupBy(grant => grant.Client).Where(grants => grants.Sum(grant => grant.Share) > 1 + Slack)
            .Select(grants => $"C3: client {grants.Key} overbooks slot {frame.Slot}"),
        .. frame.Grants.Where(grant =>
            grant.Bytes <= 0 || !(grant.Bytes <= (grant.Share * CapacityBytes(grant.Client, grant.Server, frame.Slot)) + 1e-3))
            .Select(grant => $"C5: {grant} in slot {frame.Slot} is out of range or beyond its link"),
    ];

    private IEnumerable<string> Flight(OffloadFrame frame)
    {
        var (now, next) = (frame.Uavs, frames[Math.Min(frame.Slot + 1, frames.Count - 1)].Uavs);
        for (var a = 0; a < now.Length; a++)
        {
            var (uav, speedMps) = (mission.Uavs[a], StepM(now[a], next[a]) / mission.SlotS);
            var (least, most) = now[a].IsAirborne
                ? (uav.Airframe.MinSpeedMps, Math.Min(uav.MaxSpeedMps, uav.Airframe.MaxSpeedMps))
                : (0, 0);
            if (frame.Slot + 1 < frames.Count && !(speedMps >= least - Slack && speedMps <= most + Slack))
            {
                yield return $"C4: UAV {a} flies at {speedMps} m/s in slot {frame.Slot}";
            }

            for (var b = 0; b < a; b++)
            {
                if (now[a].IsAirborne && now[b].IsAirborne
                    && Closest(now[a], next[a], now[b], next[b]) < mission.SeparationM - Slack)
                {
                    yield return $"C6: UAVs {a} and {b} come too close in slot {frame.Slot}";
                }
            }
        }
    }

    private static double StepM(UavState from, UavState to) =>
        double.Hypot(to.Place.XM - from.Place.XM, to.Place.YM - from.Place.YM);

    // The gap is convex in time, so a ternary search finds its least.
    private static double Closest(UavState a0, UavState a1, UavState b0, UavState b1)
    {
        var (early, late) = (0.0, 1.0);
        for (var round = 0; round < 50; round++)
        {
            var (first, second) = (early + ((late - early) / 3), late - ((late - early) / 3));
            (early, late) = Gap(first) < Gap(second) ? (early, second) : (first, late);
        }

        return Math.Min(Gap(early), Gap(late));

        double Gap(double time) => double.Hypot(
            double.Lerp(a0.Place.XM - b0.Place.XM, a1.Place.XM - b1.Place.XM, time),
            double.Lerp(a0.Place.YM - b0.Place.YM, a1.Place.YM - b1.Place.YM, time));
    }

    private IEnumerable<string> Totals(OffloadResult result)
    {
        var grants = frames.SelectMany(frame => frame.Grants).ToArray();
        var byServer = grants.ToLookup(grant => grant.Server, grant => grant.Bytes);
        foreach (var work in grants.GroupBy(grant => grant.Client)
            .Where(work => work.Sum(grant => grant.Bytes) > mission.Clients[work.Key].TaskBytes))
        {
            yield return $"C7: client {work.Key} does more than its task";
        }

        if (!frames.Select(frame => frame.Slot).SequenceEqual(Enumerable.Range(0, mission.Slots))
            || byServer[Grant.Local].Sum() != result.LocalBytes
            || result.ServerBytes.Where((bytes, server) => bytes != byServer[server].Sum()).Any())
        {
            yield return "Totals: the result differs from the frames";
        }
    }

    private IEnumerable<string> Energy(int uav, OffloadResult result)
    {
        UavState[] states = [.. frames.Select(frame => frame.Uavs[uav]), result.Uavs[uav]];
        var stepsM = states.Zip(states.Skip(1)).Where(pair => pair.First.IsAirborne)
            .Select(pair => StepM(pair.First, pair.Second)).ToArray();
        var energyJ = stepsM.Sum(stepM => mission.Uavs[uav].Airframe.Curve.PowerW(stepM / mission.SlotS) * mission.SlotS);
        if (Math.Abs(energyJ - states[^1].EnergyJ) > 1e-6 || Math.Abs(stepsM.Sum() - states[^1].DistanceM) > 1e-6)
        {
            yield return $"Energy: UAV {uav} reports {states[^1]}, but flew {stepsM.Sum()} m for {energyJ} J";
        }

        if (energyJ > mission.Uavs[uav].BatteryJ - mission.Uavs[uav].ReserveJ + 1e-6)
        {
            yield return $"Battery: UAV {uav} uses its reserve";
        }
    }
}
