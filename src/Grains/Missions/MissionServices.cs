using Fleet.Grains.Storage;
using Microsoft.Extensions.Options;

namespace Fleet.Grains.Missions;

/// <summary>What every mission on a silo works with.</summary>
internal sealed class MissionServices(MissionStore store, RecordCodec codec, TimeProvider time, IOptions<MissionOptions> options)
{
    public MissionStore Store => store;

    public RecordCodec Codec => codec;

    public TimeProvider Time => time;

    public MissionOptions Options => options.Value;
}
