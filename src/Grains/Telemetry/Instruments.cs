using System.Diagnostics.Metrics;
using Fleet.Contracts;

namespace Fleet.Grains.Telemetry;

/// <summary>
/// The <c>fleet.*</c> metrics of slots and checkpoints. Labels come from small fixed sets, so no id is ever one.
/// </summary>
internal static class Instruments
{
    public const string Name = CallTracing.SourceName;

    public static readonly Meter Meter = new(Name);

    public static readonly Histogram<double> SlotDuration = CreateSecondsHistogram(
        "fleet.slot.duration", "How long a slot took, without the wait for its start.");

    public static readonly Histogram<double> SlotLateness = CreateSecondsHistogram(
        "fleet.slot.lateness", "How long after the next was due a real-time slot ended. 0 is on time.");

    public static readonly Histogram<double> CheckpointDuration = CreateSecondsHistogram(
        "fleet.checkpoint.duration", "How long a checkpoint took to gather, and to write.");

    public static readonly Counter<long> LateSlots = Meter.CreateCounter<long>(
        "fleet.late_slots", "{slot}", "Real-time slots that ended after the next was due.");

    public static readonly Counter<long> Requests = Meter.CreateCounter<long>(
        "fleet.requests", "{request}", "Offload requests that servers ranked.");

    public static readonly Counter<long> Grants = Meter.CreateCounter<long>(
        "fleet.grants", "{grant}", "Offload grants issued.");

    public static readonly Counter<long> Recoveries = Meter.CreateCounter<long>(
        "fleet.recoveries", "{recovery}", "Returns of a mission to its last checkpoint.");

    public static readonly Counter<long> CheckpointFailures = Meter.CreateCounter<long>(
        "fleet.checkpoint.failures", "{checkpoint}", "Checkpoints not stored.");

    public static readonly Counter<double> Processed = Meter.CreateCounter<double>(
        "fleet.processed", "By", "Work done, by the kind of server that did it.");

    public static readonly Counter<double> Energy = Meter.CreateCounter<double>(
        "fleet.energy", "J", "Energy that UAVs have spent.");

    private static Histogram<double> CreateSecondsHistogram(string name, string description)
    {
        var advice = new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries =
                [25e-6, 5e-5, 1e-4, 25e-5, 5e-4, 1e-3, 25e-4, 5e-3, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
        };
        return Meter.CreateHistogram(name, "s", description, tags: null, advice);
    }
}
