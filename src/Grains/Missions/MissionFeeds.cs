using Fleet.Grains.Telemetry;

namespace Fleet.Grains.Missions;

/// <summary>Where a mission's slots are published. The feeds last as long as the activation, across its epochs.</summary>
internal sealed class MissionFeeds(MissionOptions options)
{
    public FrameBuffer Recording { get; } = new(options.FrameBufferItems);

    public ViewFeed Views { get; } = new(options);

    public MissionMeter Meter { get; } = new();

    public SlotTracer Tracer { get; } = new();
}
