// An upper bound on the work that any allocation could have done on a given flight: the OPT of Ye et al. 2022, "MUTAA".
// Any prices on the clients' tasks and time give a bound, once each server's slot is priced at its best profit over
// every client in range (weak duality). So the bound holds however well the prices were found. They come from a linear
// program over a few links, and each replay of the mission adds the links that would profit (column generation).
// That program's allocation bounds the optimum from below, and the search stops when the two are close.

using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Bound;

/// <summary>The work of an allocation that was found, and work that none can exceed. The optimum lies between them.</summary>
internal readonly record struct WorkBound(double AttainableBytes, double UpperBytes);

/// <summary>The search for the <see cref="WorkBound"/> of one flown mission.</summary>
internal sealed class HindsightBound
{
    /// <summary>The search stops once the bound is proved within this share of the optimum.</summary>
    public const double Tolerance = 0.001;

    private const int MaxRounds = 200;
    private const int StepsPerRound = 512;

    // How many links a round may add for each server and slot. Each round may add one more than the round before.
    private const int FirstNewLinks = 2;
    private const int MaxNewLinks = 16;

    // A round solves the program until its own gap is this many times smaller than that between the bounds.
    private const double GapReduction = 20;

    // The upper bound is raised by this share, which covers the rounding of its sums.
    private const double RoundingShare = 1e-9;

    private readonly OffloadMission _mission;
    private readonly IEnumerable<ScheduledInput> _scheduledInputs;
    private readonly IReadOnlyList<UavState[]> _flight;
    private readonly Client[] _clients;
    private readonly CancellationToken _cancellation;

    private HindsightBound(
        OffloadMission mission, IEnumerable<ScheduledInput> scheduledInputs, IReadOnlyList<UavState[]> flight,
        CancellationToken cancellation)
    {
        _mission = mission;
        _scheduledInputs = scheduledInputs;
        _flight = flight;
        _cancellation = cancellation;
        _clients = [.. Enumerable.Range(0, mission.Clients.Count).Select(index => mission.Clients[index])];
    }

    /// <summary>Bounds the work of a mission whose clients get no tasks beyond those that they start with.</summary>
    /// <param name="scheduledInputs">The clients' moves, in order of slot. They are read many times.</param>
    /// <param name="flight">The UAVs in every slot.</param>
    public static WorkBound Of(
        OffloadMission mission, IEnumerable<ScheduledInput> scheduledInputs, IReadOnlyList<UavState[]> flight,
        CancellationToken cancellation = default) =>
        new HindsightBound(mission, scheduledInputs, flight, cancellation).Search();

    private WorkBound Search()
    {
        var needBytes = NeedBytes();
        var localBytes = _clients.Select((client, index) => client.TaskBytes - needBytes[index]).Sum();
        var program = new LinkProgram(needBytes);

        // These two bound the work that servers can add to local computing.
        var lowerBytes = 0.0;
        var upperBytes = needBytes.Sum();
        for (var round = 0; round < MaxRounds; round++)
        {
            var newLinks = Math.Min(FirstNewLinks + round, MaxNewLinks);
            var pricedBytes = PriceAndAddLinks(program, needBytes, newLinks);
            upperBytes = Math.Min(upperBytes, pricedBytes);

            var gapBytes = upperBytes - lowerBytes;
            var allowedGapBytes = Tolerance * (localBytes + lowerBytes);
            if (gapBytes <= allowedGapBytes)
            {
                break;
            }

            // Exact prices are wasted while links that matter are still missing.
            var toleranceBytes = Math.Max(allowedGapBytes / 2, gapBytes / GapReduction);
            var attainedBytes = program.Solve(toleranceBytes, StepsPerRound, _cancellation);
            lowerBytes = Math.Max(lowerBytes, attainedBytes);
        }

        var allWorkBytes = (double)_clients.Sum(client => client.TaskBytes);
        var safeUpperBytes = Math.Ceiling((localBytes + upperBytes) * (1 + RoundingShare));
        return new WorkBound(localBytes + lowerBytes, Math.Min(allWorkBytes, safeUpperBytes));
    }

    /// <summary>For each client, the work that local computing alone would have left undone.</summary>
    private double[] NeedBytes()
    {
        var motion = NewMotion();
        var presentSlots = new int[_clients.Length];
        foreach (var (slot, inputs) in InputsBySlot())
        {
            Replay(motion, slot, inputs);
            for (var index = 0; index < presentSlots.Length; index++)
            {
                presentSlots[index] += motion.IsPresent(index) ? 1 : 0;
            }
        }

        return [.. _clients.Select((client, index) => Math.Max(0, client.TaskBytes - (LocalBytes(index) * presentSlots[index])))];
    }

    /// <summary>Replays the mission, and adds each server's most profitable links in each slot to the program.</summary>
    /// <returns>The upper bound that the program's current prices give.</returns>
    private double PriceAndAddLinks(LinkProgram program, double[] needBytes, int newLinks)
    {
        var motion = NewMotion();
        var paddedNeedBytes = Lanes.Allocate(needBytes.Length);
        Lanes.Fill(paddedNeedBytes, needBytes, needBytes.Length);
        var grid = new ClientGrid(_mission, motion, paddedNeedBytes);
        var boundBytes = program.ClientCostBytes();
        foreach (var (slot, inputs) in InputsBySlot())
        {
            Replay(motion, slot, inputs);
            grid.Build();
            LinkScore profit = (client, linkBytes) => ProfitBytes(program, slot, client, linkBytes);
            foreach (var (server, antenna) in Antennas(slot, newLinks).Index())
            {
                var bestLinks = grid.Best(antenna, Ceilings.Both(1), profit);
                boundBytes += bestLinks.Length > 0 ? bestLinks[0].Score : 0;
                foreach (var link in bestLinks)
                {
                    if (link.Score > program.ServerPriceBytes(slot, server))
                    {
                        program.Add(slot, server, link.Client, gainBytes: link.LinkBytes - LocalBytes(link.Client));
                    }
                }
            }
        }

        return boundBytes;
    }

    /// <summary>What a link earns in a slot beyond local computing, less the prices of its client's task and time.</summary>
    private double ProfitBytes(LinkProgram program, int slot, int client, double linkBytes)
    {
        var gainBytes = Math.Max(0, linkBytes - LocalBytes(client));
        return (gainBytes * (1 - program.TaskPrice(client))) - program.TimePriceBytes(slot, client);
    }

    private IEnumerable<Antenna> Antennas(int slot, int depth)
    {
        // A UAV on its way home serves nobody, but an allocation could have used it.
        foreach (var (uav, state) in _mission.Uavs.Zip(_flight[slot]))
        {
            yield return new Antenna(state.Place, uav.AltitudeM, uav.RangeM, state.IsAirborne ? depth : 0);
        }

        foreach (var station in _mission.BaseStations)
        {
            yield return new Antenna(station.Place, station.HeightM, station.RangeM, depth);
        }
    }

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

    private IEnumerable<(int Slot, IReadOnlyList<MissionInput> Inputs)> InputsBySlot() =>
        ScheduledInput.BySlot(_scheduledInputs).Take(_mission.Slots).Index();

    /// <summary>Moves the clients to where they were in a slot. Slots must be replayed in order.</summary>
    private void Replay(ClientMotion motion, int slot, IReadOnlyList<MissionInput> inputs)
    {
        _cancellation.ThrowIfCancellationRequested();
        foreach (var input in inputs.Cast<OffloadInput>())
        {
            motion.Follow(slot, input.Moves);
        }

        motion.MoveTo(slot);
    }
}
