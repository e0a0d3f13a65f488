// A UAV that cannot move has idle time whenever no client in need is in its range. So service now is best spent on clients
// that will not pass under one. This estimates the dual price of a client's work from how much it could upload on its way.
// It costs the parked UAVs for each client priced.

namespace Fleet.Planning.Offload.Policies;

internal sealed class LaterChances(OffloadMission mission, Antenna[] parked, int slot)
{
    private const double HorizonS = 20;
    private const int Samples = 32;

    // The share of its time in range that a client can hope to get, and the price of work that is sure of a later chance.
    private const double HopedShare = 0.15;
    private const double TopPrice = 0.8;

    private readonly double _horizonS = Math.Min(HorizonS, Forecast.LeftS(mission, slot));
    private readonly Dictionary<int, double> _prices = [];

    /// <summary>From 0, for work that has no later chance, to nearly 1.</summary>
    public double PriceOf(OffloadRequest request)
    {
        if (parked.Length == 0 || request.NeedBytes == 0)
        {
            return 0;
        }

        if (!_prices.TryGetValue(request.Client, out var price))
        {
            var hopedBytes = HopedShare * PassingBytes(request);
            price = _prices[request.Client] = TopPrice * hopedBytes / (hopedBytes + request.NeedBytes);
        }

        return price;
    }

    private double PassingBytes(OffloadRequest request)
    {
        var (wayM, rates, bytes) = (double.Hypot(request.VxMps, request.VyMps) * _horizonS, mission.Radio.Rates, 0.0);
        var near = Array.FindAll(parked, uav => uav.Place.DistanceTo(request.Place) <= wayM + uav.RangeM);
        for (var sample = 0; sample < Samples && near.Length > 0; sample++)
        {
            var (place, nearestM2) =
                (Forecast.PlaceOf(mission, request, _horizonS * (sample + 0.5) / Samples), double.PositiveInfinity);
            foreach (var uav in near)
            {
                nearestM2 = uav.Covers(place)
                    ? Math.Min(nearestM2, 1 + uav.Place.SquaredDistanceTo(place) + (uav.HeightM * uav.HeightM))
                    : nearestM2;
            }

            bytes += rates.BytesPerS(nearestM2) * _horizonS / Samples;
        }

        return bytes;
    }
}
