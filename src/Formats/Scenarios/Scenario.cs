using Fleet.Planning.Missions;

namespace Fleet.Formats.Scenarios;

/// <summary>A scenario that was read and checked. Dispose it to free the temporary file of a large trace.</summary>
internal sealed record Scenario(Mission Mission) : IDisposable
{
    /// <summary>Inputs known in advance, in order of slot. Each enumeration streams them anew.</summary>
    public IEnumerable<ScheduledInput> ScheduledInputs { get; init; } = [];

    public void Dispose() => (ScheduledInputs as IDisposable)?.Dispose();
}
