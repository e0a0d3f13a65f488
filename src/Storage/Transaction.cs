using Fleet.Storage.Rows;

namespace Fleet.Storage;

/// <summary>One open transaction, with a property for each table. It is valid only inside the work that received it.</summary>
internal sealed class Transaction(Sql sql, RecordCodec codec)
{
    public ServiceRow Service => new(sql);

    public FleetRows Fleets => new(sql);

    public UavRows Uavs => new(sql, codec);

    public AccessKeyRows AccessKeys => new(sql);

    public MissionRows Missions => new(sql, codec);

    public MissionRecordRows MissionRecords => new(sql, codec);

    public ScheduledInputRows ScheduledInputs => new(sql, codec);

    public JournalRows Journal => new(sql, codec);

    public CheckpointRows Checkpoints => new(sql);

    public HistoryRows History => new(sql, codec);
}
