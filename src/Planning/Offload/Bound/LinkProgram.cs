// The linear program of the best allocation over a set of links, with hindsight. A link's variable is its share of a
// slot, and it earns what the link carries beyond local computing. Shares sum to at most 1 per server and slot, and per
// client and slot, and no client earns more than local computing would leave undone. Solved by the primal-dual hybrid
// gradient method with diagonal steps (Pock and Chambolle 2011), restarted from its averages. A step is linear in the links.

using System.Runtime.InteropServices;

namespace Fleet.Planning.Offload.Bound;

internal sealed class LinkProgram(double[] needBytes)
{
    private const int StepsPerRestart = 64;

    private readonly List<Link> _links = [];
    private readonly List<Row> _rows = [.. needBytes.Select(need => new Row { Limit = need })];
    private readonly Dictionary<(int Slot, int Server), int> _serverRows = [];
    private readonly Dictionary<(int Slot, int Client), int> _clientRows = [];
    private readonly HashSet<(int ServerRow, int Client)> _known = [];

    public int LinkCount => _links.Count;

    /// <summary>The dual of a client's need, α: from 0 to 1.</summary>
    public double TaskPrice(int client) => Math.Min(_rows[client].Price, 1);

    /// <summary>The dual of a client's time in a slot, in bytes. It is 0 where the client has no link yet.</summary>
    public double TimePriceBytes(int slot, int client) =>
        _clientRows.TryGetValue((slot, client), out var row) ? _rows[row].Price : 0;

    /// <summary>The dual of a server's time in a slot, in bytes.</summary>
    public double ServerPriceBytes(int slot, int server) =>
        _serverRows.TryGetValue((slot, server), out var row) ? _rows[row].Price : 0;

    /// <summary>The clients' part of the dual objective.</summary>
    public double ClientCostBytes() =>
        needBytes.Select((need, client) => need * TaskPrice(client)).Sum() + _clientRows.Values.Sum(row => _rows[row].Price);

    public void Add(int slot, int server, int client, double gainBytes)
    {
        var serverRow = RowOf(_serverRows, (slot, server));
        if (_known.Add((serverRow, client)))
        {
            _links.Add(
                new Link
                {
                    Client = client,
                    ServerRow = serverRow,
                    ClientRow = RowOf(_clientRows, (slot, client)),
                    GainBytes = gainBytes
                });
        }
    }

    /// <summary>Steps until an allocation and the prices prove each other to within a tolerance, or the steps run out.</summary>
    /// <returns>What the best allocation that it found earns.</returns>
    public double Solve(double toleranceBytes, int maxSteps, CancellationToken cancellation)
    {
        SetStepSizes();
        var bestBytes = 0.0;
        for (var steps = 0; steps < maxSteps; steps += StepsPerRestart)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var step = 0; step < StepsPerRestart; step++)
            {
                Step();
            }

            RestartFromAverages();
            bestBytes = Math.Max(bestBytes, FeasibleBytes());
            if (DualBytes() - bestBytes <= toleranceBytes)
            {
                break;
            }
        }

        return bestBytes;
    }

    private int RowOf(Dictionary<(int, int), int> rows, (int, int) key)
    {
        if (rows.TryAdd(key, _rows.Count))
        {
            _rows.Add(new Row { Limit = 1 });
        }

        return rows[key];
    }

    // The step sizes of the same program with work counted in units of a typical link, where shares and prices are alike
    // in size. Each link is weighted by how much of it is in use, so that the many idle ones do not slow the prices down.
    private void SetStepSizes()
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        foreach (ref var row in rows)
        {
            row.Load = 0;
        }

        foreach (ref var link in CollectionsMarshal.AsSpan(_links))
        {
            link.StepSize = 1 / (3 * link.GainBytes);
            rows[link.Client].Load += link.GainBytes;
            rows[link.ServerRow].Load += 1 / link.GainBytes;
            rows[link.ClientRow].Load += 1 / link.GainBytes;
        }

        foreach (ref var row in rows)
        {
            (row.StepSize, row.Load) = (row.Load > 0 ? 1 / row.Load : 0, 0);
        }
    }

    private void Step()
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        foreach (ref var link in CollectionsMarshal.AsSpan(_links))
        {
            ref Row task = ref rows[link.Client], server = ref rows[link.ServerRow], client = ref rows[link.ClientRow];
            var profitBytes = (link.GainBytes * (1 - task.Price)) - server.Price - client.Price;
            var share = double.MaxNative(0, link.Share + (link.StepSize * profitBytes));
            var ahead = (2 * share) - link.Share;
            (link.Share, link.ShareSum) = (share, link.ShareSum + share);
            task.Load += ahead * link.GainBytes;
            server.Load += ahead;
            client.Load += ahead;
        }

        foreach (ref var row in rows)
        {
            row.Price = double.MaxNative(0, row.Price + (row.StepSize * (row.Load - row.Limit)));
            (row.PriceSum, row.Load) = (row.PriceSum + row.Price, 0);
        }
    }

    private void RestartFromAverages()
    {
        foreach (ref var link in CollectionsMarshal.AsSpan(_links))
        {
            (link.Share, link.ShareSum) = (link.ShareSum / StepsPerRestart, 0);
        }

        foreach (ref var row in CollectionsMarshal.AsSpan(_rows))
        {
            (row.Price, row.PriceSum) = (row.PriceSum / StepsPerRestart, 0);
        }
    }

    // Scales the shares down until they break no limit.
    private double FeasibleBytes()
    {
        var (load, earnedBytes) = (new double[_rows.Count], new double[needBytes.Length]);
        foreach (var link in _links)
        {
            load[link.ServerRow] += link.Share;
            load[link.ClientRow] += link.Share;
        }

        foreach (var link in _links)
        {
            earnedBytes[link.Client] += link.GainBytes * link.Share
                / Math.Max(1, Math.Max(load[link.ServerRow], load[link.ClientRow]));
        }

        return earnedBytes.Zip(needBytes, Math.Min).Sum();
    }

    // Raises the servers' prices until no link here makes a profit.
    private double DualBytes()
    {
        var serverPriceBytes = new double[_rows.Count];
        foreach (var link in _links)
        {
            var profitBytes = (link.GainBytes * (1 - TaskPrice(link.Client))) - _rows[link.ClientRow].Price;
            serverPriceBytes[link.ServerRow] = Math.Max(serverPriceBytes[link.ServerRow], profitBytes);
        }

        return ClientCostBytes() + serverPriceBytes.Sum();
    }

    private struct Link
    {
        public int Client, ServerRow, ClientRow;
        public double GainBytes, StepSize, Share, ShareSum;
    }

    private struct Row
    {
        public double Limit, StepSize, Load, Price, PriceSum;
    }
}
