// A matching of servers to clients with the greatest total value, in which either may stay unmatched. Servers enter one at a
// time, each by the shortest augmenting path under the clients' dual prices (Jonker and Volgenant 1987). A server whose best
// client is free costs only a look at its own offers.

namespace Fleet.Planning.Offload.Policies;

/// <summary>What it is worth to give a client to a server. Above 0.</summary>
/// <param name="Rank">The caller's own name for the offer.</param>
internal readonly record struct Offer(int Client, double Value, int Rank);

internal sealed class Matching
{
    private const int Nobody = -1;

    private readonly Offer[][] _offers;
    private readonly Offer?[] _taken;
    private readonly Dictionary<int, (int Server, double Price)> _held = [];
    private readonly PriorityQueue<Step, (double Loss, int Order)> _frontier = new();
    private readonly Dictionary<int, (Step Step, double Loss)> _reached = [];
    private int _order;

    private Matching(Offer[][] offers) => (_offers, _taken) = (offers, new Offer?[offers.Length]);

    /// <returns>The offer that each server takes, if any.</returns>
    public static Offer?[] Best(Offer[][] offers)
    {
        var matching = new Matching(offers);
        for (var server = 0; server < offers.Length; server++)
        {
            matching.Enter(server);
        }

        return matching._taken;
    }

    private void Enter(int server)
    {
        _frontier.Clear();
        _reached.Clear();
        Branch(server, 0);
        while (_frontier.TryDequeue(out var step, out var at))
        {
            if (!_held.TryGetValue(step.Offer.Client, out var held))
            {
                Augment(step, at.Loss);
                return;
            }

            if (_reached.TryAdd(step.Offer.Client, (step, at.Loss)))
            {
                Branch(held.Server, at.Loss + _taken[held.Server]!.Value.Value - held.Price);
            }
        }
    }

    // A server that has lost its client tries the held ones, its best free one, and going without.
    private void Branch(int server, double loss)
    {
        var free = new Offer(Nobody, 0, 0);
        foreach (var offer in _offers[server])
        {
            if (!_held.TryGetValue(offer.Client, out var held))
            {
                free = offer.Value > free.Value ? offer : free;
            }
            else if (!_reached.ContainsKey(offer.Client))
            {
                _frontier.Enqueue(new Step(server, offer), (loss - offer.Value + held.Price, ++_order));
            }
        }

        _frontier.Enqueue(new Step(server, free), (loss - free.Value, -++_order));
    }

    private void Augment(Step last, double loss)
    {
        foreach (var (client, reached) in _reached)
        {
            _held[client] = _held[client] with { Price = _held[client].Price + loss - reached.Loss };
        }

        for (Step? next = last; next is var (server, offer);)
        {
            next = _taken[server] is { } lost ? _reached[lost.Client].Step : null;
            _taken[server] = offer.Client == Nobody ? null : offer;
            if (offer.Client != Nobody)
            {
                _held[offer.Client] = (server, _held.GetValueOrDefault(offer.Client).Price);
            }
        }
    }

    private readonly record struct Step(int Server, Offer Offer);
}
