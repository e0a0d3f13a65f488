using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Tests.Offload;

public class MatchingTests
{
    private const int MaxServers = 6;
    private const int Clients = 6;

    [Fact]
    public void A_matching_is_as_good_as_the_best_by_exhaustion() => Assert.All(Enumerable.Range(0, 3000), seed =>
    {
        var offers = RandomOffers(new Random(seed), withTies: seed % 2 == 0);

        var taken = Matching.Best(offers);

        Assert.Distinct(taken.OfType<Offer>().Select(offer => offer.Client));
        Assert.All(taken.Zip(offers), pair => Assert.True(pair.First is not { } offer || pair.Second.Contains(offer)));
        Assert.Equal(MaxValue(offers, server: 0, usedClients: 0), taken.Sum(offer => offer?.Value ?? 0), 1e-9);
    });

    // Each server has an offer for three clients in five.
    private static Offer[][] RandomOffers(Random random, bool withTies)
    {
        var offers = new Offer[random.Next(1, MaxServers + 1)][];
        for (var server = 0; server < offers.Length; server++)
        {
            var ofServer = new List<Offer>();
            for (var client = 0; client < Clients; client++)
            {
                if (random.Next(5) < 3)
                {
                    var value = withTies ? random.Next(1, 4) : 0.01 + random.NextDouble();
                    ofServer.Add(new Offer(client, value, Rank: 0));
                }
            }

            offers[server] = [.. ofServer];
        }

        return offers;
    }

    /// <summary>The most that the servers from one on can get, without the clients whose bits are set.</summary>
    private static double MaxValue(Offer[][] offers, int server, int usedClients)
    {
        if (server == offers.Length)
        {
            return 0;
        }

        var maxValue = MaxValue(offers, server + 1, usedClients);
        foreach (var offer in offers[server])
        {
            var clientBit = 1 << offer.Client;
            if ((usedClients & clientBit) == 0)
            {
                maxValue = Math.Max(maxValue, offer.Value + MaxValue(offers, server + 1, usedClients | clientBit));
            }
        }

        return maxValue;
    }
}
