// A UAV that cannot move has idle time whenever no client in need is in its range. So service now is best spent on clients
// that will not pass under one. This estimates the dual price of a client's work from how much it could upload on its way.
// Pricing a client is linear in the parked UAVs.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Policies;

/// <summary>The prices, in one slot, of work that a parked UAV could do later. Each client is priced once.</summary>
internal sealed class LaterChances(OffloadMission mission, Antenna[] parkedUavs, int slot)
{
    // A client's way is forecast this far ahead, and sampled at so many evenly spaced times.
    private const double HorizonS = 20;
    private const int Samples = 32;

    // The share of its time in range that a client can hope to get.
    private const double HopedShare = 0.15;

    // The price of work that is sure of a later chance.
    private const double MaxPrice = 0.8;

    private readonly double _horizonS = Math.Min(HorizonS, Forecast.RemainingS(mission, slot));
    private readonly Dictionary<int, double> _prices = [];

    /// <summary>From 0, for work that has no later chance, up to <see cref="MaxPrice"/>.</summary>
    public double PriceOf(OffloadRequest request)
    {
        if (parkedUavs.Length == 0 || request.NeedBytes == 0)
        {
            return 0;
        }

        if (!_prices.TryGetValue(request.Client, out var price))
        {
            var hopedBytes = HopedShare * PassingBytes(request);
            price = MaxPrice * hopedBytes / (hopedBytes + request.NeedBytes);
            _prices[request.Client] = price;
        }

        return price;
    }

    /// <summary>The squared length of the shortest link to a place, or infinity if no UAV has it in range.</summary>
    private static double ShortestSquaredLinkM2(Antenna[] uavs, Point place)
    {
        var shortestM2 = double.PositiveInfinity;
        foreach (var uav in uavs)
        {
            if (uav.Covers(place))
            {
                // The added square metre keeps the link at least as long as the one metre at which the gain is given.
                shortestM2 = Math.Min(shortestM2, 1 + uav.Place.SquaredDistanceTo(place) + (uav.HeightM * uav.HeightM));
            }
        }

        return shortestM2;
    }

    /// <summary>What a client could upload within the horizon, if it had the best parked UAV in range to itself.</summary>
    private double PassingBytes(OffloadRequest request)
    {
        var wayM = double.Hypot(request.VxMps, request.VyMps) * _horizonS;
        var reachableUavs = Array.FindAll(parkedUavs, uav => uav.Place.DistanceTo(request.Place) <= wayM + uav.RangeM);
        if (reachableUavs.Length == 0)
        {
            return 0;
        }

        var rates = mission.Radio.Rates;
        var bytes = 0.0;
        for (var sample = 0; sample < Samples; sample++)
        {
            var place = Forecast.PlaceOf(mission, request, afterS: _horizonS * (sample + 0.5) / Samples);
            bytes += rates.BytesPerS(ShortestSquaredLinkM2(reachableUavs, place)) * _horizonS / Samples;
        }

        return bytes;
    }
}
