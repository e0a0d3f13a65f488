using System.Collections.Concurrent;
using Fleet.Storage;
using Microsoft.Extensions.Options;

namespace Fleet.Grains.Missions;

/// <summary>The services and settings that all missions on a silo share.</summary>
internal sealed class MissionServices(
    MissionStore store,
    MissionLifecycle lifecycle,
    RecordCodec codec,
    ILocalSiloDetails silo,
    IOptions<MissionOptions> options) : IDisposable
{
    private readonly CancellationTokenSource _stopping = new();

    public MissionStore Store => store;

    public MissionLifecycle Lifecycle => lifecycle;

    public RecordCodec Codec => codec;

    public SiloAddress Silo => silo.SiloAddress;

    public MissionOptions Options => options.Value;

    public TimeProvider Time => Options.Time;

    /// <summary>The missions that this silo is running, by id. Each task completes when the mission's runner ends.</summary>
    public ConcurrentDictionary<string, Task> RunningHere { get; } = new();

    /// <summary>Cancelled when the silo is stopping. No mission starts here after that.</summary>
    public CancellationToken Stopping => _stopping.Token;

    /// <summary>
    /// Has every mission here take a checkpoint and stop, while its participants still live. It makes no grain call:
    /// from an evicted silo, that would reach the mission's successor on another.
    /// </summary>
    public async Task HandOverAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(RunningHere.Values);
    }

    public void Dispose() => _stopping.Dispose();
}
