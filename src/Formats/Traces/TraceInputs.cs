using System.Collections;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Traces;

/// <summary>
/// A trace as a mission's inputs. Two neighbouring samples become one straight move, over the slots from the first up to
/// the second. Slot 0 is the trace's earliest sample.
/// </summary>
internal sealed class TraceInputs(Trace trace, double slotS, int slots) : IEnumerable<ScheduledInput>, IDisposable
{
    // Lets a sample at 0.3 s fall on slot 3, although 0.3 / 0.1 is not quite 3.
    private const double RoundingSlots = 1e-7;
    private const int MovesPerInput = 1 << 14;

    private readonly DiskSort<TimedMove> _moves = new();

    /// <summary>The area that the moves cover.</summary>
    public Area Area { get; private set; }

    /// <summary>How many slots a trace fills, the one on its last sample included.</summary>
    public static double SlotsOf(Trace trace, double slotS) =>
        Math.Floor(SlotAt(trace, trace.EndTicks, slotS) + RoundingSlots) + 1;

    /// <summary>The vehicles that arrive before the mission ends. They are its clients, in order.</summary>
    public Vehicle[] Clients() => [.. trace.Vehicles.TakeWhile(vehicle => FirstSlotFrom(vehicle.First!.Value) < slots)];

    /// <summary>Makes the moves. After this the trace's samples are no longer needed.</summary>
    public void Build(Func<TraceSample, Point> placeOf)
    {
        var clientOf = Enumerable.Repeat(-1, trace.Vehicles.Length).ToArray();
        foreach (var (client, vehicle) in Clients().Index())
        {
            clientOf[vehicle.Number] = client;
        }

        Area = new Area(placeOf(trace.Vehicles[0].First!.Value), 0, 0);
        foreach (var (sample, next) in WithNext(trace.Samples).Where(pair => clientOf[pair.Sample.Vehicle] >= 0))
        {
            Add(clientOf[sample.Vehicle], sample, next, placeOf);
        }

        _moves.Finish();
    }

    public IEnumerator<ScheduledInput> GetEnumerator()
    {
        var (slot, moves) = (0, new List<ClientMove>());
        foreach (var move in _moves.Append(new TimedMove(int.MaxValue, default)))
        {
            if (moves.Count > 0 && (move.Slot != slot || moves.Count == MovesPerInput))
            {
                yield return new ScheduledInput(slot, new OffloadInput([.. moves], []));
                moves.Clear();
            }

            slot = move.Slot;
            moves.Add(move.Move);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => _moves.Dispose();

    private static double SlotAt(Trace trace, long ticks, double slotS) =>
        (double)(ticks - trace.StartTicks) / TimeSpan.TicksPerSecond / slotS;

    private double FirstSlotFrom(TraceSample sample) => Math.Ceiling(SlotAt(trace, sample.Ticks, slotS) - RoundingSlots);

    // The next sample is null where a run ends.
    private IEnumerable<(TraceSample Sample, TraceSample? Next)> WithNext(IEnumerable<TraceSample> samples)
    {
        TraceSample? held = null;
        foreach (var sample in samples)
        {
            if (held is { } last && (last.Vehicle, last.Ticks) == (sample.Vehicle, sample.Ticks))
            {
                held = trace.TimesMayRepeat || (last.X, last.Y) == (sample.X, sample.Y)
                    ? last
                    : throw (trace.File with { Line = sample.Line }).Expected(
                        "one place for a vehicle at each time",
                        $"a second, after line {last.Line}. Does each vehicle have its own id?");
                continue;
            }

            if (held is { } previous)
            {
                yield return (previous, previous.Vehicle == sample.Vehicle && !sample.StartsRun ? sample : null);
            }

            held = sample;
        }

        yield return (held!.Value, null);
    }

    private void Add(int client, TraceSample sample, TraceSample? next, Func<TraceSample, Point> placeOf)
    {
        var (sampleSlot, fromSlot) = (SlotAt(trace, sample.Ticks, slotS), FirstSlotFrom(sample));
        var untilSlot = Math.Min(slots, next is null ? Math.Floor(sampleSlot + RoundingSlots) + 1 : FirstSlotFrom(next.Value));
        if (fromSlot >= untilSlot)
        {
            return;
        }

        var (place, velocity) = (placeOf(sample), default(Point));
        if (next is { } after)
        {
            velocity = (placeOf(after) - place) * ((double)TimeSpan.TicksPerSecond / (after.Ticks - sample.Ticks));
            place += fromSlot - sampleSlot > RoundingSlots ? velocity * ((fromSlot - sampleSlot) * slotS) : default;
        }

        Area = Area.Contains(place) ? Area : Area.Around([Area.Corner, Area.FarCorner, place]);
        _moves.Add(
            new TimedMove((int)fromSlot, new ClientMove(client, place, velocity.XM, velocity.YM, (int)(untilSlot - fromSlot))));
    }

    private readonly record struct TimedMove(int Slot, ClientMove Move) : IComparable<TimedMove>
    {
        public int CompareTo(TimedMove other) => (Slot, Move.Client).CompareTo((other.Slot, other.Move.Client));
    }
}
