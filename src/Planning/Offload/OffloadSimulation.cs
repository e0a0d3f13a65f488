using System.Diagnostics;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload;

/// <summary>An offload mission played synchronously, with no grains. It gives the same result as they do.</summary>
internal sealed class OffloadSimulation
{
    private readonly Dispatcher _dispatcher;
    private readonly OffloadSlotSequence _sequence;

    /// <param name="participants">They must have answered by the time that each call returns.</param>
    public OffloadSimulation(OffloadMission mission, IOffloadParticipants participants)
    {
        _dispatcher = new Dispatcher(mission);
        _sequence = new OffloadSlotSequence(_dispatcher, participants);
    }

    /// <summary>Plays a whole mission on the caller's thread.</summary>
    /// <param name="scheduledInputs">In order of slot.</param>
    /// <param name="record">Takes every slot's frame, unless null.</param>
    public static OffloadResult Run(
        OffloadMission mission, IEnumerable<ScheduledInput> scheduledInputs, Action<OffloadFrame>? record = null,
        CancellationToken cancellation = default)
    {
        var simulation = new OffloadSimulation(mission, new InProcessParticipants(mission));
        foreach (var inputs in ScheduledInput.BySlot(scheduledInputs))
        {
            cancellation.ThrowIfCancellationRequested();
            var result = simulation.Step(inputs, record);
            if (result is not null)
            {
                return result;
            }
        }

        throw new UnreachableException("The sequence of slots has no end.");
    }

    /// <summary>Plays the next slot, or the closing step that follows the last.</summary>
    /// <param name="record">Takes the frame of the slot before, unless null.</param>
    /// <returns>The result after the closing step, and null until then.</returns>
    public OffloadResult? Step(IReadOnlyList<MissionInput> inputs, Action<OffloadFrame>? record = null)
    {
        var playing = _sequence.PlayAsync(inputs, new FrameRequest(Record: record is not null, View: false));
        if (!playing.IsCompleted)
        {
            throw new InvalidOperationException("A simulation's participants must answer synchronously.");
        }

        if (playing.Result.PreviousFrame is { } frame)
        {
            record?.Invoke(frame);
        }

        return _dispatcher.Result;
    }
}
