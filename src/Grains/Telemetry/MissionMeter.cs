using System.Diagnostics.Metrics;
using Label = System.Collections.Generic.KeyValuePair<string, object?>;

namespace Fleet.Grains.Telemetry;

/// <summary>
/// Turns one mission's readings into counts. It lasts as long as the activation and remembers how far it has counted,
/// so the work of a slot that is replayed here counts once.
/// </summary>
internal sealed class MissionMeter
{
    private static readonly Label Uav = new("server", "uav");
    private static readonly Label BaseStation = new("server", "base-station");
    private static readonly Label Local = new("server", "local");

    private Label _kind;
    private int _countedSlots = -1;
    private MissionReading _counted;

    /// <summary>The work that the mission's clients had left after its latest slot.</summary>
    public double BacklogBytes { get; private set; }

    /// <summary>Begins an epoch. What was done before its checkpoint has already been counted, here or elsewhere.</summary>
    public void Resume(string kind, int slot, MissionReading reading)
    {
        _kind = new Label("kind", kind);
        if (slot > _countedSlots)
        {
            _countedSlots = slot;
            _counted = reading;
        }

        // A series that first appears with a count has no increase, so no alert would see its first event.
        Instruments.Recoveries.Add(0, _kind);
        Instruments.CheckpointFailures.Add(0, _kind);
        Instruments.LateSlots.Add(0, _kind);
    }

    /// <summary>Records a slot's times, and counts its work unless the slot is a replay.</summary>
    /// <param name="playedSlots">How many slots the mission has played, including this one.</param>
    /// <param name="lateness">Null unless the clock is real time.</param>
    public void SlotEnded(int playedSlots, TimeSpan duration, TimeSpan? lateness, MissionReading reading)
    {
        Instruments.SlotDuration.Record(duration.TotalSeconds, _kind);
        if (lateness is { TotalSeconds: var lateS })
        {
            Instruments.SlotLateness.Record(Math.Max(lateS, 0), _kind);
            if (lateS > 0)
            {
                Instruments.LateSlots.Add(1, _kind);
            }
        }

        BacklogBytes = reading.BacklogBytes;
        if (playedSlots > _countedSlots)
        {
            _countedSlots = playedSlots;
            CountWork(reading);
        }
    }

    /// <summary>Counts one return of a mission to its last checkpoint.</summary>
    public static void Recovering(string kind) => Instruments.Recoveries.Add(1, new Label("kind", kind));

    public void CheckpointGathered(TimeSpan duration) =>
        Instruments.CheckpointDuration.Record(duration.TotalSeconds, _kind, new Label("phase", "gather"));

    public void CheckpointWritten(TimeSpan duration) =>
        Instruments.CheckpointDuration.Record(duration.TotalSeconds, _kind, new Label("phase", "write"));

    public void CheckpointFailed() => Instruments.CheckpointFailures.Add(1, _kind);

    private void CountWork(MissionReading reading)
    {
        AddCount(Instruments.Requests, reading.Requests);
        AddCount(Instruments.Grants, reading.Grants);
        AddBytes(Uav, reading.UavBytes - _counted.UavBytes);
        AddBytes(BaseStation, reading.BaseStationBytes - _counted.BaseStationBytes);
        AddBytes(Local, reading.LocalBytes - _counted.LocalBytes);

        // A corridor UAV's report can revise its energy downward. A counter cannot fall, so it waits for the flight to catch up.
        var energyJ = Math.Max(reading.EnergyJ, _counted.EnergyJ);
        Instruments.Energy.Add(energyJ - _counted.EnergyJ, _kind);
        _counted = reading with { EnergyJ = energyJ };
    }

    private void AddCount(Counter<long> counter, int count)
    {
        if (count > 0)
        {
            counter.Add(count, _kind);
        }
    }

    private void AddBytes(Label server, double bytes)
    {
        if (bytes > 0)
        {
            Instruments.Processed.Add(bytes, _kind, server);
        }
    }
}
