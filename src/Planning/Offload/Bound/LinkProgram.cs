// The linear program of the best allocation over a set of links, with hindsight. A link's variable is its share of a
// slot, and it earns what the link carries beyond local computing. Shares sum to at most 1 per server and slot, and per
// client and slot, and no client earns more than local computing would leave undone. Solved by the primal-dual hybrid
// gradient method with diagonal steps (Pock and Chambolle 2011), restarted from its averages. A step is linear in the links.

using System.Runtime.InteropServices;

namespace Fleet.Planning.Offload.Bound;

/// <summary>The program over the links added so far. Each solve starts from the shares and prices of the last.</summary>
/// <param name="needBytes">For each client, the work that local computing would leave undone.</param>
internal sealed class LinkProgram(double[] needBytes)
{
    private const int StepsPerRestart = 64;

    // A link counts toward its client's need, its server's time and its client's time.
    private const int RowsPerLink = 3;

    private readonly List<Link> _links = [];
    private readonly HashSet<(int ServerTimeRow, int Client)> _knownLinks = [];

    // The first rows are the clients' needs, by client. Rows for time follow, as links come to use them.
    private readonly List<Row> _rows = [.. needBytes.Select(need => new Row { Limit = need })];
    private readonly Dictionary<(int Slot, int Server), int> _serverTimeRows = [];
    private readonly Dictionary<(int Slot, int Client), int> _clientTimeRows = [];

    /// <summary>The dual of a client's need, α: from 0 to 1.</summary>
    public double TaskPrice(int client) => Math.Min(_rows[client].Price, 1);

    /// <summary>The dual of a client's time in a slot, in bytes. It is 0 where the client has no link yet.</summary>
    public double TimePriceBytes(int slot, int client) =>
        _clientTimeRows.TryGetValue((slot, client), out var row) ? _rows[row].Price : 0;

    /// <summary>The dual of a server's time in a slot, in bytes. It is 0 where the server has no link yet.</summary>
    public double ServerPriceBytes(int slot, int server) =>
        _serverTimeRows.TryGetValue((slot, server), out var row) ? _rows[row].Price : 0;

    /// <summary>The clients' part of the dual objective.</summary>
    public double ClientCostBytes()
    {
        var needCostBytes = needBytes.Select((need, client) => need * TaskPrice(client)).Sum();
        var timeCostBytes = _clientTimeRows.Values.Sum(row => _rows[row].Price);
        return needCostBytes + timeCostBytes;
    }

    /// <summary>Adds a link, unless the program has it already.</summary>
    /// <param name="gainBytes">What it carries in a whole slot beyond local computing. Above 0.</param>
    public void Add(int slot, int server, int client, double gainBytes)
    {
        var serverTimeRow = FindOrAddTimeRow(_serverTimeRows, (slot, server));
        if (!_knownLinks.Add((serverTimeRow, client)))
        {
            return;
        }

        var clientTimeRow = FindOrAddTimeRow(_clientTimeRows, (slot, client));
        _links.Add(new Link
        {
            Client = client,
            ServerTimeRow = serverTimeRow,
            ClientTimeRow = clientTimeRow,
            GainBytes = gainBytes,
        });
    }

    /// <summary>Steps until the gap between an allocation and the dual is within a tolerance, or the steps run out.</summary>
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

    private int FindOrAddTimeRow(Dictionary<(int, int), int> timeRows, (int, int) key)
    {
        if (timeRows.TryAdd(key, _rows.Count))
        {
            _rows.Add(new Row { Limit = 1 });
        }

        return timeRows[key];
    }

    // The step sizes of the same program with work counted in units of a typical link, where shares and prices are alike
    // in size. A row's step shrinks as it gains links, so the steps are set afresh for each solve.
    private void SetStepSizes()
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        foreach (ref var row in rows)
        {
            row.Load = 0;
        }

