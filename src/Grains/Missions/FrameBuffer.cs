using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>
/// The frames of a recorded mission that its reader has not yet confirmed. No frame is ever dropped, so the mission waits
/// for the reader when the buffer is full.
/// </summary>
/// <param name="capacityItems">The total <see cref="MissionFrame.Size"/> at which the buffer is full.</param>
internal sealed class FrameBuffer(int capacityItems)
{
    private readonly Queue<MissionFrame> _frames = new();
    private readonly Signal _changed = new();
    private int _items;
    private int _nextSlot;
    private bool _isDraining;

    /// <summary>Completes when a frame is added or confirmed, or when the mission begins to drain the buffer.</summary>
    public Task Changed => _changed.Next;

    /// <summary>Whether the mission is waiting for the reader, or soon will be.</summary>
    public bool NeedsReader => _frames.Count > 0 && (_isDraining || _items >= capacityItems / 2);

    /// <summary>A copy of the unconfirmed frames, in order of slot.</summary>
    public MissionFrame[] Frames => [.. _frames];

    /// <summary>Adds a frame, and waits while the buffer is full. A frame that a recovery plays again is kept once.</summary>
    public async ValueTask AddAsync(MissionFrame frame, CancellationToken cancellation)
    {
        if (frame.Slot >= _nextSlot)
        {
            _frames.Enqueue(frame);
            _items += frame.Size;
            _nextSlot = frame.Slot + 1;
            _changed.Raise();
        }

        while (_items >= capacityItems)
        {
            await Changed.WaitAsync(cancellation);
        }
    }

    /// <summary>
    /// Waits until the reader has confirmed every frame. This must precede a checkpoint, because a recovery cannot make the
    /// frames before its checkpoint again.
    /// </summary>
    public async ValueTask DrainAsync(CancellationToken cancellation)
    {
        _isDraining = true;
        _changed.Raise();
        while (_frames.Count > 0)
        {
            await Changed.WaitAsync(cancellation);
        }

        _isDraining = false;
    }

    /// <summary>Drops the frames before a slot, which the reader has, and ignores them if they are played again.</summary>
    public void ConfirmBefore(int slot)
    {
        _nextSlot = Math.Max(_nextSlot, slot);
        while (_frames.TryPeek(out var frame) && frame.Slot < slot)
        {
            _frames.Dequeue();
            _items -= frame.Size;
        }

        _changed.Raise();
    }
}
