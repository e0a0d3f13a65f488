using System.Diagnostics.Metrics;
using Fleet.Grains.Telemetry;

namespace Fleet.Cli.Tests.Telemetry;

public class MissionMeterTests
{
    private const string Kind = nameof(MissionMeterTests);

    [Fact]
    public void A_replayed_slot_counts_once_and_slots_played_elsewhere_not_at_all()
    {
        var totals = new Dictionary<string, double>();
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<double>((instrument, value, labels, _) =>
        {
            if (labels[0].Value is Kind)
            {
                totals[instrument.Name] = totals.GetValueOrDefault(instrument.Name) + value;
            }
        });
        listener.EnableMeasurementEvents(Instruments.Energy);
        listener.EnableMeasurementEvents(Instruments.Processed);
        var meter = new MissionMeter();

        foreach (var (checkpoint, end) in new[] { (10, 20), (15, 18), (15, 30), (40, 45) })
        {
            meter.Resume(Kind, checkpoint, After(checkpoint));
            for (var slots = checkpoint + 1; slots <= end; slots++)
            {
                meter.SlotEnded(slots, TimeSpan.Zero, lateness: null, After(slots));
            }
        }

        Assert.Equal((25 * 7, 25 * 100), (totals["fleet.energy"], totals["fleet.processed"]));

        static MissionReading After(int slots) => new(EnergyJ: 7 * slots, UavBytes: 100 * slots);
    }
}