        foreach (ref var link in CollectionsMarshal.AsSpan(_links))
        {
            link.StepSize = 1 / (RowsPerLink * link.GainBytes);
            rows[link.Client].Load += link.GainBytes;
            rows[link.ServerTimeRow].Load += 1 / link.GainBytes;
            rows[link.ClientTimeRow].Load += 1 / link.GainBytes;
        }

        foreach (ref var row in rows)
        {
            row.StepSize = row.Load > 0 ? 1 / row.Load : 0;
            row.Load = 0;
        }
    }

    /// <summary>Moves each share along its profit, then each price along its row's excess at the extrapolated shares.</summary>
    private void Step()
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        foreach (ref var link in CollectionsMarshal.AsSpan(_links))
        {
            ref var need = ref rows[link.Client];
            ref var serverTime = ref rows[link.ServerTimeRow];
            ref var clientTime = ref rows[link.ClientTimeRow];
            var profitBytes = (link.GainBytes * (1 - need.Price)) - serverTime.Price - clientTime.Price;
            var share = double.MaxNative(0, link.Share + (link.StepSize * profitBytes));
            var extrapolatedShare = (2 * share) - link.Share;
            link.Share = share;
            link.ShareSum += share;
            need.Load += extrapolatedShare * link.GainBytes;
            serverTime.Load += extrapolatedShare;
            clientTime.Load += extrapolatedShare;
        }

        foreach (ref var row in rows)
        {
            row.Price = double.MaxNative(0, row.Price + (row.StepSize * (row.Load - row.Limit)));
            row.PriceSum += row.Price;
            row.Load = 0;
        }
    }

    private void RestartFromAverages()
    {
        foreach (ref var link in CollectionsMarshal.AsSpan(_links))
        {
            link.Share = link.ShareSum / StepsPerRestart;
            link.ShareSum = 0;
        }

        foreach (ref var row in CollectionsMarshal.AsSpan(_rows))
        {
            row.Price = row.PriceSum / StepsPerRestart;
            row.PriceSum = 0;
        }
    }

    /// <summary>What the current shares earn, once they are scaled down so that they break no limit.</summary>
    private double FeasibleBytes()
    {
        var shareSums = new double[_rows.Count];
        foreach (var link in _links)
        {
            shareSums[link.ServerTimeRow] += link.Share;
            shareSums[link.ClientTimeRow] += link.Share;
        }

        var earnedBytes = new double[needBytes.Length];
        foreach (var link in _links)
        {
            var overbooking = Math.Max(1, Math.Max(shareSums[link.ServerTimeRow], shareSums[link.ClientTimeRow]));
            earnedBytes[link.Client] += link.GainBytes * link.Share / overbooking;
        }

        return earnedBytes.Zip(needBytes, Math.Min).Sum();
    }

    /// <summary>The dual objective, with each server's price just high enough that no link here makes a profit.</summary>
    private double DualBytes()
    {
        var serverPriceBytes = new double[_rows.Count];
        foreach (var link in _links)
        {
            var profitBytes = (link.GainBytes * (1 - TaskPrice(link.Client))) - _rows[link.ClientTimeRow].Price;
            serverPriceBytes[link.ServerTimeRow] = Math.Max(serverPriceBytes[link.ServerTimeRow], profitBytes);
        }

        return ClientCostBytes() + serverPriceBytes.Sum();
    }

    /// <summary>A variable: the share of one slot for which one server serves one client.</summary>
    private struct Link
    {
        /// <summary>The client, which is also the row of its need.</summary>
        public int Client;
        public int ServerTimeRow;
        public int ClientTimeRow;
        public double GainBytes;
        public double StepSize;
        public double Share;

        /// <summary>The sum of the shares since the last restart.</summary>
        public double ShareSum;
    }

    /// <summary>A constraint, and its dual price.</summary>
    private struct Row
    {
        public double Limit;
        public double StepSize;

        /// <summary>Scratch space for a sum over the row's links. It is 0 between steps.</summary>
        public double Load;
        public double Price;

        /// <summary>The sum of the prices since the last restart.</summary>
        public double PriceSum;
    }
}
