// A matching of servers to clients with the greatest total value, in which either may stay unmatched. Servers enter one at a
// time, each by the shortest augmenting path under the clients' dual prices (Jonker and Volgenant 1987). A server whose best
// client is free costs only a look at its own offers.

namespace Fleet.Planning.Offload.Policies;

/// <summary>A client that a server could take.</summary>
/// <param name="Value">What it is worth to give the client to that server. Above 0.</param>
/// <param name="Rank">The caller's own index for the offer. The matching does not read it.</param>
internal readonly record struct Offer(int Client, double Value, int Rank);

/// <summary>A maximum-weight bipartite matching.</summary>
internal sealed class Matching
{
    // The client of the offer that leaves a server unmatched.
    private const int NoClient = -1;

    private readonly Offer[][] _offers;
    private readonly Offer?[] _takenOffers;
    private readonly Dictionary<int, (int Server, double Price)> _matchedClients = [];

    // The state of Dijkstra's search for one server's path. A path's length is the value that it loses.
    private readonly PriorityQueue<Edge, (double Loss, int TieBreak)> _frontier = new();
    private readonly Dictionary<int, (Edge Edge, double Loss)> _reachedClients = [];
    private int _edgeCount;

    private Matching(Offer[][] offers)
    {
        _offers = offers;
        _takenOffers = new Offer?[offers.Length];
    }

    /// <param name="offers">Each server's offers.</param>
    /// <returns>The offer that each server takes, or null for one that stays unmatched.</returns>
    public static Offer?[] Best(Offer[][] offers)
    {
        var matching = new Matching(offers);
        for (var server = 0; server < offers.Length; server++)
        {
            matching.AddServer(server);
        }

        return matching._takenOffers;
    }

    /// <summary>Finds and applies the shortest path from a new server to a free client, or to going unmatched.</summary>
    private void AddServer(int server)
    {
        _frontier.Clear();
        _reachedClients.Clear();
        EnqueueEdges(server, loss: 0);
        while (_frontier.TryDequeue(out var edge, out var path))
        {
            if (!_matchedClients.TryGetValue(edge.Offer.Client, out var match))
            {
                RaisePrices(path.Loss);
                Augment(edge);
                return;
            }

            if (_reachedClients.TryAdd(edge.Offer.Client, (edge, path.Loss)))
            {
                var lostOffer = _takenOffers[match.Server]!.Value;
                EnqueueEdges(match.Server, path.Loss + lostOffer.Value - match.Price);
            }
        }
    }

    /// <summary>A server without a client may take a matched one, or else its best free one, or else go unmatched.</summary>
    private void EnqueueEdges(int server, double loss)
    {
        var bestFree = new Offer(NoClient, Value: 0, Rank: 0);
        foreach (var offer in _offers[server])
        {
            if (!_matchedClients.TryGetValue(offer.Client, out var match))
            {
                bestFree = offer.Value > bestFree.Value ? offer : bestFree;
            }
            else if (!_reachedClients.ContainsKey(offer.Client))
            {
                _edgeCount++;
                _frontier.Enqueue(new Edge(server, offer), (loss - offer.Value + match.Price, _edgeCount));
            }
        }

        // Among equal losses, the negative tie-break puts an edge that ends the path first.
        _edgeCount++;
        _frontier.Enqueue(new Edge(server, bestFree), (loss - bestFree.Value, -_edgeCount));
    }

    /// <summary>Updates the duals of the clients that the search reached before it found a path of this loss.</summary>
    private void RaisePrices(double pathLoss)
    {
        foreach (var (client, reached) in _reachedClients)
        {
            var match = _matchedClients[client];
            _matchedClients[client] = (match.Server, match.Price + pathLoss - reached.Loss);
        }
    }

    /// <summary>Walks a path back from its last edge. Each server takes its new offer, and passes its old client on.</summary>
    private void Augment(Edge lastEdge)
    {
        var edge = lastEdge;
        while (true)
        {
            var previousOffer = _takenOffers[edge.Server];
            Take(edge.Server, edge.Offer);
            if (previousOffer is not { } released)
            {
                // Only the new server, where the path starts, had no client.
                return;
            }

            edge = _reachedClients[released.Client].Edge;
        }
    }

    private void Take(int server, Offer offer)
    {
        if (offer.Client == NoClient)
        {
            _takenOffers[server] = null;
            return;
        }

        _takenOffers[server] = offer;
        _matchedClients[offer.Client] = (server, _matchedClients.GetValueOrDefault(offer.Client).Price);
    }

    /// <summary>A step of an augmenting path, in which a server takes an offer.</summary>
    private readonly record struct Edge(int Server, Offer Offer);
}
