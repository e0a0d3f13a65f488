using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>
/// The latest views of a mission, made only while someone watches. A reader that falls behind misses the oldest.
/// </summary>
internal sealed class ViewFeed(MissionOptions options)
{
    private const int CapacityItems = 50_000;
    private const int CapacityViews = 200;

    private static readonly TimeSpan Attention = TimeSpan.FromSeconds(10);

    // A mission at full speed plays far more slots than anyone can watch.
    private static readonly TimeSpan FastViewGap = TimeSpan.FromMilliseconds(50);

    private readonly Queue<MissionFrame> _views = new();
    private readonly Signal _added = new();
    private long? _lastRead, _lastAdded;
    private int _items, _latestSlot = -1;

    public Task Added => _added.Next;

    public bool Wants(MissionClock clock) => _lastRead is { } read && options.Time.GetElapsedTime(read) < Attention
        && (clock == MissionClock.Realtime || _lastAdded is not { } added || options.Time.GetElapsedTime(added) >= FastViewGap);

    public void Add(MissionFrame view)
    {
        // After a recovery the slots begin again further back.
        while (_views.Count > 0
            && (view.Slot <= _latestSlot || _views.Count >= CapacityViews || _items + view.Size > CapacityItems))
        {
            _items -= _views.Dequeue().Size;
        }

        _views.Enqueue(view);
        (_items, _latestSlot, _lastAdded) = (_items + view.Size, view.Slot, options.Time.GetTimestamp());
        _added.Raise();
    }

    /// <summary>
    /// The views after a slot. A reader that names none, or one that a recovery has gone back behind, gets the latest.
    /// </summary>
    public MissionFrame[] After(int? slot)
    {
        if (!(_lastRead is { } read && options.Time.GetElapsedTime(read) < Attention))
        {
            _views.Clear();
            _items = 0;
        }

        _lastRead = options.Time.GetTimestamp();
        return slot <= _latestSlot ? [.. _views.Where(view => view.Slot > slot)] : [.. _views.TakeLast(1)];
    }
}
