// Sorts more records than fit in memory. Full buffers are sorted and written as runs to a temporary file, and reading
// merges the runs. A small input never touches the disk. Costs n log n, and memory for one buffer.

using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fleet.Formats.Traces;

internal sealed class DiskSort<T>(int runLength = 1 << 18) : IEnumerable<T>, IDisposable
    where T : unmanaged, IComparable<T>
{
    private const int ReadLength = 512;

    private readonly List<T> _buffer = [];
    private FileStream? _runs;
    private int _runCount;

    public void Add(T record)
    {
        _buffer.Add(record);
        if (_buffer.Count == runLength)
        {
            _runs ??= new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0,
                FileOptions.DeleteOnClose);
            _buffer.Sort();
            _runs.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_buffer)));
            _buffer.Clear();
            _runCount++;
        }
    }

    /// <summary>Call it after the last record, before reading.</summary>
    public void Finish() => _buffer.Sort();

    public IEnumerator<T> GetEnumerator()
    {
        var heads = new PriorityQueue<IEnumerator<T>, T>();
        foreach (var run in Enumerable.Range(0, _runCount).Select(ReadRun).Append(_buffer))
        {
            Advance(run.GetEnumerator());
        }

        while (heads.TryDequeue(out var run, out var record))
        {
            yield return record;
            Advance(run);
        }

        void Advance(IEnumerator<T> run)
        {
            if (run.MoveNext())
            {
                heads.Enqueue(run, run.Current);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => _runs?.Dispose();

    private IEnumerable<T> ReadRun(int run)
    {
        var records = new T[ReadLength];
        for (var done = 0; done < runLength;)
        {
            var wanted = MemoryMarshal.AsBytes(records.AsSpan(0, Math.Min(ReadLength, runLength - done)));
            var count = RandomAccess.Read(_runs!.SafeFileHandle, wanted, (((long)run * runLength) + done) * Unsafe.SizeOf<T>())
                / Unsafe.SizeOf<T>();
            done += count > 0 ? count : throw new EndOfStreamException("A temporary file was cut short.");
            for (var at = 0; at < count; at++)
            {
                yield return records[at];
            }
        }
    }
}
