using System.Collections;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Traces;

/// <summary>
/// A trace as a mission's scheduled inputs. Two neighbouring samples become one straight move, over the slots from the first
/// sample up to the second, which is not included. Slot 0 is at the trace's earliest sample.
/// </summary>
/// <param name="slots">How many slots the mission has. What the trace holds beyond them is left out.</param>
internal sealed class TraceInputs(Trace trace, double slotS, int slots) : IEnumerable<ScheduledInput>, IDisposable
{
    // Lets a sample at 0.3 s fall on slot 3, although 0.3 / 0.1 is not quite 3.
    private const double ToleranceSlots = 1e-7;

    private const int MaxMovesPerInput = 1 << 14;

    // Stands for the client index of a vehicle that arrives after the mission has ended.
    private const int NoClient = -1;

    private readonly DiskSort<TimedMove> _moves = new();

    /// <summary>The smallest area that holds the start of every move. <see cref="Build"/> sets it.</summary>
    public Area Area { get; private set; }

    /// <summary>Returns how many slots a trace fills, the one on its last sample included.</summary>
    public static double SlotsOf(Trace trace, double slotS) => FirstSlotAfter(TimeInSlots(trace, trace.EndTicks, slotS));

    /// <summary>Returns the vehicles that arrive before the mission ends. They are its clients, in order.</summary>
    public TraceVehicle[] Clients() =>
        [.. trace.Vehicles.TakeWhile(vehicle => FirstSlotAtOrAfter(vehicle.FirstSample!.Value) < slots)];

    /// <summary>Makes the moves. Call it once, before enumerating. After it, the trace's samples are no longer needed.</summary>
    /// <param name="placeOf">Gives a sample's place on the mission's plane.</param>
    public void Build(Func<TraceSample, Point> placeOf)
    {
        var clientByVehicle = new int[trace.Vehicles.Length];
        Array.Fill(clientByVehicle, NoClient);
        foreach (var (client, vehicle) in Clients().Index())
        {
            clientByVehicle[vehicle.Number] = client;
        }

        Area = new Area(placeOf(trace.Vehicles[0].FirstSample!.Value), 0, 0);
        foreach (var (sample, next) in SamplesWithNext())
        {
            var client = clientByVehicle[sample.Vehicle];
            if (client != NoClient)
            {
                AddMove(client, sample, next, placeOf);
            }
        }

        _moves.Finish();
    }

    /// <summary>Streams the moves in order of slot and client. A slot with very many moves gets several inputs.</summary>
    public IEnumerator<ScheduledInput> GetEnumerator()
    {
        var batch = new List<ClientMove>();
        var batchSlot = 0;
        foreach (var (slot, move) in _moves)
        {
            if (batch.Count > 0 && (slot != batchSlot || batch.Count == MaxMovesPerInput))
            {
                yield return InputOf(batchSlot, batch);
                batch.Clear();
            }

            batchSlot = slot;
            batch.Add(move);
        }

        if (batch.Count > 0)
        {
            yield return InputOf(batchSlot, batch);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => _moves.Dispose();

    private static ScheduledInput InputOf(int slot, List<ClientMove> moves) => new(slot, new OffloadInput([.. moves], []));

    // Slots are doubles here, because a trace may be longer than an int can count.
    private static double TimeInSlots(Trace trace, long ticks, double slotS) =>
        (double)(ticks - trace.StartTicks) / TimeSpan.TicksPerSecond / slotS;

    private static double FirstSlotAfter(double timeInSlots) => Math.Floor(timeInSlots + ToleranceSlots) + 1;

    private double FirstSlotAtOrAfter(TraceSample sample) =>
        Math.Ceiling(TimeInSlots(trace, sample.Ticks, slotS) - ToleranceSlots);

    // Pairs each sample with the one that its vehicle moves to, which is null where the vehicle leaves. Of a vehicle's samples
    // at one time, only the first is kept.
    private IEnumerable<(TraceSample Sample, TraceSample? Next)> SamplesWithNext()
    {
        TraceSample? pending = null;
        foreach (var sample in trace.Samples)
        {
            if (pending is { } previous)
            {
                var isSameVehicle = previous.Vehicle == sample.Vehicle;
                if (isSameVehicle && previous.Ticks == sample.Ticks)
                {
                    CheckRepeatedTime(previous, sample);
                    continue;
                }

                var movesOn = isSameVehicle && !sample.FollowsAbsence;
                yield return (previous, movesOn ? sample : null);
            }

            pending = sample;
        }

        yield return (pending!.Value, null);
    }

    private void CheckRepeatedTime(TraceSample first, TraceSample repeat)
    {
        var isSamePlace = first.X == repeat.X && first.Y == repeat.Y;
        if (!isSamePlace && !trace.TimesMayRepeat)
        {
            throw (trace.Location with { Line = repeat.Line }).Expected(
                "one place for a vehicle at each time", $"a second, after line {first.Line}. Does each vehicle have its own id?");
        }
    }

    // Adds the move from a sample to the next, unless no slot of the mission starts within it.
    private void AddMove(int client, TraceSample sample, TraceSample? next, Func<TraceSample, Point> placeOf)
    {
        var sampleInSlots = TimeInSlots(trace, sample.Ticks, slotS);
        var fromSlot = FirstSlotAtOrAfter(sample);
        var endSlot = next is null ? FirstSlotAfter(sampleInSlots) : FirstSlotAtOrAfter(next.Value);
        var untilSlot = Math.Min(slots, endSlot);
        if (fromSlot >= untilSlot)
        {
            return;
        }

        var place = placeOf(sample);
        var velocity = default(Point);
        if (next is { } target)
        {
            velocity = (placeOf(target) - place) * ((double)TimeSpan.TicksPerSecond / (target.Ticks - sample.Ticks));

            // After a sample that lies between two slots, the vehicle has moved on by the start of the first slot.
            var delaySlots = fromSlot - sampleInSlots;
            var movedOn = delaySlots > ToleranceSlots ? velocity * (delaySlots * slotS) : default;
            place += movedOn;
        }

        if (!Area.Contains(place))
        {
            Area = Area.Around([Area.Corner, Area.FarCorner, place]);
        }

        var move = new ClientMove(client, place, velocity.XM, velocity.YM, (int)(untilSlot - fromSlot));
        _moves.Add(new TimedMove((int)fromSlot, move));
    }

    /// <summary>A move and the slot in which it starts. These sort by slot and client.</summary>
    private readonly record struct TimedMove(int Slot, ClientMove Move) : IComparable<TimedMove>
    {
        public int CompareTo(TimedMove other) => (Slot, Move.Client).CompareTo((other.Slot, other.Move.Client));
    }
}
