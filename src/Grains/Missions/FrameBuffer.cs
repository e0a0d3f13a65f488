using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>
/// The frames of a recorded mission that its reader has not yet confirmed. It loses none, so the mission waits for it.
/// </summary>
internal sealed class FrameBuffer(int capacityItems)
{
    private readonly Queue<MissionFrame> _frames = new();
    private readonly Signal _changed = new();
    private int _items, _nextSlot;
    private bool _mustDrain;

    /// <summary>Completes when a frame is added, confirmed or waited for.</summary>
    public Task Changed => _changed.Next;

    /// <summary>Whether the mission is waiting for the reader, or soon will be.</summary>
    public bool IsUrgent => _frames.Count > 0 && (_mustDrain || _items >= capacityItems / 2);

    public MissionFrame[] Frames => [.. _frames];

    /// <summary>A frame that a recovery plays again is kept once.</summary>
    public async ValueTask AddAsync(MissionFrame frame, CancellationToken cancellation)
    {
        if (frame.Slot >= _nextSlot)
        {
            _frames.Enqueue(frame);
            (_items, _nextSlot) = (_items + frame.Size, frame.Slot + 1);
            _changed.Raise();
        }

        while (_items >= capacityItems)
        {
            await Changed.WaitAsync(cancellation);
        }
    }

    /// <summary>Waits until the reader has every frame. A recovery cannot make again those before its checkpoint.</summary>
    public async ValueTask DrainAsync(CancellationToken cancellation)
    {
        for (_mustDrain = true, _changed.Raise(); _frames.Count > 0;)
        {
            await Changed.WaitAsync(cancellation);
        }

        _mustDrain = false;
    }

    public void ConfirmBefore(int slot)
    {
        _nextSlot = Math.Max(_nextSlot, slot);
        while (_frames.TryPeek(out var frame) && frame.Slot < slot)
        {
            _items -= _frames.Dequeue().Size;
        }

        _changed.Raise();
    }
}
