using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>
/// The latest views of a mission, made only while someone watches. A reader that falls behind misses the oldest.
/// </summary>
internal sealed class ViewFeed(MissionOptions options)
{
    private const int MaxItems = 50_000;
    private const int MaxViews = 200;

    // The mission counts as watched for this long after a read.
    private static readonly TimeSpan WatcherTimeout = TimeSpan.FromSeconds(10);

    // A mission at full speed plays far more slots than anyone can watch.
    private static readonly TimeSpan MinGapAtFullSpeed = TimeSpan.FromMilliseconds(50);

    private readonly Queue<MissionFrame> _views = new();
    private readonly Signal _added = new();
    private long? _lastReadTimestamp;
    private long? _lastAddedTimestamp;
    private int _items;
    private int _latestSlot = -1;

    /// <summary>Completes when the next view is added.</summary>
    public Task Added => _added.Next;

    private bool IsWatched => _lastReadTimestamp is { } lastRead && options.Time.GetElapsedTime(lastRead) < WatcherTimeout;

    /// <summary>Whether the slot that is about to be played should make a view for this feed.</summary>
    public bool WantsView(MissionClock clock)
    {
        if (!IsWatched)
        {
            return false;
        }

        if (clock == MissionClock.Realtime || _lastAddedTimestamp is not { } lastAdded)
        {
            return true;
        }

        return options.Time.GetElapsedTime(lastAdded) >= MinGapAtFullSpeed;
    }

    /// <summary>Adds a view, and drops as many of the oldest as it takes to make room.</summary>
    public void Add(MissionFrame view)
    {
        // After a recovery the slots begin again further back, and all earlier views are dropped.
        var hasGoneBack = view.Slot <= _latestSlot;
        while (_views.Count > 0 && (hasGoneBack || !HasRoomFor(view)))
        {
            var oldest = _views.Dequeue();
            _items -= oldest.Size;
        }

        _views.Enqueue(view);
        _items += view.Size;
        _latestSlot = view.Slot;
        _lastAddedTimestamp = options.Time.GetTimestamp();
        _added.Raise();
    }

    /// <summary>
    /// Returns the views after a slot, and marks the mission as watched. A reader that names no slot, or one that a recovery
    /// has gone back behind, gets only the latest view.
    /// </summary>
    public MissionFrame[] ReadAfter(int? slot)
    {
        // The views that are left from an earlier watcher are out of date.
        if (!IsWatched)
        {
            _views.Clear();
            _items = 0;
        }

        _lastReadTimestamp = options.Time.GetTimestamp();
        if (slot is not { } lastSeenSlot || lastSeenSlot > _latestSlot)
        {
            return [.. _views.TakeLast(1)];
        }

        return [.. _views.Where(view => view.Slot > lastSeenSlot)];
    }

    private bool HasRoomFor(MissionFrame view) => _views.Count < MaxViews && _items + view.Size <= MaxItems;
}
