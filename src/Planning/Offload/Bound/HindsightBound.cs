// An upper bound on the work that any allocation could have done on a given flight: the OPT of Ye et al. 2022, "MUTAA".
// Any prices on the clients' tasks and time give a bound, once each server's slot is priced at its best profit over
// every client in range (weak duality). So the bound holds however well the prices were found. They come from a linear
// program over a few links, and each replay of the mission adds the links that would profit (column generation).
// That program's allocation bounds the optimum from below, and the search stops when the two are close.

using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Bound;

/// <summary>The hindsight optimum lies between the two.</summary>
internal readonly record struct WorkBound(double AttainableBytes, double UpperBytes);

internal sealed class HindsightBound
{
    /// <summary>The search stops once the bound is proved within this share of the optimum.</summary>
    public const double Tolerance = 0.001;

    private const int MaxRounds = 200;
    private const int StepsPerRound = 512;
    private const int MaxNewLinksPerServerSlot = 16;

    private readonly OffloadMission _mission;
    private readonly IEnumerable<ScheduledInput> _script;
    private readonly IReadOnlyList<UavState[]> _flight;
    private readonly Client[] _clients;
    private readonly CancellationToken _cancellation;

    private HindsightBound(OffloadMission mission, IEnumerable<ScheduledInput> script, IReadOnlyList<UavState[]> flight,
        CancellationToken cancellation)
    {
        (_mission, _script, _flight, _cancellation) = (mission, script, flight, cancellation);
        _clients = [.. Enumerable.Range(0, mission.Clients.Count).Select(index => mission.Clients[index])];
    }

    /// <param name="script">The clients' moves, in order of slot. It is read many times.</param>
    /// <param name="flight">The UAVs in every slot.</param>
    public static WorkBound Of(
        OffloadMission mission, IEnumerable<ScheduledInput> script, IReadOnlyList<UavState[]> flight,
        CancellationToken cancellation = default) =>
        new HindsightBound(mission, script, flight, cancellation).Search();

    private WorkBound Search()
    {
        var needBytes = NeedBytes();
        var localBytes = _clients.Select((client, index) => client.TaskBytes - needBytes[index]).Sum();
        var program = new LinkProgram(needBytes);
        var (lowerBytes, upperBytes) = (0.0, needBytes.Sum());
        for (var round = 0; round < MaxRounds; round++)
        {
            upperBytes = Math.Min(upperBytes, Price(program, needBytes, Math.Min(2 + round, MaxNewLinksPerServerSlot)));
            var allowedBytes = Tolerance * (localBytes + lowerBytes);
            if (upperBytes - lowerBytes <= allowedBytes)
            {
                break;
            }

            // Exact prices are wasted while links that matter are still missing.
            var toleranceBytes = Math.Max(allowedBytes / 2, (upperBytes - lowerBytes) / 20);
            lowerBytes = Math.Max(lowerBytes, program.Solve(toleranceBytes, StepsPerRound, _cancellation));
        }

        // The margin covers the rounding of the sums.
        var totalBytes = (double)_clients.Sum(client => client.TaskBytes);
        return new WorkBound(localBytes + lowerBytes, Math.Min(totalBytes, Math.Ceiling((localBytes + upperBytes) * (1 + 1e-9))));
    }

    // What local computing alone would leave undone.
    private double[] NeedBytes()
    {
        var (motion, presentSlots) = (NewMotion(), new int[_clients.Length]);
        foreach (var _ in Replay(motion))
        {
            for (var index = 0; index < presentSlots.Length; index++)
            {
                presentSlots[index] += double.IsNaN(motion.XM[index]) ? 0 : 1;
            }
        }

        return [.. _clients.Select((client, index) => Math.Max(0, client.TaskBytes - (LocalBytes(index) * presentSlots[index])))];
    }

    // Returns the bound that the program's prices give, and adds each server's most profitable links to the program.
    private double Price(LinkProgram program, double[] needBytes, int newLinks)
    {
        var motion = NewMotion();
        var lanes = Lanes.For(needBytes.Length);
        Lanes.Fill(lanes, needBytes, needBytes.Length);
        var grid = new ClientGrid(_mission, motion, lanes);
        var boundBytes = program.ClientCostBytes();
        foreach (var slot in Replay(motion))
        {
            grid.Build();
            foreach (var (server, antenna) in Antennas(slot, newLinks).Index())
            {
                var best = grid.Best(antenna, ceilings: 1, (client, linkBytes) =>
                    Math.Max(0, linkBytes - LocalBytes(client)) * (1 - program.TaskPrice(client))
                        - program.TimePriceBytes(slot, client));
                boundBytes += best.Length > 0 ? best[0].Score : 0;
                foreach (var link in best.Where(link => link.Score > program.ServerPriceBytes(slot, server)))
                {
                    program.Add(slot, server, link.Client, link.LinkBytes - LocalBytes(link.Client));
                }
            }
        }

        return boundBytes;
    }

    // A UAV on its way home serves nobody, but an allocation could have used it.
    private IEnumerable<Antenna> Antennas(int slot, int depth) =>
        _mission.Uavs.Zip(
            _flight[slot], (uav, state) => new Antenna(state.Place, uav.AltitudeM, uav.RangeM, state.IsAirborne ? depth : 0))
            .Concat(_mission.BaseStations.Select(station => new Antenna(station.Place, station.HeightM, station.RangeM, depth)));

    private double LocalBytes(int client) => _clients[client].LocalBytesPerS * _mission.SlotS;

    private ClientMotion NewMotion()
    {
        var motion = new ClientMotion(_mission);
        for (var index = 0; index < _clients.Length; index++)
        {
            motion.Start(index, _clients[index]);
        }

        return motion;
    }

    private IEnumerable<int> Replay(ClientMotion motion)
    {
        foreach (var (slot, inputs) in ScheduledInput.BySlot(_script).Take(_mission.Slots).Index())
        {
            _cancellation.ThrowIfCancellationRequested();
            foreach (var input in inputs.Cast<OffloadInput>())
            {
                motion.Follow(slot, input.Moves);
            }

            motion.MoveTo(slot);
            yield return slot;
        }
    }
}
